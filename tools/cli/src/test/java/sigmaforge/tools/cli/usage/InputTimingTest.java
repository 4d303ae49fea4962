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

/** Inputs that are averaged, accumulated or stale, rows of truth, gaps and refusals, through the commands. */
class InputTimingTest extends CommandFixture {

    private static final String WINCH = """
            model Winch
            param slip [m] = 0.3 in 0.01 .. 5
            input paid [m] accumulated
            state length [m] = 0 sd 0.4
            step { next length = length + paid   sd slip }
            sensor mark {
              seen [m] = length   sd 0.5
              late up to 3 [s]
            }
            filter kf
            scenario steady {
              duration 40 [s]
              every 0.5 [s]
              input paid = 3 [m/s] * dt
              delay mark by 0.7 [s]
            }
            """;

    private static final String PUMP = """
            model Pump
            input flow stale after 1.5 [s]
            state level = 0 var 1
            step { next level = level + flow * dt   psd if(stale(flow), 4, 0.25) }
            sensor gauge { seen = level   sd 1e9 }
            filter kf
            """;

    private static void assertEnds(Outcome outcome, String state, double mean, double variance) {
        assertThat(outcome.last(state)).as(outcome.out()).isCloseTo(mean, within(1e-7));
        assertThat(outcome.last(state + ".sd")).as(outcome.out()).isCloseTo(Math.sqrt(variance), within(1e-7));
    }

    @ParameterizedTest
    @CsvSource({
        "increment-applied-twice, accumulated, x, 7, 0.0103",
        "reading-between-samples, averaged, yaw, 10, 2",
    })
    void theSharedCasesWarnOfTheirWordAndAreRightWithIt(
            String name, String word, String state, double mean, double variance) throws IOException {
        Path plain = Project.shared("cases/filter/" + name + "/model.ssm");
        Path log = plain.resolveSibling("log.csv");
        assertThat(run("replay", plain, log).err()).contains("fell between samples", "'" + word + "'");
        Outcome outcome = run("replay", model(Project.text(plain).replaceFirst("(?m)^input .*?]", "$0 " + word)), log);
        assertEnds(outcome, state, mean, variance);
        assertThat(outcome.err()).doesNotContain("warning");
    }

    @Test
    void theSharedCaseOfAStaleInput() throws IOException {
        Path plain = Project.shared("cases/filter/stale-input/model.ssm");
        Path log = plain.resolveSibling("log.csv");
        assertThat(run("replay", plain, log).err()).contains("silent for 28 s", "'stale after'");
        Path told = model(Project.text(plain).replace("speed [m/s]", "speed [m/s] stale after 1 [s]"));
        Outcome outcome = run("replay", told, log);
        assertThat(outcome.cells("tag.status")).containsOnly("OK");
        assertThat(outcome.err()).contains("'speed' went stale");

        // The scalar Kalman filter, in which the last speed lasts for one more second. A row is {dt, distance,
        // reading}.
        double x = 0;
        double p = 0.01;
        for (double[] row : new double[][] {{0, 0, 0}, {1, 1, 1}, {1, 1, 2}, {8, 1, 2}, {10, 0, 2}, {10, 0, 2}}) {
            p += 0.001 * row[0];
            x += row[1] + p / (p + 0.25) * (row[2] - x - row[1]);
            p *= 0.25 / (p + 0.25);
        }
        assertEnds(outcome, "x", x, p);
    }

    @Test
    void theSharedCasesOfALongGapAndOfTruth() {
        Path cell = Project.shared("cases/filter/long-gap-freezes-time/model.ssm");
        Outcome rested = run("replay", cell, cell.resolveSibling("log.csv"));
        assertThat(rested.last("charge")).isCloseTo(40, within(1e-6));
        assertThat(rested.last("charge.sd")).isCloseTo(0.6845, within(5e-5));
        Path hold = Project.shared("cases/filter/truth-moves-the-estimate/model.ssm");
        assertEnds(run("replay", hold, hold.resolveSibling("imu.csv"), hold.resolveSibling("truth.csv")), "x", 10, 1);
    }

