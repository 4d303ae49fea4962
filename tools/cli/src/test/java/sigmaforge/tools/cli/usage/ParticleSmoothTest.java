package sigmaforge.tools.cli.usage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sigmaforge.testing.Project;
import sigmaforge.testing.Tier;

class ParticleSmoothTest extends CommandFixture {
    /** Linear, so that the RTS smoother is exact. Its heading crosses π, and is never Rao-Blackwellised. */
    private static final String TURNING = """
            model Turning
            input push [deg/s]
            state heading : angle [deg] = 175 sd 3
            state rate [deg/s] = 2 sd 1
            step every 0.5 [s] {
              next heading = heading + rate * dt   sd 1.5
              next rate = 0.9 * rate + push + 0.1 [deg/s^2] * t   sd 1
            }
            sensor compass {
              late up to 1 [s]
              seen : angle [deg] = heading   sd 3
            }
            """;

    /** With a gap of several steps, a row without a reading, a late reading, and rows that share a step. */
    private static final String TURNS = """
            t,push,seen
            0,0,174
            0.5,1,178
            1,0,
            2.5,-1,-172
            2,,-177
            3,0,-171
            3.1,0,-169
            3.5,0,-170
            """;

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            particle(count=4000); rejection
            particle(count=1500, variant=auxiliary); backward
            particle(count=1500, variant=gaussian); reweighting
            particle(count=1000, variant=rao_blackwellised); rejection
            enkf(members=2000); rejection
            """)
    void onALinearModelEachTendsToTheRtsSmoother(String recipe, String method) throws IOException {
        Outcome exact = run("smooth", model(TURNING), log(TURNS), filters("ekf"));
        Outcome drawn = run("smooth", model(TURNING), log(TURNS), filters(recipe), "--method", method, "--paths=1500");
        for (String state : List.of("heading", "rate")) {
            double[] deviations = exact.column(state + ".sd");
            for (int row = 0; row < deviations.length; row++) {
                double error = Math.IEEEremainder(drawn.column(state)[row] - exact.column(state)[row], 360);
                assertThat(error / deviations[row])
                        .as("%s in row %d", state, row)
                        .isCloseTo(0, within(0.2));
                assertThat(drawn.column(state + ".sd")[row] / deviations[row]).isCloseTo(1, within(0.15));
            }
        }
    }

    @Test
    void theDiscreteSmootherAndViterbiAgreeWithCountingEveryPath() throws IOException {
        int[] received = {0, 1, 0, -1, 1, 1, 0, 1};
        StringBuilder text = new StringBuilder("t,received\n");
        for (int k = 0; k < received.length; k++) {
            text.append(received[k] < 0 ? "" : k + "," + received[k] + "\n");
        }
        double[][] ones = new double[2][received.length];
        double total = 0;
        int best = 0;
        for (int path = 0; path < 1 << (2 * received.length); path++) {
            double chance = chance(path, received);
            total += chance;
            best = chance > chance(best, received) ? path : best;
            for (int k = 0; k < received.length; k++) {
                ones[0][k] += chance * value(path, k, 0);
                ones[1][k] += chance * value(path, k, 1);
            }
        }
        Path model = example("papers/gilbert-elliot.ssm");
        Outcome smoothed = run("smooth", model, log(text.toString()));
        Outcome decoded = run("smooth", model, log(text.toString()), "--method=viterbi");
        List<String> columns = List.of("bit[1]", "channel[1]");
        for (int state = 0; state < 2; state++) {
            for (int row = 0; row < received.length - 1; row++) {
                int k = (int) smoothed.column("t")[row];
                assertThat(smoothed.column(columns.get(state))[row]).isCloseTo(ones[state][k] / total, within(1e-12));
                assertThat(decoded.column(columns.get(state))[row]).isEqualTo(value(best, k, state));
            }
        }
    }

    private static int value(int path, int k, int state) {
        return (path >> (2 * k + state)) & 1;
    }

    private static double chance(int path, int[] received) {
        double[][] channelMoves = {{0.9, 0.1}, {0.2, 0.8}};
        double chance = 0.5 * channelMoves[0][value(path, 0, 1)];
        for (int k = 0; k < received.length; k++) {
            if (k > 0) {
                chance *= value(path, k, 0) == value(path, k - 1, 0) ? 0.9 : 0.1;
                chance *= channelMoves[value(path, k - 1, 1)][value(path, k, 1)];
            }
            double flip = value(path, k, 1) == 0 ? 0.01 : 0.4;
            chance *= received[k] < 0 ? 1 : received[k] == value(path, k, 0) ? 1 - flip : flip;
        }
        return chance;
    }

    /** Särkkä and Svensson (2023) print 0.04 and 0.05 in examples 15.3 and 15.4. Their filters have 0.10 and 0.20. */
    @ParameterizedTest
    @CsvSource({"pendulum.csv, 0", "pendulum-clutter.csv, 0.5"})
    void thePendulumsOfTheBookAreSmoothed(String data, double clutter) {
        int count = Tier.quickOrLong(1500, 10_000);
        Outcome result = run(
                "smooth",
                example("papers/pendulum-clutter.ssm"),
                Project.shared("data/book/" + data),
                filters("particle(count=" + count + ")"),
                "--set=clutter=" + clutter,
                "--start=0",
                "--map=true.angle=angle");
        assertThat(result.figure("RMSE angle")).isLessThan(0.08);
    }

    @Test
    void aStepWithNoDensityIsSmoothedOnlyAlongItsAncestors() throws IOException {
        Path model = model("""
                model Cart
                state x = 0 sd 1
                state v = 0 sd 1
                flow substep 0.25 [s] {
                  der x = v
                  der v = 0   psd 1
                }
                sensor probe { z = x   sd 1 }
                filter particle(count=3000)
                """);
        Path log = log("t,z\n0,0\n1,2\n2,3.5\n");
        Outcome exact = run("smooth", model, log, filters("kf + discretised"));
        Outcome drawn = run("smooth", model, log, "--paths=1000");
        assertThat(drawn.err()).contains("ancestors");
        assertThat(drawn.column("v")).containsExactly(exact.column("v"), within(0.15));
        assertThat(run("smooth", model, log, "--paths=1000", "--threads=3").out())
                .isEqualTo(drawn.out());
        assertThat(refusal("smooth", model, log, "--method=backward")).contains("no density");
    }

    @Test
    void whatCannotBeDoneIsRefusedUpFront() throws IOException {
        Path model = model(TURNING);
        String years =
                IntStream.range(0, 500).mapToObj(k -> k * 400_000 + ",0,0\n").collect(Collectors.joining());
        assertThat(refusal("smooth", model, log("t,push,seen\n" + years), filters("particle")))
                .containsPattern("this log of 500 rows needs 1\\d,\\d{3},\\d{3} MB");
        assertThat(refusal("smooth", model, log(TURNS), filters("particle"), "--method=viterbi"))
                .contains("hmm");
        assertThat(refusal("smooth", model, log(TURNS), "--paths=5")).contains("for particle");
    }
}
