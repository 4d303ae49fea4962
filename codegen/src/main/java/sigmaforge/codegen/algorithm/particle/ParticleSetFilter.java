package sigmaforge.codegen.algorithm.particle;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.algorithm.filter.Design;
import sigmaforge.codegen.algorithm.filter.FilterProgram;
import sigmaforge.codegen.algorithm.filter.Recorder;
import sigmaforge.codegen.algorithm.function.Manifold;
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
 * What the filters on a cloud share. They keep the cloud by columns, and then the generator. The estimate is the cloud's
 * mean and covariance, or else the Gaussian from which the cloud was just drawn.
 */
abstract class ParticleSetFilter {
    /** The most numbers in a cloud. Its work arrays take about ten times as many. */
    private static final long MAX_NUMBERS = 8_000_000;

    final Model model;
    final Design design;
    final Manifold states;
    final int count;

    ParticleSetFilter(Model model, Design design, int count) {
        this.model = model;
        this.design = design;
        this.count = count;
        states = new Manifold(model.stateVariables());
    }

    /** How many columns the filter keeps. */
    abstract int width();

    /** The seed of its generator, if it draws. */
    abstract OptionalInt seed();

    /** Draws a new cloud, and gives the columns to keep. */
    abstract List<Expr> start(ParticleLoops sweeps, SampleMoments gaussian, boolean isPrior);

    abstract Routine step(Recorder recorder, ParticleLoops sweeps);

    abstract Routine update(Recorder.Sensed sensed, ParticleLoops sweeps);

    /** The routines that only this filter has. */
    List<FilterProgram.Hook> ownHooks() {
        return List.of();
    }

    final FilterProgram program() {
        if ((long) count * width() > MAX_NUMBERS) {
            throw new UnsuitableException(
                    String.format(
                            Locale.ROOT,
                            "a cloud of %,d points of %d numbers is past the limit of %,d numbers",
                            count,
                            width(),
                            MAX_NUMBERS),
                    String.format(Locale.ROOT, "use at most %,d", MAX_NUMBERS / width()));
        }
        int auxiliary = width() * count + (seed().isPresent() ? Draws.STATE_SIZE : 0);
        return Recorder.program(
                model,
                design,
                auxiliary,
                count,
                recorder -> step(recorder, sweeps(recorder)),
                sensed -> update(sensed, sweeps(sensed.recorder())),
                Lists.joined(ownHooks(), restarts()));
    }

    final Recorder recorder(Tape.Goal goal) {
        return new Recorder(model, design, goal);
    }

    final ParticleLoops sweeps(Recorder recorder) {
        return new ParticleLoops(recorder.tape(), count, width() * count);
    }

    /** Whatever sets the estimate from outside draws the cloud afresh. */
    private List<FilterProgram.Hook> restarts() {
        return Recorder.restarts(model, design, (recorder, start) -> {
            ParticleLoops sweeps = sweeps(recorder);
            if (start.isPrior()) {
                seed().ifPresent(sweeps::seed);
            }
            SampleMoments gaussian = admitted(new SampleMoments(start.mean(), start.covariance()), start.isPrior());
            Buffer cloud = sweeps.store(start(sweeps, gaussian, start.isPrior()));
            recorder.tape().stage("draw", "Draw the cloud.", List.of());
            recorder.check(gaussian.mean(), gaussian.covariance());
            sweeps.keep(cloud, width(), 0);
            return stored(recorder, sweeps, gaussian);
        });
    }

    /** The Gaussian to start from. The routine is refused if the states cannot have it. */
    SampleMoments admitted(SampleMoments gaussian, boolean isPrior) {
        return Domains.admitted(model, gaussian, isPrior);
    }

