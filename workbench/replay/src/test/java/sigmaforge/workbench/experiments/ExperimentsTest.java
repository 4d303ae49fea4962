package sigmaforge.workbench.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.testing.Filters;
import sigmaforge.testing.Project;
import sigmaforge.workbench.replay.Replay;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.rows.RowLayout;
import sigmaforge.workbench.simulate.Simulation;

/** The papers' experiments, each with its paper's own score, against figures from an independent calculation. */
class ExperimentsTest {
    @Test
    void strongTrackingFollowsAManoeuvre() {
        Experiment manoeuvre =
                new Experiment("manoeuvre", "paper", 200, "ckf", "ckf + strong_tracking", "stroud5 + strong_tracking");
        double[] rmse = IntStream.range(0, 3)
                .mapToDouble(filter -> manoeuvre.meanOverSteps(filter, 0, 2))
                .toArray();
        assertThat(rmse[0]).isBetween(365.0, 380.0);
        assertThat(rmse[2]).isBetween(17.5, 19.5).isCloseTo(rmse[1], withinPercentage(0.5));
    }

    @Test
    void aSecondRadarAddsItsInformation() {
        String[] recipes = {"cdkf + sqrt + information(published=true)", "ukf + information"};
        Experiment one = new Experiment("two-radars", "one", 40, recipes);
        Experiment both = new Experiment("two-radars", "both", 40, recipes);
        for (int filter = 0; filter < recipes.length; filter++) {
            // The runs' sd is 0.0007 and 0.0004, and the reference has 40 runs too.
            assertThat(one.meanOverRuns(filter, 0, 1)).isCloseTo(0.0084, within(0.0004));
            assertThat(both.meanOverRuns(filter, 0, 1)).isCloseTo(0.0060, within(0.00025));
        }
    }

    @Test
    void roundingHelpsALittleOnceRepairedAndHarmsAsPublished() {
        String[] recipes = {"ckf", "ckf + rounding", "ckf + rounding(published=true)"};
        Experiment first = new Experiment("coupled-sines", "first", 1000, recipes);
        Experiment second = new Experiment("coupled-sines", "second", 1000, recipes);
        double[][] expected = {
            {0.0871, 0.1316, 0.0991, 0.0806}, {0.0847, 0.1307, 0.0968, 0.0807}, {0.0919, 0.1357, 0.130, 0.116}
        };
        for (int filter = 0; filter < recipes.length; filter++) {
            for (int state = 0; state < 2; state++) {
                // Three standard errors of the difference.
                assertThat(first.meanOverSteps(filter, state)).isCloseTo(expected[filter][state], within(0.002));
                assertThat(second.meanOverSteps(filter, state))
                        .isCloseTo(expected[filter][2 + state], within(filter == 2 ? 0.004 : 0.002));
            }
        }
    }

    @Test
    void theStochasticRuleBeatsCubatureUnderHeavyTails() {
        Experiment tails = new Experiment("heavy-tails", "paper", 100, "sif + student", "ckf + student");
        assertThat(tails.meanOverSteps(0, 0, 1)).isLessThan(tails.meanOverSteps(1, 0, 1));
    }

    /** Runs of an example on common random numbers. */
    private static final class Experiment {
        /** By filter, run, step and state. */
        private final double[][][][] errors;

        Experiment(String example, String scenario, int runs, String... recipes) {
            List<CompiledFilter> filters = Filters.compiled(
                    Project.text(Project.root().resolve("examples/papers/" + example + ".ssm")), List.of(recipes));
            Simulation simulation = Simulation.of(filters.get(0).generated().model(), scenario, 1);
            errors = new double[recipes.length][runs][][];
            for (int run = 0; run < runs; run++) {
                simulation.restart(1, run);
                List<Row> rows = new ArrayList<>();
                while (simulation.next()) {
                    rows.add(simulation.row().copy());
                }
                for (int filter = 0; filter < recipes.length; filter++) {
                    errors[filter][run] = errors(
                            simulation.layout(), rows, filters.get(filter).newInstance());
                }
            }
        }

        /** The first row is the start, and does not count. */
        private static double[][] errors(RowLayout layout, List<Row> rows, Estimator filter) {
            Replay replay = new Replay(layout, filter);
            double[][] errors = new double[rows.size() - 1][filter.stateSize()];
            int refused = 0;
            for (int step = 0; step < errors.length; step++) {
                Row row = rows.get(step + 1);
                replay.apply(row);
                refused += replay.prediction() == Status.OK ? 0 : 1;
                for (int i = 0; i < filter.stateSize(); i++) {
                    errors[step][i] = filter.state(i) - row.values()[layout.truthStart() + i];
                }
            }
            assertThat(refused).isZero();
            return errors;
        }

        /** The mean over steps of the RMSE over runs. */
        double meanOverSteps(int filter, int... states) {
            return IntStream.range(0, errors[filter][0].length)
                    .mapToDouble(step -> rms(
                            Arrays.stream(errors[filter]).map(run -> run[step]).toList(), states))
                    .average()
                    .orElseThrow();
        }

        /** The mean over runs of the RMSE over steps. */
        double meanOverRuns(int filter, int... states) {
            return Arrays.stream(errors[filter])
                    .mapToDouble(run -> rms(List.of(run), states))
                    .average()
                    .orElseThrow();
        }

        private static double rms(List<double[]> errors, int... states) {
            double sum = 0;
            for (double[] error : errors) {
                for (int i : states) {
                    sum += error[i] * error[i];
                }
            }
            return Math.sqrt(sum / errors.size());
        }
    }
}
