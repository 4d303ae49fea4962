package sigmaforge.codegen.algorithm.particle;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.algebra.Triangle;
import sigmaforge.codegen.algorithm.filter.AtPrior;
import sigmaforge.codegen.algorithm.filter.Design;
import sigmaforge.codegen.algorithm.form.Correction;
import sigmaforge.codegen.algorithm.form.Form;
import sigmaforge.codegen.algorithm.form.Uncertainty;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.codegen.algorithm.function.RandomFunction;
import sigmaforge.codegen.algorithm.moments.Moments;
import sigmaforge.codegen.algorithm.moments.SigmaPoints;
import sigmaforge.codegen.algorithm.moments.Transform;
import sigmaforge.codegen.algorithm.routine.InnovationReport;
import sigmaforge.codegen.algorithm.routine.Reading;
import sigmaforge.codegen.algorithm.routine.RoutineContext;
import sigmaforge.codegen.algorithm.rule.Point;
import sigmaforge.codegen.algorithm.rule.PointSet;
import sigmaforge.codegen.algorithm.rule.UnsuitableException;
import sigmaforge.codegen.program.Buffer;
import sigmaforge.codegen.program.ConstantTable;
import sigmaforge.codegen.program.Memory;
import sigmaforge.codegen.program.Routine;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.graph.Nodes;
import sigmaforge.modeldsl.model.Block;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.runtime.Status;

/**
 * The inverse cubature and quadrature filters (Singh, Mishra and Chattopadhyay 2023). An observer filters our state, and
 * we estimate its estimate from what it does.
 *
 * <p>Each point of our rule is a guess at that estimate and at the noise of the observer's sensors, and runs the
 * observer's filter. The points last from a step, through the observer's readings, to the action. One more point, the
 * first, has no weight and lies at the mean. Its covariance is our copy of the observer's.
 */
public final class InverseFilter extends ParticleSetFilter {
    /** The most of our points times the observer's. */
    private static final int MAX_EVALUATIONS = 2_000_000;

    /** One run of the observer's filter, with a mark for each sensor whose noise it has used up. */
    private record Guess(List<Expr> mean, Matrix covariance, List<Expr> used) {
        List<Expr> columns() {
            return Lists.joined(Lists.joined(mean, Lists.lowerTriangle(covariance)), used);
        }

        Uncertainty uncertainty() {
            return Form.COVARIANCE.of(covariance);
        }
    }

    private final Transform observer;
    private final List<Sensor> observers;
    private final PointSet rule;
    private final int n;

    private InverseFilter(Model model, Transform observer, List<Sensor> observers, PointSet rule) {
        super(model, 1 + rule.points().size());
        this.observer = observer;
        this.observers = observers;
        this.rule = rule;
        n = states.errorSize();
    }

    public static InverseFilter of(Model model, Design.Inverse settings) {
        List<Sensor> observers = model.sensors().stream()
                .filter(sensor -> !sensor.name().equals(settings.action()))
                .toList();
        if (observers.size() == model.sensors().size()) {
            throw new UnsuitableException(
                    "an inverse filter needs a sensor that sees the observer's action, and there is none named '"
                            + settings.action() + "'",
                    "declare 'sensor action { }' with channels in terms of the states, or name another with inverse(action=NAME)");
        }
        if (model.step().flow().isPresent()) {
            throw new UnsuitableException(
                    "an inverse filter follows its observer step by step, and a flow has no steps",
                    "write the observer's step");
        }
        for (Sensor sensor : observers) {
            if (sensor.gate().isPresent()) {
                throw new UnsuitableException(
                        "an inverse filter cannot follow the gate of the observer's sensor '" + sensor.name() + "'",
                        "leave out the gate");
            }
            List<Expr> unseen = Variable.symbols(Lists.joined(model.stateVariables(), sensor.channels()));
            if (sensor.when()
                    .filter(when ->
                            !Nodes.dependingOn(unseen, List.of(when.holds())).isEmpty())
                    .isPresent()) {
                throw new UnsuitableException(
                        "an inverse filter cannot test the estimate or the reading of the observer's sensor '"
                                + sensor.name() + "'",
                        "let its 'when' line use only inputs, params, t and started()");
            }
        }
        model.sensors().forEach(sensor -> Linearity.requireNoDraws(sensor.block(), "an inverse filter"));
        Transform observer = settings.observer();
        int n = Variable.errorSize(model.stateVariables());
        int dimension = n
                + observers.stream()
                        .mapToInt(sensor -> Variable.errorSize(sensor.channels()))
                        .sum();
        if (!(settings.rule() instanceof SigmaPoints)
                || observer.generatorSeed().isPresent()) {
            throw new UnsuitableException(
                    "an inverse filter needs a fixed rule of its own, and an observer that draws nothing",
                    "write, say, ckf + inverse(observer=ekf)");
        }
        PointSet rule = settings.points(dimension);
        if (rule.points().size() * observer.profile().size().applyAsDouble(n) > MAX_EVALUATIONS) {
            throw new UnsuitableException(
                    String.format(
                            Locale.ROOT, "our points times the observer's are past the limit of %,d", MAX_EVALUATIONS),
                    "use ckf or cqkf for one of the two");
        }
        return new InverseFilter(model, observer, observers, rule);
    }

