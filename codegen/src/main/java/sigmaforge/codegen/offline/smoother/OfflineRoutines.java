package sigmaforge.codegen.offline.smoother;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import sigmaforge.codegen.algebra.Packing;
import sigmaforge.codegen.algebra.Triangle;
import sigmaforge.codegen.algorithm.filter.GaussianDesign;
import sigmaforge.codegen.algorithm.filter.GaussianFilter;
import sigmaforge.codegen.algorithm.filter.Regressor;
import sigmaforge.codegen.algorithm.form.Form;
import sigmaforge.codegen.algorithm.function.Bound;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.codegen.algorithm.routine.RoutineContext;
import sigmaforge.codegen.algorithm.smoothing.AffineTransition;
import sigmaforge.codegen.algorithm.smoothing.BackwardRoutines;
import sigmaforge.codegen.algorithm.smoothing.Gaussian;
import sigmaforge.codegen.algorithm.smoothing.Observation;
import sigmaforge.codegen.algorithm.smoothing.Span;
import sigmaforge.codegen.program.Buffer;
import sigmaforge.codegen.program.Memory;
import sigmaforge.codegen.program.Routine;
import sigmaforge.codegen.program.Slot;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.modeldsl.model.Variable;

/** Records the routine of each {@link Task}. */
public final class OfflineRoutines {
    private final Model model;
    private final GaussianDesign design;
    private final Manifold states;
    private final BackwardRoutines backward;

    public OfflineRoutines(Model model, GaussianDesign design) {
        this.model = model;
        this.design = design;
        states = new Manifold(model.stateVariables());
        backward = new BackwardRoutines(states);
    }

    public List<Buffer.Shared> operands() {
        return Arrays.stream(Operand.values()).map(this::array).toList();
    }

    /** By name, in the order of their numbers. */
    public Map<String, Routine> all(boolean iterates) {
        Map<String, Routine> routines = new LinkedHashMap<>();
        Arrays.stream(Task.values())
                .filter(task -> iterates || task.compareTo(Task.LINEARISE) < 0)
                .forEach(task -> routines.put(task.name().toLowerCase(Locale.ROOT), routine(task)));
        if (iterates) {
            model.sensors().forEach(sensor -> routines.put("linearise_" + sensor.name(), linearised(sensor)));
        }
        return routines;
    }

    private Routine routine(Task task) {
        return switch (task) {
            case START -> {
                RoutineContext filter = new GaussianFilter(model, design).context(Tape.Goal.SPEED);
                yield backward.start(filter.tape(), filter.mean(), filter.uncertainty());
            }
            case SMOOTH -> backward.step();
            case COMPUTE_MEAN -> backward.end(Bound.of(model), false);
            case REPORT -> backward.end(Bound.of(model), true);
            case COMPOSE_BACKWARD ->
                recorded(tape -> affine(tape, Operand.BACKWARD_TRANSITION)
                        .of(affine(tape, Operand.COMPOSED_BACKWARD))
                        .checked()
                        .write(in(tape, Operand.COMPOSED_BACKWARD)));
            case LINEARISE -> {
                Regressor about = regressor();
                about.step().checked().write(in(about.tape(), Operand.STEP));
                yield BackwardRoutines.ended(about.tape(), "Store the regression.");
            }
            case RECENTRE_STEP ->
                recorded(tape -> affine(tape, Operand.STEP)
                        .aimedAt(values(tape, Operand.NEXT))
                        .checked()
                        .write(in(tape, Operand.STEP)));
            case RECENTRE_GAUSSIAN ->
                recorded(tape ->
                        backward.trail(tape).aimedAt(values(tape, Operand.NEXT)).write(in(tape, Operand.GAUSSIAN)));
            case PREDICT -> recorded(this::predict);
            case OBSERVE -> recorded(this::observe);
            case OPEN_SPAN ->
                recorded(tape ->
                        Span.at(tape, states, values(tape, Operand.STATE)).write(in(tape, Operand.SPAN)));
            case PREDICT_SPAN ->
                recorded(tape -> span(tape).then(affine(tape, Operand.STEP)).write(in(tape, Operand.SPAN)));
            case OBSERVE_SPAN ->
                recorded(tape -> span(tape).then(observation(tape)).write(in(tape, Operand.SPAN)));
            case CROSS_SPAN ->
                recorded(
                        tape -> span(tape).after(backward.trail(tape)).checked().write(in(tape, Operand.GAUSSIAN)));
        };
    }

