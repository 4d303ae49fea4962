package sigmaforge.codegen.algorithm.filter;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import sigmaforge.codegen.algorithm.form.Form;
import sigmaforge.codegen.algorithm.rule.PointSet;
import sigmaforge.codegen.program.OperationCount;
import sigmaforge.codegen.program.Routine;
import sigmaforge.modeldsl.diagnostics.Diagnostic;
import sigmaforge.modeldsl.model.Flow;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Sensor;

/**
 * All the routines of one filter, optimised and ready to print.
 *
 * @param form what the stored spread is
 * @param auxiliary how many numbers the recipe keeps beside the estimate
 * @param lag how many predictions back it smooths, and where among those numbers it keeps them
 * @param inSubsteps the flow, if the step is good for only one of its substeps
 * @param updates one for each sensor
 * @param hooks the other routines that the runtime calls
 */
public record FilterProgram(
        Model model,
        Form form,
        int auxiliary,
        Lag lag,
        Optional<Flow> inSubsteps,
        Pass step,
        List<Update> updates,
        List<Hook> hooks) {
    /** The memory of a fixed-lag smoother. */
    public record Lag(int steps, int start) {
        public static final Lag NONE = new Lag(0, 0);
    }

    /** A filter with no lag. */
    public FilterProgram(
            Model model,
            Form form,
            int auxiliary,
            Optional<Flow> inSubsteps,
            Pass step,
            List<Update> updates,
            List<Hook> hooks) {
        this(model, form, auxiliary, Lag.NONE, inSubsteps, step, updates, hooks);
    }

    /** A routine that takes the estimate through one block of the model, with so many points. */
    public record Pass(Routine routine, int points, List<Diagnostic> warnings) {
        Pass(Routine routine, Optional<PointSet> points, List<Diagnostic> warnings) {
            this(routine, points.map(set -> set.points().size()).orElse(0), warnings);
        }
    }

    /** A sensor's routines: for a whole reading and, if it has several channels, for one with some of them absent. */
    public record Update(Sensor sensor, Pass whole, Optional<Routine> partial) {}

    /**
     * A routine that overrides a method of the runtime.
     *
     * @param perStep whether it runs with every step
     */
    public record Hook(String method, String description, Routine routine, boolean perStep) {}

    /** The work of one call, and the number of points in its rule. */
    public record Cost(String call, int points, OperationCount count) {}

    public Stream<Pass> passes() {
        return Stream.concat(Stream.of(step), updates.stream().map(Update::whole));
    }

    /** Of a prediction by one step, and then of a whole reading of each sensor. */
    public List<Cost> costs() {
        OperationCount afterStep = hooks.stream()
                .filter(Hook::perStep)
                .map(hook -> OperationCount.of(hook.routine().statements()))
                .reduce(OperationCount.NONE, OperationCount::plus);
        List<Cost> costs = new ArrayList<>(List.of(cost("predict", step, afterStep)));
        updates.forEach(
                update -> costs.add(cost("update " + update.sensor().name(), update.whole(), OperationCount.NONE)));
        return costs;
    }

    private static Cost cost(String call, Pass pass, OperationCount extra) {
        return new Cost(
                call,
                pass.points(),
                OperationCount.of(pass.routine().statements()).plus(extra));
    }
}
