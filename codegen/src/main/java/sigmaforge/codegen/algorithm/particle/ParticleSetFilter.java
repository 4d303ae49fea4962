package sigmaforge.codegen.algorithm.particle;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.codegen.algorithm.routine.InnovationReport;
import sigmaforge.codegen.algorithm.routine.Reading;
import sigmaforge.codegen.algorithm.routine.Restart;
import sigmaforge.codegen.algorithm.routine.RoutineContext;
import sigmaforge.codegen.algorithm.rule.UnsuitableException;
import sigmaforge.codegen.program.Buffer;
import sigmaforge.codegen.program.Routine;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Type;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.runtime.random.Draws;

/**
 * What the filters on a set of points share. Their auxiliary state holds the points by columns, and then the generator.
 * The estimate is the points' mean and covariance, or else the Gaussian from which they were just drawn.
 */
abstract class ParticleSetFilter extends SampleFilter {
    /** The most numbers in all the points. The work arrays take about ten times as many. */
    private static final long MAX_NUMBERS = 8_000_000;

    ParticleSetFilter(Model model, int count) {
        super(model, count);
    }

    /** How many numbers each point has. */
    abstract int width();

    /** The seed of its generator, if it draws. */
    abstract OptionalInt seed();

    /** Draws new points, and returns their columns. */
    abstract List<Expr> start(ParticleLoops loops, SampleMoments gaussian, boolean isPrior);

    abstract Routine step(RoutineContext context, ParticleLoops loops);

    abstract Routine update(Reading reading, ParticleLoops loops);

    @Override
    final Routine step(RoutineContext context) {
        return step(context, loops(context));
    }

    @Override
    final Routine update(Reading reading) {
        return update(reading, loops(reading.context()));
    }

    @Override
    final int auxiliarySize() {
        if ((long) count * width() > MAX_NUMBERS) {
            throw new UnsuitableException(
                    String.format(
                            Locale.ROOT,
                            "%,d points of %d numbers are past the limit of %,d numbers",
                            count,
                            width(),
                            MAX_NUMBERS),
                    String.format(Locale.ROOT, "use at most %,d", MAX_NUMBERS / width()));
        }
        return width() * count + (seed().isPresent() ? Draws.STATE_SIZE : 0);
    }

    final ParticleLoops loops(RoutineContext context) {
        return new ParticleLoops(context.tape(), count, width() * count);
    }

    /** Whatever sets the estimate from outside draws the points afresh. */
    @Override
    final Routine restart(RoutineContext context, Restart start) {
        ParticleLoops loops = loops(context);
        if (start.isPrior()) {
            seed().ifPresent(loops::seed);
        }
        SampleMoments gaussian =
                constrained(new SampleMoments(start.mean(), start.uncertainty().covariance()), start.isPrior());
        Buffer particles = loops.store(start(loops, gaussian, start.isPrior()));
        context.tape().stage("draw", "Draw the points.", List.of());
        context.check(gaussian.mean(), gaussian.covariance());
        loops.storeAuxiliary(particles, width(), 0);
        return stored(context, loops, gaussian);
    }

    /** The Gaussian to start from. The routine is refused if the states cannot have it. */
    SampleMoments constrained(SampleMoments gaussian, boolean isPrior) {
        return Domains.constrained(model, gaussian, isPrior);
    }

    /** A particle from a Gaussian. A discrete state is drawn from its probabilities. */
    final Particle drawn(ParticleLoops loops, SampleMoments gaussian, List<Integer> undrawn) {
        Tape tape = loops.tape();
        List<Variable> discrete = Domains.discrete(model);
        List<Expr> continuous = states.errorOwners().stream()
                .map(owner -> tape.graph().constant(discrete.contains(owner) ? 0 : 1))
                .toList();
        Matrix covariance = Lists.maskedRows(
                continuous, Lists.maskedRows(continuous, gaussian.covariance()).transposed());
        List<Expr> centre = states.each(
                gaussian.mean(),
                (i, part) -> model.states().get(i).discrete()
                        ? ParticleDistributions.chosen(
                                loops, part, Lists.of(part.size(), Matrix.identity(tape, part.size())::row))
                        : part);
        Matrix factor = covariance.decomposed().factor();
        return constrained(loops.atEachPoint(() -> Particle.from(loops, states, centre, factor, undrawn))
                .result());
    }