    /** A quarter into the second interval, the mean is 2 + 1 and the variance 0.16 + 1.25 × 0.09. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"1.5,,4\\n3,4,", "3,4,\\n1.5,,4"})
    void aReadingInsideAnIntervalMeetsItsShareOfTheAmountAndTheNoise(String rows) throws IOException {
        Path log = log("t,paid,seen\n0,9,\n1,2,\n" + rows.replace("\\n", "\n") + "\n4,1,\n");
        double prior = 0.16 + 1.25 * 0.09;
        double gain = prior / (prior + 0.25);
        for (String command : List.of("replay", "smooth")) {
            assertEnds(run(command, model(WINCH), log), "length", 7 + gain, prior * (1 - gain) + 1.75 * 0.09);
        }
    }

    @Test
    void aReadingThatComesAheadOfItsSampleWaitsAndOneAfterTheLastIsNotFused() throws IOException {
        Outcome outcome = run("replay", model(WINCH), log("t,paid,seen\n0,0,\n1.5,,3\n1,2,\n2,2,\n2.5,,80\n"));
        assertThat(outcome.cells("t")).containsExactly("0", "1", "1.5", "2", "2.5");
        assertThat(outcome.cells("mark.status")).containsExactly("", "", "OK", "", "NO_SAMPLE");
        assertThat(outcome.last("length")).isCloseTo(4, within(1e-12));
        assertThat(outcome.err()).contains("after the last sample");
    }

    @Test
    void aFullQueueGoesOnAndTheAmountStillCounts() throws IOException {
        String readings =
                IntStream.rangeClosed(1, 5000).mapToObj(i -> i + ",,0\n").collect(Collectors.joining());
        Outcome outcome = run(
                "replay",
                model(WINCH.replace("sd 0.5", "sd 1e12")),
                log("t,paid,seen\n0,0,\n" + readings + "5001,6,\n"));
        assertThat(outcome.cells("t")).hasSize(5002);
        assertThat(outcome.last("length")).isCloseTo(6, within(1e-9));
        assertThat(outcome.err()).contains("4,096 rows waited", "'paid'", "'stale after'");
    }

    @Test
    void inputsOfDifferentRatesInDifferentLogsEachCoverTheirOwnIntervals() throws IOException {
        Path model = model("""
                model Two
                input fast averaged
                input slow accumulated
                state a = 0 sd 1
                state b = 0 sd 1
                step {
                  next a = a + fast * dt
                  next b = b + slow
                }
                filter kf
                """);
        Outcome outcome = run(
                "replay",
                model,
                file("fast.csv", "t,fast\n0,0\n1,1\n2,2\n3,3\n4,4\n"),
                file("slow.csv", "t,slow\n0,0\n2.5,5\n4,6\n"));
        assertThat(outcome.column("a")).containsExactly(new double[] {0, 0, 1, 3, 4.5, 6, 10, 10}, within(1e-12));
        assertThat(outcome.column("b")).containsExactly(new double[] {0, 0, 2, 4, 5, 7, 11, 11}, within(1e-12));
    }

    /** The steps of 0.4 s fall due unevenly, and in some intervals not at all. */
    @Test
    void fixedStepsSpendEachAmountOnce() throws IOException {
        Path model = model(WINCH.replace("step {", "step every 0.4 [s] {").replace("sd 0.5", "sd 1e9"));
        Path log = log("t,paid,seen\n0,0,\n0.1,1,\n0.2,2,\n0.9,,0\n1.5,4,\n1.55,8,\n0.7,,0\n2,16,\n");
        assertEnds(run("replay", model, log), "length", 31, 0.16 + 5 * 0.09);
    }

    /** The flow is trusted up to 3.5 s, and the value at 20 s back to 18.5 s. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"''", "3,,0\\n7,,0\\n"})
    void aStaleInputReturnsToItsInitialValueAndTheModelKnows(String readings) throws IOException {
        Path log = log("t,flow,seen\n0,1,\n1,2,\n2,2,\n" + readings.replace("\\n", "\n") + "20,4,\n");
        for (String command : List.of("replay", "smooth")) {
            Outcome outcome = run(command, model(PUMP), log);
            assertEnds(outcome, "level", 3.5 * 2 + 1.5 * 4, 1 + 5 * 0.25 + 15 * 4);
            assertThat(outcome.err()).contains("'flow' went stale 1 time, for 15 s in all");
        }
    }

    @Test
    void readingsWaitNoLongerThanAMeanIsTrusted() throws IOException {
        Path model = model(PUMP.replace("flow stale", "flow averaged stale"));
        Outcome outcome = run("replay", model, log("t,flow,seen\n0,1,\n1,2,\n2,,0\n6,,0\n"));
        assertThat(outcome.cells("gauge.status")).containsExactly("", "", "OK", "OK");
        assertEnds(outcome, "level", 2.5 * 2, 1 + 2.5 * 0.25 + 3.5 * 4);
    }

    /** The estimates of the rows at 1 and 3 are 2 and 6, with no reading, so each truth is met exactly. */
    @Test
    void truthIsScoredAtItsOwnTimeAndDoesNotSetThePriorsTime() throws IOException {
        Path log = log("t,paid\n10,0\n11,2\n13,4\n");
        Path truth = file("truth.csv", "t,true.length\n5,99\n10.5,1\n12.5,5\n");
        for (String command : List.of("replay", "smooth")) {
            Outcome outcome = run(command, model(WINCH), log, truth);
            assertEnds(outcome, "length", 6, 0.16 + 2 * 0.09);
            assertThat(outcome.figure("RMSE length")).isCloseTo(0, within(1e-12));
            assertThat(outcome.err()).contains("against the truth in 2 rows");
        }
    }

