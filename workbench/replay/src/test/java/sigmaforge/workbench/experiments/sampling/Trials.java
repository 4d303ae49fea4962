package sigmaforge.workbench.experiments.sampling;

import static sigmaforge.testing.Estimates.ok;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import sigmaforge.codegen.FilterGenerator;
import sigmaforge.codegen.GeneratedFilter;
import sigmaforge.modeldsl.ModelReader;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.runtime.Estimator;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.testing.Project;
import sigmaforge.workbench.replay.Replay;
import sigmaforge.workbench.simulate.Simulation;

/** Filters from text, and their runs on scenarios. */
final class Trials {
    /** The errors of one run, by tick and state. */
    record Run(List<double[]> errors) {
        double meanSquare(int... states) {
            return errors.stream()
                    .mapToDouble(error -> IntStream.of(states)
                            .mapToDouble(i -> error[i] * error[i])
                            .sum())
                    .average()
                    .orElseThrow();
        }

        double last(int state) {
            return errors.get(errors.size() - 1)[state];
        }
    }

    private Trials() {}

    static Model example(String name, String... settings) {
        return ModelReader.read(Project.paper(name), List.of(settings)).model();
    }

    static Model model(String text, String... settings) {
        return ModelReader.read("test.ssm", "model Test\n" + text, List.of(settings))
                .model();
    }

    static GeneratedFilter generated(Model model, String recipe) {
        return FilterGenerator.generate(model, ModelReader.recipe(recipe), "filters");
    }

    static Estimator filter(Model model, String recipe) {
        return CompiledFilter.of(generated(model, recipe)).newInstance();
    }

    static Estimator filter(String text, String recipe) {
        return filter(model(text), recipe);
    }

    /** Runs of a scenario. No prediction may be refused. */
    static List<Run> runs(Model model, String scenario, Estimator filter, int count) {
        Simulation simulation = Simulation.of(model, scenario, 1);
        int truth = simulation.layout().truthStart();
        List<Run> runs = new ArrayList<>();
        for (int run = 0; run < count; run++) {
            simulation.restart(1, run);
            filter.reset();
            Replay replay = new Replay(simulation.layout(), filter);
            List<double[]> errors = new ArrayList<>();
            while (simulation.next()) {
                replay.apply(simulation.row());
                if (filter.time() > 0) {
                    ok(replay.prediction());
                    double[] values = simulation.row().values();
                    errors.add(IntStream.range(0, filter.stateSize())
                            .mapToDouble(i -> filter.state(i) - values[truth + i])
                            .toArray());
                }
            }
            runs.add(new Run(errors));
        }
        return runs;
    }

    static double rmse(List<Run> runs, int... states) {
        return Math.sqrt(runs.stream()
                .mapToDouble(run -> run.meanSquare(states))
                .average()
                .orElseThrow());
    }
}