    /** A particle from a Gaussian. A discrete state is drawn from its probabilities. */
    final Particle drawn(ParticleLoops sweeps, SampleMoments gaussian, List<Integer> undrawn) {
        Tape tape = sweeps.tape();
        List<Variable> discrete = Domains.discrete(model);
        List<Expr> continuous = states.errorOwners().stream()
                .map(owner -> tape.graph().constant(discrete.contains(owner) ? 0 : 1))
                .toList();
        Matrix covariance = Lists.maskedRows(
                continuous, Lists.maskedRows(continuous, gaussian.covariance()).transposed());
        List<Expr> centre = states.each(
                gaussian.mean(),
                (i, part) -> model.states().get(i).discrete()
                        ? Laws.chosen(sweeps, part, Lists.of(part.size(), Matrix.identity(tape, part.size())::row))
                        : part);
        Matrix factor = covariance.decomposed().factor();
        return admitted(sweeps.atEachPoint(() -> Particle.from(sweeps, states, centre, factor, undrawn))
                .result());
    }

    /** The particle after the step. */
    final Particle moved(Recorder recorder, ParticleLoops sweeps, Particle particle, List<Integer> undrawn) {
        Conditional next =
                Conditional.ofStep(sweeps, recorder.scope(), model.step().block(), particle);
        return admitted(Particle.from(sweeps, states, next.value(), next.factor(), undrawn));
    }

    /** The particle within the states' bounds, with its angles wrapped and its quaternions of unit length. */
    final Particle admitted(Particle particle) {
        return particle.with(Domains.clamped(model, states.canonical(particle.value())), particle.factor());
    }

    /** The estimate of a weighted cloud. The routine is refused unless it is sound. */
    final SampleMoments estimated(Recorder recorder, ParticleLoops sweeps, Expr weight, Particle particle) {
        Matrix own = sweeps.atEachPoint(
                        () -> Scatter.ofFactor(particle.wholeFactor()).covariance())
                .result();
        SampleMoments estimate = SampleMoments.of(
                        sweeps, states, weight, particle.value(), Optional.of(recorder.mean()))
                .plus(sweeps.mean(weight, own));
        recorder.tape().stage("moments", "Find the cloud's mean and covariance.", List.of());
        recorder.check(estimate.mean(), estimate.covariance());
        return estimate;
    }

    /** Compares the reading with what a weighted cloud expects. Points at which the sensor is undefined have no say. */
    static Recorder.Surprise surprise(
            Recorder.Sensed sensed, ParticleLoops sweeps, Expr weight, ParticleLoops.Checked<Conditional> expected) {
        Tape tape = sweeps.tape();
        Graph graph = tape.graph();
        Conditional channels = expected.result();
        Manifold manifold = new Manifold(sensed.sensor().channels());
        List<Expr> neutral = neutral(graph, manifold);
        List<Expr> value = sensed.orElse(channels.value(), neutral);
        Matrix own = sweeps.atEachPoint(
                        () -> Scatter.ofFactor(channels.factor()).covariance())
                .result();
        Expr defined = expected.valid().and(Lists.areModerate(graph, Lists.joined(value, own.diagonal())));
        List<Expr> columns = sweeps.computed(
                Lists.joined(List.of(defined.select(weight, graph.zero())), Lists.select(defined, value, neutral)));
        SampleMoments reading = SampleMoments.of(
                sweeps, manifold, columns.get(0), columns.subList(1, columns.size()), Optional.empty());
        Matrix noise = sweeps.mean(
                columns.get(0),
                Matrix.of(
                        tape,
                        own.rows(),
                        own.rows(),
                        (i, j) -> sweeps.varies(own.get(i, j))
                                ? defined.select(own.get(i, j), graph.zero())
                                : own.get(i, j)));
        tape.stage("expect", "Find the mean and covariance of the reading that the cloud expects.", List.of());
        return sensed.surprise(
                reading.mean(), reading.covariance(), noise.plus(Lists.absences(tape, sensed.present())));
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
    final Routine stored(Recorder recorder, ParticleLoops sweeps, SampleMoments estimate) {
        if (seed().isPresent()) {
            sweeps.spendDraws();
        }
        return recorder.store(estimate.mean(), estimate.covariance());
    }
}
