package sigmaforge.tools.cli.usage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The smoothers where the plain algorithm goes wrong. */
class SmoothSafeguardsTest extends CommandFixture {
    private Path readings(int rows, IntToDoubleFunction value) throws IOException {
        return log(IntStream.range(0, rows)
                .mapToObj(t -> t + "," + value.applyAsDouble(t) + "\n")
                .collect(Collectors.joining("", "t,z\n", "")));
    }

    @Test
    void iteratingKeepsAJumpWhereARecoveryTookIt() throws IOException {
        Path model = model("""
                model Cart
                state p = 0 sd 2
                state v = 0 sd 1
                step {
                  next p = p + v * dt
                  next v = v   psd 2e-4
                }
                sensor fix {
                  z = p   sd 0.5
                  gate 0.999 recover after 2
                }
                """);
        Path log = readings(30, t -> t < 12 ? 0 : t < 22 ? 70 : -40);
        Outcome plain = run("smooth", model, log, "--filter=kf");
        Outcome iterated = run("smooth", model, log, "--filter=kf", "--iterations=3", "--threads=2");

        assertThat(iterated.err()).contains("2 recoveries", "\nconverged");
        assertThat(iterated.column("p")[11]).isCloseTo(0, within(0.05));
        assertThat(iterated.column("p")[16]).isCloseTo(70, within(0.05));
        for (String column : new String[] {"p", "v", "p.sd", "v.sd"}) {
            assertThat(iterated.column(column)).containsExactly(plain.column(column), within(1e-7));
        }
    }

    @Test
    void passesThatRepeatAtABoundHaveConverged() throws IOException {
        Path model = model(WALK.replace("= 0 var 1", "= 1 in 0 .. 2 var 0.2").replace("psd 1", "psd 1e-3"));
        Outcome outcome =
                run("smooth", model, readings(15, t -> 4), "--filter=ekf", "--iterations=9", "--tolerance=1e-9");

        assertThat(outcome.err()).contains("\nconverged after 2 passes");
        assertThat(Arrays.stream(outcome.column("x"))).allMatch(x -> x > 1.8 && x < 2);
    }

    /** By Torricelli's law the level is (2 - 0.4 t)² until the tank is empty. */
    @Test
    void aFlowThatIsSingularAtItsBoundIsIterated() throws IOException {
        Path model = model("""
                model Tank
                state level = 4 in 0 .. sd 0.2
                flow substep 0.1 {
                  der level = -0.8 * sqrt(level)   psd 1e-3
                }
                sensor gauge {
                  z = level   sd 0.1
                }
                """);
        IntToDoubleFunction level = t -> Math.pow(Math.max(0, 2 - 0.4 * t), 2);
        Path log = readings(10, level);
        for (String filter : filters("ekf", "ckf + sqrt")) {
            Outcome outcome = run("smooth", model, log, filter, "--iterations=20");

            assertThat(outcome.err()).doesNotContain("was refused");
            assertThat(outcome.column("level"))
                    .containsExactly(IntStream.range(0, 10).mapToDouble(level).toArray(), within(0.05));
        }
    }

    @Test
    void aCovarianceThatDoublesCannotHoldDrawsAWarning() throws IOException {
        Path model = model("""
                model Pair
                state a = 0 sd 3e3
                state b = 0 sd 3e3
                sensor gap {
                  z = a - b   sd 2e-4
                }
                """);
        Path log = readings(1, t -> 4);
        for (String filter : filters("kf", "kf + information")) {
            assertThat(run("replay", model, log, filter).err()).contains("zero pivot", "warning: ", "+ sqrt");
        }
        Outcome root = run("replay", model, log, "--filter=kf + sqrt");
        assertThat(root.err()).doesNotContain("warning");
        assertThat(root.last("a")).isCloseTo(2, within(1e-9));
    }

    /** A line through three readings has the variances 5 r / 6 at its start and r / 2 in its slope. */
    @Test
    void theSmootherTurnsToFactorsWhereACovarianceIsLost() throws IOException {
        Path model = model("""
                model Line
                state x = 0 sd 3e3
                state v = 0 sd 3e3
                step {
                  next x = x + v * dt
                  next v = v
                }
                sensor probe {
                  z = x   sd 2e-6
                }
                """);
        Outcome outcome = run("smooth", model, readings(3, t -> 5 + 2 * t), "--filter=kf");

        assertThat(outcome.err()).contains("smoother of kf + sqrt", "under kf the covariance lost its rank");
        assertThat(outcome.column("x.sd")[0]).isCloseTo(2e-6 * Math.sqrt(5 / 6.0), within(1e-10));
        assertThat(outcome.last("v.sd")).isCloseTo(2e-6 * Math.sqrt(0.5), within(1e-10));
    }
}
