package sigmaforge.workbench.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sigmaforge.codegen.FilterGenerator;
import sigmaforge.modeldsl.ModelReader;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.runtime.Estimator;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.testing.Estimates;
import sigmaforge.testing.Project;
import sigmaforge.testing.Tier;
import sigmaforge.workbench.replay.Replay;
import sigmaforge.workbench.rows.RowLayout;
import sigmaforge.workbench.simulate.Simulation;

/** Monte Carlo runs of a paper's model, on common random numbers, with a start that may be drawn anew for each run. */
final class Experiment {

    /** Changes the filter's start. */
    interface Start {
        Start PRIOR = (filter, random) -> {};

        void draw(Estimator filter, Random random);
    }

    /** One run's errors, by tick and state. */
    record Run(double[][] errors, boolean lost) {
        double[] last() {
            return errors[errors.length - 1];
        }
    }

    /** A mean over runs, with its standard error. */
    record Mean(double value, double error) {
        static Mean of(Stream<Run> runs, ToDoubleFunction<Run> score) {
            double[] scores = runs.mapToDouble(score).toArray();
            double mean = Arrays.stream(scores).average().orElseThrow();
            double squares =
                    Arrays.stream(scores).map(x -> (x - mean) * (x - mean)).sum();
            return new Mean(mean, Math.sqrt(squares / (scores.length - 1) / scores.length));
        }

        static Mean percentLost(List<Run> runs) {
            return of(runs.stream(), run -> run.lost() ? 100 : 0);
        }

        Mean root() {
            return new Mean(Math.sqrt(value), error / (2 * Math.sqrt(value)));
        }

        Mean shown(String label) {
            if (Tier.isLong()) {
                System.out.printf(Locale.ROOT, "%s: %.3f +- %.3f%n", label, value, error);
            }
            return this;
        }

        /** Agrees with an independent calculation, to within three standard errors of their difference. */
        void matches(double expected, double itsError) {
            assertThat(value).isCloseTo(expected, within(3 * Math.hypot(error, itsError)));
        }
    }

    private final Model model;
    private final Simulation simulation;
    private final int runs;

    Experiment(String name, String scenario, int quickRuns, int fullRuns, String... settings) {
        model = ModelReader.read(name + ".ssm", text(name), List.of(settings)).model();
        simulation = Simulation.of(model, scenario, 1);
        runs = Tier.quickOrLong(quickRuns, fullRuns);
    }

    static String text(String name) {
        return Project.text(Project.paper(name));
    }

    List<Run> under(String recipe, Start start) {
        Estimator filter = CompiledFilter.of(FilterGenerator.generate(model, ModelReader.recipe(recipe), "filters"))
                .newInstance();
        RowLayout layout = simulation.layout();
        Random random = new Random(1);
        List<Run> results = new ArrayList<>();
        for (int run = 0; run < runs; run++) {
            simulation.restart(1, run);
            filter.reset();
            start.draw(filter, random);
            Replay replay = new Replay(layout, filter);
            List<double[]> errors = new ArrayList<>();
            while (simulation.next()) {
                replay.apply(simulation.row());
                double[] error = Estimates.state(filter);
                Arrays.setAll(error, i -> error[i] - simulation.row().values()[layout.truthStart() + i]);
                errors.add(error);
            }
            results.add(new Run(
                    errors.subList(1, errors.size()).toArray(double[][]::new),
                    model.scenarios().get(0).loss().isPresent() && simulation.isLost(errors.get(errors.size() - 1))));
        }
        return results;
    }

    /** The RMSE over the runs, averaged over the ticks from this one on. Its error is that of the pooled RMSE. */
    static Mean rmse(List<Run> runs, int firstTick, int... states) {
        int ticks = runs.get(0).errors().length;
        Mean pooled = Mean.of(runs.stream(), run -> meanSquare(run, firstTick, states))
                .root();
        return new Mean(
                IntStream.range(firstTick, ticks)
                        .mapToDouble(tick -> Mean.of(runs.stream(), run -> square(run.errors()[tick], states))
                                .root()
                                .value())
                        .average()
                        .orElseThrow(),
                pooled.error());
    }

    /** Of the length of the error in these states, over the ticks from this one on. */
    static double meanSquare(Run run, int firstTick, int... states) {
        return Arrays.stream(run.errors(), firstTick, run.errors().length)
                .mapToDouble(error -> square(error, states))
                .average()
                .orElseThrow();
    }

    private static double square(double[] error, int... states) {
        double sum = 0;
        for (int state : states) {
            sum += error[state] * error[state];
        }
        return sum;
    }
}
