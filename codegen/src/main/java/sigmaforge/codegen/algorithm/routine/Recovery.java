package sigmaforge.codegen.algorithm.routine;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import sigmaforge.codegen.algebra.Ldl;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.algorithm.function.RandomFunction;
import sigmaforge.codegen.algorithm.moments.Extended;
import sigmaforge.codegen.algorithm.moments.Moments;
import sigmaforge.codegen.program.Memory;
import sigmaforge.codegen.program.Routine;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Derivatives;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.graph.Nodes;
import sigmaforge.modeldsl.graph.Op;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.modeldsl.model.Type;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.runtime.Status;

/**
 * How a filter comes back after its gate has rejected a run of readings. It takes the innovation for a jump in the states
 * that the sensor reads directly, and adds noise to those alone. The noise is independent of the estimate, so the reading
 * that is then forced through moves no other state by more than an ordinary one would.
 */
public final class Recovery {
    /** A larger NIS is taken as this one, so that the innovation covariance is not lost in rounding beside the jump. */
    private static final double MAX_NIS = 1e12;

    /** Each round gives more of the jump to the states that explain it with the smallest move. */
    private static final int ROUNDS = 3;

    /** In rad². A Gaussian filter does not converge from a wider attitude. */
    private static final double MAX_ANGLE_VARIANCE = 0.25;

    /** A state with a smaller share of the predicted reading's spread is a calibration, and is not widened for curvature. */
    private static final double MIN_SENSITIVITY = 0.01;

    /** Two innovations agree if the NIS of their difference is at most this for each channel, plus 1 % of their length. */
    private static final double AGREEMENT = 25;

    /**
     * The components of one state that the sensor reads.
     *
     * @param selection picks them from the state's error
     * @param covariance the shape of their jump, with no correlation to other states
     * @param varies whether their Jacobian depends on the sensor's inputs, as with a line of sight
     * @param curved whether it depends on the states, so that the jump itself changes it
     */
    private record ReadState(
            Variable variable, Matrix selection, Matrix covariance, Matrix jacobian, boolean varies, boolean curved) {
        Matrix inReading() {
            return jacobian.times(covariance).times(jacobian.transposed());
        }
    }

    private final RoutineContext context;
    private final Tape tape;
    private final Graph graph;
    private final Reading reading;
    private final Matrix innovation;
    private final Matrix innovationCovariance;
    private final List<ReadState> read = new ArrayList<>();
    private final Set<Integer> readErrors = new TreeSet<>();

    private Recovery(RoutineContext context, Sensor sensor) {
        this.context = context;
        tape = context.tape();
        graph = tape.graph();
        reading = new Reading(context, sensor, Variable.size(sensor.channels()) > 1);
        RandomFunction function = RandomFunction.of(
                        sensor.block().withFiniteVariances(),
                        context.bindings(),
                        context.states(),
                        context.mean(),
                        false)
                .masked(reading.present());
        Moments moments = new Extended().moments(function, context.uncertainty());
        innovation = reading.minus(function.centre());
        innovationCovariance = context.uncertainty().outputCovariance(moments).mirrored();

        Matrix jacobian = moments.jacobian();
        List<Expr> sensorInputs = Memory.READING.from(0).load(tape, Variable.size(sensor.inputs()));
        List<Variable> owners = context.states().errorOwners();
        Matrix shape =
                shape(!Nodes.dependingOn(sensorInputs, jacobian.expressions()).isEmpty());
        for (Variable state : context.states().variables()) {
            List<Integer> errors = IntStream.range(0, owners.size())
                    .filter(i -> owners.get(i).equals(state)
                            && !jacobian.column(i).stream().allMatch(Expr::isZero))
                    .boxed()
                    .toList();
            if (!errors.isEmpty()) {
                readErrors.addAll(errors);
                Matrix own = Matrix.of(tape, jacobian.rows(), errors.size(), (i, j) -> jacobian.get(i, errors.get(j)));
                List<Expr> slopes = errors.stream()
                        .flatMap(i -> Derivatives.of(
                                function.smoothOutputs(), function.errors().get(i))
                                .stream())
                        .toList();
                read.add(new ReadState(
                        state,
                        Matrix.selection(tape, errors, owners.size()),
                        Matrix.of(
                                tape,
                                errors.size(),
                                errors.size(),
                                (i, j) -> shape.get(errors.get(Math.max(i, j)), errors.get(Math.min(i, j)))),
                        own,
                        !Nodes.dependingOn(sensorInputs, own.expressions()).isEmpty(),
                        !isAngular(state)
                                && !Nodes.dependingOn(function.errors(), slopes).isEmpty()));
            }
        }
    }