    @Override
    int width() {
        return states.size() + Triangle.index(n, 0) + observers.size();
    }

    @Override
    OptionalInt seed() {
        return OptionalInt.empty();
    }

    /** A number of the rule at each point, which is 0 at the first. */
    private Expr ofRule(ParticleLoops loops, ToDoubleFunction<Point> number) {
        double[] column = DoubleStream.concat(
                        DoubleStream.of(0), rule.points().stream().mapToDouble(number))
                .toArray();
        return loops.columns(new Buffer.Constant(new ConstantTable(column)), 0, 1)
                .get(0);
    }

    private List<Expr> axes(ParticleLoops loops, int first, int width) {
        return Lists.of(width, i -> ofRule(loops, point -> point.at().get(first + i)));
    }

    private Guess guess(Tape tape, List<Expr> columns) {
        int size = states.size();
        return new Guess(
                columns.subList(0, size),
                Matrix.of(tape, n, n, (i, j) -> columns.get(size + Triangle.index(Math.max(i, j), Math.min(i, j)))),
                columns.subList(width() - observers.size(), width()));
    }

    /** Some columns of an array, at the point that lies at the mean. */
    private List<Expr> atMean(Tape tape, Buffer array, int width) {
        return Lists.of(width, column -> tape.load(array.at(column * count)));
    }

    private Matrix observersCovariance(Tape tape) {
        return guess(tape, atMean(tape, Memory.AUXILIARY, width())).covariance();
    }

    private Guess placed(ParticleLoops loops, SampleMoments ours, Matrix theirs) {
        List<Expr> offset = Lists.times(ours.covariance().decomposed().factor(), axes(loops, 0, n));
        return new Guess(
                states.plus(ours.mean(), offset),
                theirs,
                Collections.nCopies(observers.size(), loops.tape().graph().zero()));
    }

    private Guess placed(RoutineContext context, ParticleLoops loops) {
        return placed(
                loops, new SampleMoments(context.mean(), context.covariance()), observersCovariance(context.tape()));
    }

    @Override
    List<Expr> start(ParticleLoops loops, SampleMoments gaussian, boolean isPrior) {
        return placed(loops, gaussian, isPrior ? gaussian.covariance() : observersCovariance(loops.tape()))
                .columns();
    }

    /** A Gaussian observer heeds neither bounds nor discrete values. */
    @Override
    SampleMoments constrained(SampleMoments gaussian, boolean isPrior) {
        return gaussian;
    }

    private RandomFunction function(RoutineContext context, Block block, Guess guess) {
        return RandomFunction.of(block, context.bindings(), states, guess.mean(), false);
    }

    private Moments moments(Block block, RandomFunction function, Uncertainty uncertainty) {
        return observer.adaptedTo(new AtPrior(model, block, false)).moments(function, uncertainty);
    }

