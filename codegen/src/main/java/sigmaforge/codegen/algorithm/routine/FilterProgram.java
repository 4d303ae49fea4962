package sigmaforge.codegen.algorithm.routine;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import sigmaforge.codegen.algorithm.form.Form;
import sigmaforge.codegen.program.OperationCount;
import sigmaforge.codegen.program.Routine;
import sigmaforge.codegen.program.Slot;
import sigmaforge.modeldsl.diagnostics.Diagnostic;
import sigmaforge.modeldsl.model.Flow;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.modeldsl.model.Variable;

/**
 * All the routines of one filter, optimised and ready to print.
 *
 * @param form how the covariance is stored
 * @param auxiliary the size of the auxiliary state
 * @param inSubsteps the flow, if the step routine covers only one of its substeps
 * @param updates one for each sensor
 */
public record FilterProgram(
        Model model,
        Form form,
        int auxiliary,
        Optional<Flow> inSubsteps,
        Pass step,
        List<Update> updates,
        List<Part> parts) {
    /** A routine that takes the estimate through one block of the model, with so many points. */
    public record Pass(Routine routine, int points, List<Diagnostic> warnings) {
        Pass with(Routine other) {
            return new Pass(other, points, warnings);
        }
    }

    /**
     * A sensor's routines.
     *
     * @param whole for the common case, which so pays nothing for the others
     * @param general for a reading with absent channels, and for whatever else the first one assumes away
     */
    public record Update(Sensor sensor, Pass whole, Optional<Routine> general) {
        /** Records the general routine only if it can be needed. */
        public static Update of(Sensor sensor, Pass whole, Supplier<Routine> general) {
            boolean needed =
                    Variable.size(sensor.channels()) > 1 || whole.routine().isForCommonCase();
            return new Update(sensor, whole, needed ? Optional.of(general.get()) : Optional.empty());
        }
    }

    /** What a filter has beside its step and its updates. */
    public sealed interface Part {}

    /**
     * A routine that overrides a method of the runtime.
     *
     * @param perStep whether it counts towards the cost of a prediction
     */
    public record Hook(String method, String description, Routine routine, boolean perStep) implements Part {}

    /** A method of the runtime that takes a sensor's index, with the routines of the sensors that have one. */
    public record SensorHook(String method, String description, Map<Integer, Routine> routines) implements Part {}

    /**
     * A routine that follows each step. If it is refused, the step stands without it.
     *
     * @param skips where those refusals are counted
     */
    public record AfterStep(String name, String description, Routine routine, Slot skips) implements Part {}

    /** A count that the caller can read, at this index of the auxiliary state. */
    public record Counter(String name, int index) implements Part {}

    /** A fixed-lag smoother, whose backward transitions start at this index of the auxiliary state. */
    public record Lag(int steps, int start) implements Part {}

    /** The work of one call, and the number of points in its rule. */
    public record Cost(String call, int points, OperationCount count) {}

    public <T extends Part> Stream<T> parts(Class<T> kind) {
        return parts.stream().filter(kind::isInstance).map(kind::cast);
    }

    /** How many predictions back it smooths. */
    public int lag() {
        return parts(Lag.class).mapToInt(Lag::steps).sum();
    }

    public Stream<Diagnostic> warnings() {
        return Stream.concat(Stream.of(step), updates.stream().map(Update::whole))
                .flatMap(pass -> pass.warnings().stream());
    }

    /** Of a prediction by one step, and then of a whole reading of each sensor. */
    public List<Cost> costs() {
        OperationCount prediction = Stream.concat(
                        parts(Hook.class).filter(Hook::perStep).map(Hook::routine),
                        parts(AfterStep.class).map(AfterStep::routine))
                .map(routine -> OperationCount.of(routine.statements()))
                .reduce(OperationCount.of(step.routine().statements()), OperationCount::plus);
        List<Cost> costs = new ArrayList<>(List.of(new Cost("predict", step.points(), prediction)));
        for (Update update : updates) {
            Pass whole = update.whole();
            costs.add(new Cost(
                    "update " + update.sensor().name(),
                    whole.points(),
                    OperationCount.of(whole.routine().statements())));
        }
        return costs;
    }

    public FilterProgram with(Part another) {
        return new FilterProgram(
                model,
                form,
                auxiliary,
                inSubsteps,
                step,
                updates,
                Stream.concat(parts.stream(), Stream.of(another)).toList());
    }

    /**
     * The program with each routine rewritten, and with an auxiliary state of this size.
     *
     * @param rule gets the routine and, if that is an update or a condition, its sensor
     */
    public FilterProgram rewritten(int auxiliarySize, BiFunction<Routine, Optional<Sensor>, Routine> rule) {
        UnaryOperator<Routine> other = routine -> rule.apply(routine, Optional.empty());
        List<Update> newUpdates = new ArrayList<>();
        for (Update update : updates) {
            UnaryOperator<Routine> own = routine -> rule.apply(routine, Optional.of(update.sensor()));
            newUpdates.add(new Update(
                    update.sensor(),
                    update.whole().with(own.apply(update.whole().routine())),
                    update.general().map(own)));
        }
        List<Part> newParts = parts.stream().map(part -> rewritten(part, rule)).toList();
        return new FilterProgram(
                model, form, auxiliarySize, inSubsteps, step.with(other.apply(step.routine())), newUpdates, newParts);
    }

    private Part rewritten(Part part, BiFunction<Routine, Optional<Sensor>, Routine> rule) {
        if (part instanceof Hook hook) {
            return new Hook(
                    hook.method(), hook.description(), rule.apply(hook.routine(), Optional.empty()), hook.perStep());
        }
        if (part instanceof SensorHook hook) {
            Map<Integer, Routine> routines = new TreeMap<>(hook.routines());
            routines.replaceAll((sensor, routine) -> rule.apply(
                    routine,
                    Optional.of(model.sensors().get(sensor))
                            .filter(own -> hook.method().equals(Condition.METHOD))));
            return new SensorHook(hook.method(), hook.description(), routines);
        }
        return part instanceof AfterStep after
                ? new AfterStep(
                        after.name(), after.description(), rule.apply(after.routine(), Optional.empty()), after.skips())
                : part;
    }
}