    /**
     * The prior says which states may be far off: a speed, and not its scale factor. Where lines of sight have shown that
     * this was the wrong guess, the present covariance alone decides.
     */
    private Matrix shape(boolean varies) {
        Expr doubted =
                tape.load(Memory.DISAGREED).plus(tape.load(Memory.RECURRED)).greaterThan(0);
        Matrix prior = context.priorCovariance();
        return context.covariance().plus(varies ? prior.times(doubted.select(graph.zero(), graph.one())) : prior);
    }

    private static boolean isAngular(Variable state) {
        return state.type().kind() == Type.Kind.ANGLE || state.type().kind() == Type.Kind.QUATERNION;
    }

    /**
     * The routine of each sensor whose gate recovers, if there is any.
     *
     * @param completion stores the estimate after a step with these moments, which only add noise
     */
    public static <C extends RoutineContext> List<FilterProgram.Part> hooks(
            Model model, Function<Tape.Goal, C> contexts, BiFunction<C, Moments, Routine> completion) {
        Map<Integer, Routine> routines = new TreeMap<>();
        for (Sensor sensor : model.sensors()) {
            if (sensor.gate().filter(Sensor.Gate::recovers).isPresent()) {
                C context = contexts.apply(Tape.Goal.SIZE);
                routines.put(
                        model.sensors().indexOf(sensor),
                        completion.apply(context, new Recovery(context, sensor).widening()));
            }
        }
        return routines.isEmpty()
                ? List.of()
                : List.of(new FilterProgram.SensorHook(
                        "runRecovery", "Widens what a rejected reading says has jumped.", routines));
    }

    private Moments widening() {
        Ldl parts = innovationCovariance.decomposed();
        Expr nis = graph.apply(Op.MIN, squaredLength(innovation, parts), graph.constant(MAX_NIS));
        Expr disagreed = tape.load(Memory.DISAGREED).greaterThan(0);
        tape.store(Memory.DISAGREED, disagreed.or(disagrees(parts, nis)).select(graph.one(), graph.zero()));
        tape.require(tape.load(Memory.GATE_OPEN).greaterThan(0), Status.REJECTED);
        tape.stage("compare", "Compare the innovation with that of the rejection before it.", List.of());

        // Equal innovations along different lines of sight can only come from the states that all of them see alike.
        Expr recurred = tape.load(Memory.RECURRED).greaterThan(0);
        Expr anyMayHaveJumped = read.stream().allMatch(ReadState::varies) ? graph.one() : disagreed.or(recurred);
        List<Expr> suspected = read.stream()
                .map(state -> state.varies() ? anyMayHaveJumped : graph.one())
                .toList();
        Expr sensitivity = graph.sum(IntStream.range(0, read.size())
                .mapToObj(i -> suspected.get(i).select(traceOver(read.get(i).inReading(), parts), graph.zero()))
                .toList());
        Expr scale = sensitivity.greaterThan(Double.MIN_NORMAL).select(nis.over(sensitivity), graph.zero());

        Scatter noise = Scatter.ofFactor(jump(suspected.stream()
                        .map(is -> is.select(scale, graph.zero()))
                        .toList()))
                .plus(drivers(recurred));
        // One line of sight does not show the jump across it, and nor does a Jacobian from before the jump.
        Expr unseen = read.stream().anyMatch(ReadState::varies) ? anyMayHaveJumped : graph.zero();
        for (ReadState state : read) {
            Expr matters = sensitivity.times(MIN_SENSITIVITY).lessThan(traceOver(state.inReading(), parts));
            Expr widened = state.curved() && !state.varies() ? unseen.or(matters) : unseen;
            if (!widened.isZero()) {
                Matrix wide = state.covariance().times(widened.select(capped(state, scale), graph.zero()));
                noise = noise.plus(
                        new Scatter.Whole(wide).through(state.selection().transposed()));
            }
        }
        return Moments.affine(Matrix.identity(tape, context.states().errorSize()), noise);
    }

