package sigmaforge.workbench.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import sigmaforge.codegen.FilterGenerator;
import sigmaforge.modeldsl.ModelReader;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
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
    record Run(double[][] errors, boolean lost, int refusedPredictions) {}

    /** A statistic of some runs. Its standard error is for the manual, and never enters a tolerance. */
    record Figure(double value, double error, int runs) {
        static Figure mean(DoubleStream ofEachRun) {
            double[] scores = ofEachRun.toArray();
            double mean = Arrays.stream(scores).average().orElseThrow();
            double squares =
                    Arrays.stream(scores).map(x -> (x - mean) * (x - mean)).sum();
            return new Figure(mean, Math.sqrt(squares / (scores.length - 1) / scores.length), scores.length);
        }

        static Figure mean(List<Run> runs, ToDoubleFunction<Run> score) {
            return mean(runs.stream().mapToDouble(score));
        }

        /** Its error is half the distance between the ranks that lie one binomial standard deviation to each side. */
        static Figure median(List<Run> runs, ToDoubleFunction<Run> score) {
            double[] sorted = runs.stream().mapToDouble(score).sorted().toArray();
            int middle = sorted.length / 2;
            int side = (int) Math.round(Math.sqrt(sorted.length) / 2);
            return new Figure(sorted[middle], (sorted[middle + side] - sorted[middle - side]) / 2, sorted.length);
        }

        static Figure percentLost(List<Run> runs) {
            return mean(runs, run -> run.lost() ? 100 : 0);
        }

        Figure root() {
            return new Figure(Math.sqrt(value), error / (2 * Math.sqrt(value)), runs);
        }

        void matches(String label, Reference reference) {
            isWithin(label, reference.value(), reference.tolerance(runs));
        }

        /** The long tier has the runs of docs/papers.md, and prints the figure for it. */
        void isWithin(String label, double expected, double tolerance) {
            if (Tier.isLong()) {
                System.out.printf(Locale.ROOT, "%s: %.3f +- %.3f%n", label, value, error);
            }
            assertThat(value).as(label).isCloseTo(expected, within(tolerance));
        }
    }

    private final Model model;
    private final Simulation simulation;
    private final int runs;

    Experiment(String name, String scenario, int runs, String... settings) {
        model = ModelReader.read(name + ".ssm", text(name), List.of(settings)).model();
        simulation = Simulation.of(model, scenario, 1);
        this.runs = runs;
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
            int refused = 0;
            while (simulation.next()) {
                replay.apply(simulation.row());
                refused += errors.isEmpty() || replay.prediction() == Status.OK ? 0 : 1;
                double[] error = Estimates.state(filter);
                Arrays.setAll(error, i -> error[i] - simulation.row().values()[layout.truthStart() + i]);
                errors.add(error);
            }
            // The first row is the start, and does not count.
            results.add(new Run(
                    errors.subList(1, errors.size()).toArray(double[][]::new),
                    model.scenarios().get(0).loss().isPresent() && simulation.isLost(errors.get(errors.size() - 1)),
                    refused));
        }
        return results;
    }

    /** The RMSE over the runs, averaged over the ticks from this one on. Its error is that of the pooled RMSE. */
    static Figure rmse(List<Run> runs, int firstTick, int... states) {
        double value = IntStream.range(firstTick, runs.get(0).errors().length)
                .mapToDouble(tick -> Math.sqrt(Figure.mean(runs, run -> square(run.errors()[tick], states))
                        .value()))
                .average()
                .orElseThrow();
        Figure pooled =
                Figure.mean(runs, run -> meanSquare(run, firstTick, states)).root();
        return new Figure(value, pooled.error(), runs.size());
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
