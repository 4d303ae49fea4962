package sigmaforge.workbench.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.testing.Filters;
import sigmaforge.workbench.replay.Replay;
import sigmaforge.workbench.rows.Row;

/** Many runs of a model's scenario. */
public final class Runs {
    private final Simulation simulation;

    public Runs(String text, String scenario) {
        simulation = Simulation.of(Filters.model(text), scenario, 1);
    }

    /** The values of each run's last row: inputs, readings, and then the truth. */
    public List<double[]> lastRows(int runs) {
        List<double[]> rows = new ArrayList<>();
        for (int run = 0; run < runs; run++) {
            simulation.restart(1, run);
            while (simulation.next()) {
                assertThat(simulation.finite()).isTrue();
            }
            rows.add(simulation.row().values().clone());
        }
        return rows;
    }

    /** For each run, the mean over its ticks of the squared error in the first states. No call may be refused. */
    public DoubleStream meanSquareErrors(Estimator filter, int runs, int states) {
        DoubleStream.Builder errors = DoubleStream.builder();
        for (int run = 0; run < runs; run++) {
            simulation.restart(1, run);
            filter.reset();
            Replay replay = new Replay(simulation.layout(), filter);
            simulation.next();
            double sum = 0;
            while (simulation.next()) {
                Row row = simulation.row();
                replay.apply(row);
                if (replay.prediction() != Status.OK || replay.reading(0) != Status.OK) {
                    throw new AssertionError(replay.prediction() + ", " + replay.reading(0) + " at " + row.seconds());
                }
                for (int i = 0; i < states; i++) {
                    sum += Math.pow(
                            filter.state(i) - row.values()[simulation.layout().truthStart() + i], 2);
                }
            }
            errors.add(sum / (double) simulation.tick());
        }
        return errors.build();
    }

    /** Asserts that a function of the rows has this expected value, within four standard errors. */
    public static void assertMean(List<double[]> rows, ToDoubleFunction<double[]> of, double expected) {
        double mean = rows.stream().mapToDouble(of).average().orElseThrow();
        double squares = rows.stream()
                .mapToDouble(of)
                .map(value -> Math.pow(value - mean, 2))
                .sum();
        assertThat(mean).isCloseTo(expected, within(4 * Math.sqrt(squares) / rows.size()));
    }
}