    private Expr disagrees(Ldl parts, Expr nis) {
        int start = InnovationReport.start(context.model(), reading.sensor()) + 1;
        List<Double> units = reading.channels().errorUnits();
        Matrix change = Matrix.of(
                tape,
                units.size(),
                1,
                (i, j) -> tape.load(Memory.INNOVATIONS.at(start + i))
                        .minus(tape.load(Memory.EARLIER_INNOVATIONS.at(start + i)))
                        .times(units.get(i)));
        Expr differs = squaredLength(change, parts)
                .greaterThan(0)
                .and(nis.times(1e-4).plus(AGREEMENT * units.size()).lessThan(squaredLength(change, parts)));
        return read.stream().anyMatch(ReadState::varies) ? differs : graph.zero();
    }

    /**
     * The smallest jump that explains the innovation, by reweighted least squares (Gorodnitsky and Rao 1997). Each state's
     * jump has a multiple of its covariance as a prior, and the next multiple is the squared length of what it got.
     */
    private Matrix jump(List<Expr> initial) {
        List<Expr> multiples = new ArrayList<>(initial);
        Matrix jump = Matrix.zero(tape, context.states().errorSize(), 1);
        for (int round = 1; round <= ROUNDS; round++) {
            Matrix total = innovationCovariance;
            for (int i = 0; i < read.size(); i++) {
                total = total.plus(read.get(i).inReading().times(multiples.get(i)));
            }
            Ldl parts = total.decomposed();
            Matrix weighted = parts.solved(innovation);
            for (int i = 0; i < read.size(); i++) {
                ReadState state = read.get(i);
                Matrix gradient = state.jacobian().transposed().times(weighted).times(multiples.get(i));
                Matrix own = state.covariance().times(gradient);
                multiples.set(i, Ldl.notNegative(graph.dot(gradient.column(0), own.column(0))));
                jump = round < ROUNDS
                        ? jump
                        : jump.plus(state.selection().transposed().times(own));
            }
        }
        return jump.named("jump").stage("jump", "Find the smallest jump that explains the innovation.");
    }

    private Expr capped(ReadState state, Expr multiple) {
        Expr largest = state.covariance().diagonal().stream()
                .reduce((a, b) -> graph.apply(Op.MAX, a, b))
                .orElseThrow();
        return isAngular(state.variable())
                ? largest.times(multiple)
                        .greaterThan(MAX_ANGLE_VARIANCE)
                        .select(graph.constant(MAX_ANGLE_VARIANCE).over(largest), multiple)
                : multiple;
    }

    /** Where a lock-out has come back, the states that drive those which are read get the variances of their prior. */
    private Scatter drivers(Expr recurred) {
        List<Integer> drivers = List.copyOf(context.model().errorsDriving(readErrors));
        Matrix prior = context.priorCovariance();
        Matrix covariance = context.covariance();
        return new Scatter.Columns(
                Matrix.selection(tape, drivers, prior.rows()).transposed(),
                drivers.stream()
                        .map(i -> recurred.select(
                                Ldl.notNegative(prior.get(i, i).minus(covariance.get(i, i))), graph.zero()))
                        .toList());
    }

    private Expr squaredLength(Matrix vector, Ldl covariance) {
        return graph.dot(vector.column(0), covariance.solved(vector).column(0));
    }

    private Expr traceOver(Matrix part, Ldl covariance) {
        return graph.sum(covariance.solved(part).diagonal());
    }
}
