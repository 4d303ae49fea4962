package sigmaforge.tools.cli.usage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import sigmaforge.testing.Jvm;
import sigmaforge.testing.Project;
import sigmaforge.tools.cli.Main;

class SimulateTest extends CommandFixture {
    @Test
    void noiseHasItsDeclaredCovarianceInTheDeclaredUnits() throws IOException {
        Outcome log = run("simulate", model("""
                model Pair
                param spread [km] = 1
                state x [km] = 0 sd 1
                step {
                  next x = x psd 4
                }
                sensor probe {
                  z : vector(3) [km] = [x, x, x] cov [[4, 2, 4], [2, 3, 2], [4, 2, 4]]
                  w [km] = x sd spread
                }
                scenario trial {
                  duration 2000 [s]
                  every 0.1 [s]
                  truth x = 7
                  set spread = 3
                }
                """));
        double[] x = log.column("true.x");
        double[] a = log.column("z[0]");
        double[] b = log.column("z[1]");
        double[] w = log.column("w");
        assertThat(x).hasSize(20_001).startsWith(7);
        assertThat(mean(1, x.length, i -> Math.pow(x[i] - x[i - 1], 2))).isCloseTo(0.4, within(0.016));
        assertThat(mean(1, x.length, i -> Math.pow(b[i] - x[i], 2))).isCloseTo(3, within(0.12));
        assertThat(mean(1, x.length, i -> (a[i] - x[i]) * (b[i] - x[i]))).isCloseTo(2, within(0.12));
        assertThat(mean(1, x.length, i -> Math.pow(w[i] - x[i], 2))).isCloseTo(9, within(0.36));
        assertThat(log.last("z[2]")).isCloseTo(log.last("z[0]"), within(1e-9));
    }

    @Test
    void faultsChangeTheirReadingsAndNothingElse() throws IOException {
        String scenario = "scenario %s {\n duration 4000 [s]\n every 1 [s]\n %s\n}\n";
        Path model = model(WALK + scenario.formatted("clean", "") + scenario.formatted("faulty", """
                bias probe by 5 from 1000 [s] to 2000 [s]
                dropouts probe probability 0.25 from 2000 [s] to 3000 [s]
                outliers probe probability 0.1 scale 20 from 3000 [s]"""));
        Outcome clean = run("simulate", model);
        Outcome faulty = run("simulate", model, "--scenario", "faulty");
        double[] x = clean.column("true.x");
        double[] z = clean.column("z");
        double[] bad = faulty.column("z");
        assertThat(faulty.column("true.x")).isEqualTo(x);
        assertThat(Arrays.copyOf(bad, 1000)).isEqualTo(Arrays.copyOf(z, 1000));
        assertThat(mean(1000, 2000, i -> bad[i] - z[i])).isCloseTo(5, within(1e-9));
        assertThat(mean(2000, 3000, i -> Double.isNaN(bad[i]) ? 1 : 0)).isCloseTo(0.25, within(0.055));
        assertThat(mean(3000, 4000, i -> Math.round((bad[i] - x[i]) / (z[i] - x[i])) == 20 ? 1 : 0))
                .isCloseTo(0.1, within(0.04));
    }

    @Test
    void aDelayedReadingKeepsItsTimeAndComesLater() throws IOException {
        Outcome log = run("simulate", model(WALK + """
                scenario slow {
                  duration 0.6 [s]
                  every 0.1 [s]
                  sample probe every 0.2 [s]
                  delay probe by 0.1 [s]
                }
                """));
        assertThat(log.cells("t")).containsExactly("0", "0.1", "0.2", "0.3", "0.2", "0.4", "0.5", "0.4", "0.6");
        assertThat(log.cells("z"))
                .filteredOn(cell -> !cell.isEmpty())
                .hasSize(2)
                .contains(log.cells("z").get(4));
    }

    @Test
    void aTruthThatOverflowsIsRefused() throws IOException {
        Path model =
                model(WALK.replace("next x = x", "next x = exp(x) + 1") + "scenario up {\n duration 9\n every 1\n}\n");
        assertThat(refusal("simulate", model)).contains("scenario up has no finite value at t = ");
    }

    @Test
    void theSeedAloneDecidesTheLogOnEveryJdk() throws IOException {
        Path there = folder.resolve("there.csv");
        Path model = example("attitude.ssm");
        Jvm.other().run(List.of(), Main.class, "simulate", model.toString(), "--seed", "7", "-o", there.toString());
        assertThat(Project.text(there))
                .isEqualTo(run("simulate", model, "--seed", 7).out())
                .isNotEqualTo(run("simulate", model, "--seed", 8).out());
        assertThat(run("replay", model, there).figure("accelerometer: 3,000 accepted, 0 refused, mean NIS"))
                .isCloseTo(3, within(0.2));
    }

    private static double mean(int from, int to, IntToDoubleFunction term) {
        return IntStream.range(from, to).mapToDouble(term).average().orElseThrow();
    }
}