    private static final String VALVE = """
            model Valve
            input rate %s
            input head
            state volume = 0 var 1
            step %s { next volume = volume + rate * %s * sqrt(head)   psd 1 }
            sensor gauge { seen = volume   sd 1e9 }
            filter ekf
            """;

    @ParameterizedTest
    @CsvSource({"'', dt", "averaged, dt", "accumulated, 1"})
    void refusedIntervalsKeepTheirInputsAndFuseNoReading(String word, String factor) throws IOException {
        Path log = log("t,rate,head,seen\n0,0,1,\n1,2,-1,0\n2,3,-1,0\n3,7,1,0\n");
        Outcome outcome = run("replay", model(VALVE.formatted(word, "", factor)), log);
        assertThat(outcome.cells("gauge.status")).containsExactly("", "UNDEFINED", "UNDEFINED", "OK");
        assertEnds(outcome, "volume", 12, 4);
    }

    @ParameterizedTest
    @CsvSource({"'', dt, 4e9", "averaged, dt, 4e9", "accumulated, 1, 4e9", "'', dt, 5e5", "accumulated, 1, 5e5"})
    void aStampInTheFarFutureFreezesNothing(String word, String factor, String stamp) throws IOException {
        Path log = log("t,rate,head,seen\n0,0,1,\n1,2,,\n" + stamp + ",50,,0\n2,3,,\n3,7,,0\n");
        Outcome outcome = run("replay", model(VALVE.formatted(word, "every 0.125 [s]", factor)), log);
        assertThat(outcome.cells("gauge.status")).containsExactly("", "", "STEP_TOO_LONG", "", "OK");
        assertEnds(outcome, "volume", 12, 4);
    }

    @Test
    void smoothingEndsWhereTheFilterDoesWhenLateRowsCutStepsAndSetInputs() throws IOException {
        Path model = model(VALVE.formatted("", "", "dt")
                .replace("sd 1e9 }", "sd 1\nlate up to 5 [s]\n}")
                .replace("{ seen", "{\nseen"));
        Path log = log("t,rate,head,seen\n0,1,1,\n2,5,,\n1,,4,3\n3,2,,9\n");
        Outcome flown = run("replay", model, log);
        assertEnds(run("smooth", model, log), "volume", flown.last("volume"), Math.pow(flown.last("volume.sd"), 2));
    }

    @Test
    void everyToolTakesTheWords() throws IOException {
        Path model = model(WINCH);
        Outcome simulated = run("simulate", model);
        assertThat(simulated.column("paid")[1]).isEqualTo(1.5);
        StringBuilder rows = new StringBuilder("t,paid,seen\n0,0,\n");
        for (int i = 1; i <= 200; i++) {
            rows.append(i - 0.25)
                    .append(",,")
                    .append(2 * i - 0.5 + Math.sin(i * i))
                    .append('\n')
                    .append(i)
                    .append(",2,\n");
        }
        Path log = log(rows.toString());
        assertThat(run("compare", model, "--runs", 20).out()).contains("kf");
        assertThat(run("tune", model, log).out()).contains("slip");
        assertThat(run("choose", model, log, filters("kf", "ckf"), "--only").out())
                .contains("kf");
        double[] exact = run("smooth", model, log).column("length");
        assertThat(run("smooth", model, log, "--filter=ckf", "--iterations", 2).column("length"))
                .containsExactly(exact, within(1e-8));
        assertThat(run("smooth", model, log, "--filter=particle(count=300)").column("length"))
                .containsExactly(exact, within(0.3));
    }

    @Test
    void whatCannotBeSharedOutIsRefusedAtItsPlace() throws IOException {
        String flow = WINCH.replace(
                "step { next length = length + paid   sd slip }",
                "flow { der length = paid / 1 [s]   psd slip^2 / 1 [s] }");
        assertThat(refusal("check", model(flow))).contains("model.ssm:3:", "'paid' is an accumulated amount");
        String uniform =
                WINCH.replace("= length + paid   sd slip", "~ uniform(length + paid - slip, length + paid + slip)");
        assertThat(refusal("check", model(uniform))).contains("model.ssm:5:", "cannot be shared out");
    }
}
