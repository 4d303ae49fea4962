package sigmaforge.workbench.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static sigmaforge.workbench.simulate.Runs.assertMean;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sigmaforge.runtime.Estimator;
import sigmaforge.testing.Filters;
import sigmaforge.testing.Project;

/** The simulator's flows, and the experiments of Särkkä (2007) on them. */
class TrueFlowTest {
    /** One tick is far longer than the fast state's time constant. */
    @Test
    void aLinearFlowIsDrawnFromItsExactTransition() {
        List<double[]> rows = new Runs("""
                model M
                state x = 0 sd 0
                state v = 1 sd 0
                state fast = 5 sd 0
                flow {
                  der x = v
                  der v = 0   psd 3
                  der fast = 1e6 * (2 - fast)   psd 8e6
                }
                scenario s {
                  duration 1
                  every 1
                }
                """, "s").lastRows(20_000);
        assertMean(rows, x -> x[0], 1);
        assertMean(rows, x -> Math.pow(x[0] - 1, 2), 1);
        assertMean(rows, x -> (x[0] - 1) * (x[1] - 1), 1.5);
        assertMean(rows, x -> x[2], 2);
        assertMean(rows, x -> Math.pow(x[2] - 2, 2), 4);
    }

    /** By Itô's rule E[x] stays 1 and E[x²] grows as exp(q t). By Stratonovich's the mean would grow too. */
    @Test
    void anyOtherIsIntegratedAsItoHasIt() {
        List<double[]> rows = new Runs("""
                model M
                state x = 1 sd 0
                state y = 1 sd 0
                state q : quaternion sd 0
                flow {
                  noise w psd 0.2
                  der x = x * w
                  der y = -y^3
                  der q = [0, 0, t]
                }
                sensor s { z = 0   psd 3 }
                scenario s {
                  duration 1.5
                  every 0.5
                }
                """, "s").lastRows(5000);
        assertMean(rows, x -> x[0] * x[0], 3 / 0.5);
        assertMean(rows, x -> x[1], 1);
        assertMean(rows, x -> x[1] * x[1], Math.exp(0.3));
        assertThat(rows.get(0)[2]).isCloseTo(0.5, within(1e-9));
        assertThat(rows.get(0)[6]).isCloseTo(Math.sin(1.5 * 1.5 / 4), within(1e-12));
    }

    /** The figures are from an independent calculation over 8000 runs. The margins are four standard errors of 1000. */
    @ParameterizedTest
    @CsvSource({"1, 0.168, 0.177, 0.024", "0.5, 0.118, 0.119, 0.01"})
    void theKalmanBucyFiltersFollowASignal(String variance, double extended, double unscented, double margin) {
        String model = example("kalman-bucy").replace("var 1", "var " + variance);
        Runs runs = new Runs(model, "watch");
        assertThat(meanRmse(runs, Filters.estimator(model, "ekf"), 1000, 1)).isCloseTo(extended, within(margin));
        assertThat(meanRmse(runs, Filters.estimator(model, "ukf(beta=0, kappa=2)"), 1000, 1))
                .isCloseTo(unscented, within(margin));
    }

    /** An independent calculation gives 17.8 m over 20 runs, and with ten substeps the printed equations fail in all. */
    @ParameterizedTest
    @ValueSource(strings = {"0.1", "0.2"})
    void theReentryIsTrackedFromAReadingEveryTwoSeconds(String substep) {
        String model = example("reentry-flow").replace("substep 0.1", "substep " + substep);
        Estimator filter = Filters.estimator(model, "ukf(alpha=0.5, kappa=-2)");
        assertThat(meanRmse(new Runs(model, "slow"), filter, 50, 2)).isCloseTo(0.0178, within(0.0015));
    }

    private static String example(String name) {
        return Project.text(Project.root().resolve("examples/papers/" + name + ".ssm"));
    }

    private static double meanRmse(Runs runs, Estimator filter, int count, int states) {
        return runs.meanSquareErrors(filter, count, states)
                .map(Math::sqrt)
                .average()
                .orElseThrow();
    }
}