    /** The particle after the step. */
    final Particle moved(RoutineContext context, ParticleLoops loops, Particle particle, List<Integer> undrawn) {
        Conditional next =
                Conditional.ofStep(loops, context.bindings(), model.step().block(), particle);
        return constrained(Particle.from(loops, states, next.value(), next.factor(), undrawn));
    }

    /** The particle within the states' bounds, with its angles wrapped and its quaternions of unit length. */
    final Particle constrained(Particle particle) {
        return particle.with(Domains.clamped(model, states.canonical(particle.value())), particle.factor());
    }

    /** The mean and covariance of weighted points. The routine is refused unless they are valid. */
    final SampleMoments estimate(RoutineContext context, ParticleLoops loops, Expr weight, Particle particle) {
        Matrix own = loops.atEachPoint(
                        () -> Scatter.ofFactor(particle.wholeFactor()).covariance())
                .result();
        SampleMoments estimate = SampleMoments.of(loops, states, weight, particle.value(), Optional.of(context.mean()))
                .plus(loops.mean(weight, own));
        context.tape().stage("moments", "Find the points' mean and covariance.", List.of());
        context.check(estimate.mean(), estimate.covariance());
        return estimate;
    }

    /** Compares the reading with what weighted points predict. Those at which the sensor is undefined are left out. */
    static InnovationReport report(
            Reading reading, ParticleLoops loops, Expr weight, ParticleLoops.Checked<Conditional> expected) {
        Tape tape = loops.tape();
        Graph graph = tape.graph();
        Conditional channels = expected.result();
        Manifold manifold = new Manifold(reading.sensor().channels());
        List<Expr> neutral = neutral(graph, manifold);
        List<Expr> value = reading.orElse(channels.value(), neutral);
        Matrix own = loops.atEachPoint(() -> Scatter.ofFactor(channels.factor()).covariance())
                .result();
        Expr defined = expected.valid().and(Lists.areModerate(graph, Lists.joined(value, own.diagonal())));
        List<Expr> columns = loops.computed(
                Lists.joined(List.of(defined.select(weight, graph.zero())), Lists.select(defined, value, neutral)));
        SampleMoments predicted =
                SampleMoments.of(loops, manifold, columns.get(0), columns.subList(1, columns.size()), Optional.empty());
        Matrix noise = loops.mean(
                columns.get(0),
                Matrix.of(
                        tape,
                        own.rows(),
                        own.rows(),
                        (i, j) -> loops.varies(own.get(i, j))
                                ? defined.select(own.get(i, j), graph.zero())
                                : own.get(i, j)));
        tape.stage("expect", "Find the mean and covariance of the reading that the points predict.", List.of());
        return InnovationReport.of(
                reading, predicted.mean(), predicted.covariance(), noise.plus(Lists.absences(tape, reading.present())));
    }

    /** A value to stand for channels that are absent or undefined. */
    static List<Expr> neutral(Graph graph, Manifold manifold) {
        return manifold.variables().stream()
                .flatMap(channel -> Lists.of(
                        channel.type().size(),
                        i -> graph.constant(i == 0 && channel.type().kind() == Type.Kind.QUATERNION ? 1 : 0))
                        .stream())
                .toList();
    }

    /** Stores the estimate, which must have been checked, and ends the routine. */
    final Routine stored(RoutineContext context, ParticleLoops loops, SampleMoments estimate) {
        if (seed().isPresent()) {
            loops.advanceGenerator();
        }
        return context.store(estimate.mean(), estimate.covariance());
    }
}