    private void predict(Tape tape) {
        AffineTransition step = affine(tape, Operand.STEP);
        Gaussian before = backward.trail(tape);
        Gaussian after = step.of(before).checked();
        step.reversed(before).checked().write(in(tape, Operand.BACKWARD_TRANSITION));
        after.write(in(tape, Operand.GAUSSIAN));
    }

    private void observe(Tape tape) {
        Observation.Update update = observation(tape).update(backward.trail(tape));
        Slot sum = array(Operand.NEGATIVE_LOG_LIKELIHOOD).at(0);
        tape.store(sum, tape.load(sum).plus(update.negativeLogLikelihood()));
        update.posterior().write(in(tape, Operand.GAUSSIAN));
    }

    private Routine linearised(Sensor sensor) {
        Regressor about = regressor();
        Regressor.Sensed sensed = about.sensed(sensor);
        Packing results = in(about.tape(), Operand.OBSERVATIONS).write(List.of(sensed.channels()));
        sensed.observations().forEach(observation -> observation.write(results));
        return BackwardRoutines.ended(about.tape(), "Store the regression.");
    }

    private Regressor regressor() {
        return new Regressor(model, design.with(Form.SQUARE_ROOT));
    }

    private static Routine recorded(Consumer<Tape> algebra) {
        Tape tape = new Tape(Tape.Goal.SPEED);
        algebra.accept(tape);
        return BackwardRoutines.ended(tape, "Store the result.");
    }

    private List<Expr> values(Tape tape, Operand operand) {
        return in(tape, operand).read(states.size(), 1).column(0);
    }

    private AffineTransition affine(Tape tape, Operand operand) {
        return AffineTransition.read(states, in(tape, operand));
    }

    private Span span(Tape tape) {
        return Span.read(states, in(tape, Operand.SPAN));
    }

    private Observation observation(Tape tape) {
        return Observation.read(states, in(tape, Operand.OBSERVATION));
    }

    /** The scheduler must see one buffer for each array, so the Gaussian is the one that {@link Memory} names. */
    public Packing in(Tape tape, Operand operand) {
        return new Packing(tape, operand == Operand.GAUSSIAN ? Memory.TRAIL : array(operand), 0);
    }

    private Buffer.Shared array(Operand operand) {
        int size =
                switch (operand) {
                    case STATE, MEAN, NEXT -> states.size();
                    case UNCERTAINTY -> Triangle.index(states.errorSize(), 0);
                    case INPUTS -> Variable.size(model.allInputVariables());
                    case PARAMS -> Variable.size(model.paramVariables());
                    case READING ->
                        largest(sensor -> Variable.size(sensor.inputs()) + Variable.size(sensor.channels()));
                    case AUXILIARY -> new GaussianFilter(model, design).auxiliarySize();
                    case CLOCK -> 2;
                    case GAUSSIAN -> Gaussian.size(states);
                    case BACKWARD_TRANSITION, COMPOSED_BACKWARD, STEP -> AffineTransition.size(states);
                    case OBSERVATIONS ->
                        1 + largest(sensor -> Variable.errorSize(sensor.channels())) * Observation.size(states);
                    case OBSERVATION -> Observation.size(states);
                    case NEGATIVE_LOG_LIKELIHOOD -> 1;
                    case SPAN -> Span.size(states);
                };
        return new Buffer.Shared(operand.field(), size);
    }

    private int largest(ToIntFunction<Sensor> size) {
        return model.sensors().stream().mapToInt(size).max().orElse(0);
    }
}