    @Override
    Routine step(RoutineContext context, ParticleLoops loops) {
        Guess before = placed(context, loops);
        Block block = model.step().block();
        ParticleLoops.Checked<List<Expr>> after = loops.atEachPoint(() -> {
            RandomFunction dynamics = function(context, block, before);
            Uncertainty prior = before.uncertainty();
            Moments moments = moments(block, dynamics, prior);
            Uncertainty predicted = prior.propagated(moments);
            context.tape().require(predicted.valid(), Status.NOT_POSITIVE_DEFINITE);
            return new Guess(
                            states.plus(dynamics.centre(), moments.meanOffset()), predicted.covariance(), before.used())
                    .columns();
        });
        return followed(context, loops, after, "Run the observer's prediction at each point.", array -> {});
    }

    @Override
    Routine update(Reading reading, ParticleLoops loops) {
        Guess auxiliary = guess(loops.tape(), loops.columns(Memory.AUXILIARY, 0, width()));
        return observers.contains(reading.sensor())
                ? observed(reading, loops, auxiliary)
                : acted(reading, loops, auxiliary);
    }

    /** The observer has taken a reading. We are given what that would be without noise, since we know our own state. */
    private Routine observed(Reading reading, ParticleLoops loops, Guess auxiliary) {
        RoutineContext context = reading.context();
        Tape tape = context.tape();
        Block block = reading.sensor().block();
        int index = observers.indexOf(reading.sensor());
        int firstAxis = n
                + observers.stream()
                        .limit(index)
                        .mapToInt(sensor -> Variable.errorSize(sensor.channels()))
                        .sum();
        int m = reading.present().size();
        Guess before = guess(
                tape,
                Lists.select(
                        auxiliary.used().get(index).greaterThan(0),
                        placed(context, loops).columns(),
                        auxiliary.columns()));
        ParticleLoops.Checked<List<Expr>> after = loops.atEachPoint(() -> {
            RandomFunction sensor = function(context, block, before).masked(reading.present());
            Uncertainty prior = before.uncertainty();
            Moments moments = moments(block, sensor, prior);
            Matrix noise = Scatter.ofFactor(expected(reading, loops, before).gain())
                    .triangularised()
                    .factor();
            Matrix innovation = reading.minus(sensor.manifold().plus(sensor.centre(), moments.meanOffset()))
                    .plus(noise.times(Matrix.vector(tape, axes(loops, firstAxis, m))));
            Correction correction = prior.corrected(moments, innovation);
            tape.require(correction.solvable().and(correction.posterior().valid()), Status.NOT_POSITIVE_DEFINITE);
            List<Expr> used = Lists.of(
                    observers.size(),
                    i -> i == index ? tape.graph().one() : before.used().get(i));
            Guess next = new Guess(
                    states.plus(before.mean(), correction.meanCorrection()),
                    correction
                            .posterior()
                            .carried(states, Matrix.vector(tape, correction.meanCorrection()))
                            .covariance(),
                    used);
            return Lists.joined(next.columns(), Lists.joined(List.of(correction.nis()), innovation.column(0)));
        });
        return followed(
                context, loops, after, "Run the observer's update at each point, with that point's noise.", array -> {
                    List<Expr> central = atMean(tape, array, width() + 1 + m);
                    new InnovationReport(central.get(width()), central.subList(width() + 1, width() + 1 + m))
                            .storeAndGate(reading);
                });
    }

    private Conditional expected(Reading reading, ParticleLoops loops, Guess guess) {
        Particle point = Particle.drawn(loops.tape(), states, guess.mean());
        return Conditional.ofSensor(
                        loops, reading.context().bindings(), reading.sensor().block(), point)
                .masked(reading.present());
    }

    /** Keeps the points' new columns, and takes their moments for the estimate. */
    private Routine followed(
            RoutineContext context,
            ParticleLoops loops,
            ParticleLoops.Checked<List<Expr>> after,
            String description,
            Consumer<Buffer> report) {
        Buffer particles = storeValid(loops, after);
        context.tape().stage("observer", description, List.of());
        SampleMoments estimate = byTheRule(loops, states, particles);
        check(context, estimate);
        report.accept(particles);
        loops.storeAuxiliary(particles, width(), 0);
        return stored(context, loops, estimate);
    }

    /** Stores columns. The routine is refused unless they are valid and finite at every point. */
    private Buffer storeValid(ParticleLoops loops, ParticleLoops.Checked<List<Expr>> columns) {
        Graph graph = loops.tape().graph();
        Expr undefined = Lists.areModerate(graph, columns.result()).select(graph.zero(), graph.one());
        List<Expr> faults = List.of(undefined, columns.valid().select(graph.zero(), graph.one()));
        Buffer array = loops.store(Lists.joined(columns.result(), faults));
        List<Expr> shares = loops.mean(graph.one(), faults);
        loops.tape().require(shares.get(0).greaterThan(0).not(), Status.UNDEFINED);
        loops.tape().require(shares.get(1).greaterThan(0).not(), Status.NOT_POSITIVE_DEFINITE);
        return array;
    }

    /** The moments of an array's first columns, from their deviations from the point at the mean. */
    private SampleMoments byTheRule(ParticleLoops loops, Manifold manifold, Buffer array) {
        Tape tape = loops.tape();
        int size = manifold.errorSize();
        List<Expr> origin = atMean(tape, array, manifold.size());
        List<Expr> deviations = manifold.minus(loops.columns(array, 0, manifold.size()), origin);
        List<Expr> correction = loops.mean(ofRule(loops, Point::weight), deviations);
        List<Expr> centred = Lists.of(size, i -> deviations.get(i).minus(correction.get(i)));
        // Covariance weights need not sum to 1, so they go into the terms of a plain mean.
        Expr weight = ofRule(loops, point -> point.covarianceWeight() * count);
        Matrix covariance = loops.mean(
                tape.graph().one(),
                Matrix.of(
                        tape, size, size, (i, j) -> weight.times(centred.get(i)).times(centred.get(j))));
        return new SampleMoments(manifold.canonical(manifold.plus(origin, correction)), covariance);
    }

    private void check(RoutineContext context, SampleMoments estimate) {
        context.check(estimate.mean(), estimate.covariance());
        if (rule.hasNegativeWeights()) {
            context.tape().require(estimate.covariance().isPositiveSemidefinite(), Status.NOT_POSITIVE_DEFINITE);
        }
    }

    /** We have seen the observer act on its estimate. */
    private Routine acted(Reading reading, ParticleLoops loops, Guess auxiliary) {
        RoutineContext context = reading.context();
        Tape tape = context.tape();
        Manifold channels = new Manifold(reading.sensor().channels());
        Manifold both = new Manifold(Lists.joined(states.variables(), channels.variables()));
        int m = channels.errorSize();
        ParticleLoops.Checked<Conditional> action = loops.atEachPoint(() -> expected(reading, loops, auxiliary));
        List<Expr> values = Lists.joined(
                auxiliary.mean(), reading.orElse(action.result().value(), neutral(tape.graph(), channels)));
        SampleMoments joint =
                byTheRule(loops, both, storeValid(loops, new ParticleLoops.Checked<>(values, action.valid())));
        Matrix own = loops.atEachPoint(
                        () -> Scatter.ofFactor(action.result().gain()).covariance())
                .result();
        Matrix noise = loops.mean(ofRule(loops, Point::weight), own).plus(Lists.absences(tape, reading.present()));
        tape.stage("expect", "Find the joint covariance of the observer's estimate and its action.", List.of());
        List<Expr> expected = joint.mean().subList(states.size(), both.size());
        InnovationReport report =
                InnovationReport.of(reading, expected, joint.covariance().block(n, n, m, m), noise);
        SampleMoments given = SampleMoments.ofConditioning(
                states, context.mean(), joint.covariance(), noise, reading.minus(expected));
        check(context, given);
        Buffer particles =
                loops.store(placed(loops, given, observersCovariance(tape)).columns());
        report.storeAndGate(reading);
        loops.storeAuxiliary(particles, width(), 0);
        return stored(context, loops, given);
    }
}
