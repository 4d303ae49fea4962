package sigmaforge.codegen.algorithm.particle;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import sigmaforge.codegen.algebra.Ldl;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.algorithm.filter.Design;
import sigmaforge.codegen.algorithm.filter.FilterProgram;
import sigmaforge.codegen.algorithm.filter.Recorder;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.codegen.algorithm.modifier.Risk;
import sigmaforge.codegen.algorithm.rule.UnsuitableException;
import sigmaforge.codegen.program.Buffer;
import sigmaforge.codegen.program.Routine;
import sigmaforge.codegen.program.Statement;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.runtime.Status;
import sigmaforge.runtime.filter.ParticleKernels;

/** The ensemble Kalman filter with perturbed readings, and its risk-sensitive forms (Bhaumik 2013). It keeps the members. */
final class EnsembleFilter extends ParticleSetFilter {
    private final ParticleRecipes.Ensemble settings;
    private final Optional<Risk> risk;

    EnsembleFilter(Model model, Design design, ParticleRecipes.Ensemble settings) {
        super(model, design, settings.members());
        this.settings = settings;
        risk = design.modifier(Risk.class);
        Domains.discrete(model).stream().findFirst().ifPresent(state -> {
            throw new UnsuitableException(
                    "an ensemble's update would move the discrete state '" + state.name() + "' off its values",
                    "use particle or hmm");
        });
    }

    @Override
    int width() {
        return states.size();
    }

    @Override
    OptionalInt seed() {
        return OptionalInt.of(settings.seed());
    }

    @Override
    List<Expr> start(ParticleLoops sweeps, SampleMoments gaussian, boolean isPrior) {
        return drawn(sweeps, gaussian, List.of()).value();
    }

    private Particle member(ParticleLoops sweeps, Buffer array) {
        return Particle.in(sweeps.tape(), states, List.of(), sweeps.columns(array, 0, width()));
    }

    @Override
    Routine step(Recorder recorder, ParticleLoops sweeps) {
        ParticleLoops.Checked<Particle> next =
                sweeps.atEachPoint(() -> moved(recorder, sweeps, member(sweeps, Buffer.Named.AUXILIARY), List.of()));
        return concluded(recorder, sweeps, next, "Move each member, with noise of its own.", () -> {});
    }

    @Override
    Routine update(Recorder.Sensed sensed, ParticleLoops sweeps) {
        Recorder recorder = sensed.recorder();
        Tape tape = recorder.tape();
        Expr one = tape.graph().one();
        Particle member = member(sweeps, Buffer.Named.AUXILIARY);
        ParticleLoops.Checked<Conditional> expected = sweeps.atEachPoint(() -> Conditional.ofSensor(
                        sweeps, recorder.scope(), sensed.sensor().block(), member)
                .masked(sensed.present()));
        Conditional channels = expected.result();
        Manifold manifold = new Manifold(sensed.sensor().channels());
        List<Expr> value = sweeps.computed(sensed.orElse(channels.value(), neutral(tape.graph(), manifold)));
        Manifold both = new Manifold(Lists.joined(states.variables(), manifold.variables()));
        SampleMoments joint =
                SampleMoments.of(sweeps, both, one, Lists.joined(member.value(), value), Optional.empty());
        Matrix noise = sweeps.mean(
                        one,
                        sweeps.atEachPoint(
                                        () -> Scatter.ofFactor(channels.gain()).covariance())
                                .result())
                .plus(Lists.absences(tape, sensed.present()));
        tape.stage(
                "expect", "Find the joint covariance of the members and of the readings that they expect.", List.of());

        int n = states.errorSize();
        int m = manifold.errorSize();
        Matrix covariance = unbiased(joint.covariance());
        List<Expr> mean = joint.mean().subList(states.size(), both.size());
        Recorder.Surprise surprise = sensed.surprise(mean, covariance.block(n, n, m, m), noise);
        Optional<Ldl> margin = risk.filter(any -> settings.published())
                .map(sensitive -> sensitive.margin(covariance).decomposed());
        Matrix weighed = margin.map(parts -> inflated(covariance, parts)).orElse(covariance);
        Ldl innovation = weighed.block(n, n, m, m).plus(noise).decomposed();
        tape.require(innovation.isPositiveDefinite(), Status.NOT_POSITIVE_DEFINITE);
        Matrix gain = weighed.block(0, n, n, m)
                .overTransposed(innovation.lower())
                .timesDiagonal(innovation.inversePivots())
                .times(Matrix.identity(tape, m)
                        .overTransposed(innovation.lower())
                        .transposed())
                .named("gain")
                .stage("gain", "Find the gain.");

        // Through the mean, so that all members go the same way round to an angle that was read.
        List<Expr> shared = sensed.minus(mean).column(0);
        List<Expr> own = manifold.minus(value, mean);
        List<Expr> perturbation =
                Lists.times(channels.gain(), sweeps.normals(channels.gain().columns()));
        List<Expr> shift = Lists.times(
                gain, Lists.of(m, i -> shared.get(i).minus(own.get(i)).plus(perturbation.get(i))));
        Particle next = admitted(member.with(states.plus(member.value(), shift), member.factor()));
        return concluded(
                recorder,
                sweeps,
                new ParticleLoops.Checked<>(next, expected.valid()),
                "Move each member towards a perturbed reading.",
                () -> {
                    sensed.judge(surprise);
                    margin.ifPresent(parts ->
                            recorder.countRiskSkip(parts.isPositiveDefinite().not()));
                });
    }

    /** (I - 2μ C)⁻¹ C as C + 2μ C (I - 2μ C)⁻¹ C, or C itself where that does not exist. */
    private Matrix inflated(Matrix covariance, Ldl margin) {
        Graph graph = covariance.tape().graph();
        Expr twice = margin.isPositiveDefinite()
                .select(graph.constant(2 * risk.orElseThrow().mu()), graph.zero());
        List<Expr> weights = margin.inversePivots().stream().map(twice::times).toList();
        Matrix half = covariance.overTransposed(margin.lower());
        return covariance.plus(half.timesDiagonal(weights).times(half.transposed()));
    }

    @Override
    List<FilterProgram.Hook> ownHooks() {
        return risk
                .filter(any -> !settings.published())
                .map(sensitive -> new FilterProgram.Hook(
                        "runRiskStep",
                        "Stretches the ensemble to the covariance inv(inv(P) - 2 mu I), if that exists.",
                        riskStep(sensitive),
                        true))
                .stream()
                .toList();
    }

    /** Each deviation from the mean times (I - 2μ P)^(-1/2). On a linear model this tends to the risk-sensitive filter. */
    private Routine riskStep(Risk sensitive) {
        Recorder recorder = recorder(Tape.Goal.SPEED);
        ParticleLoops sweeps = sweeps(recorder);
        Tape tape = recorder.tape();
        int n = states.errorSize();
        Matrix margin = sensitive.margin(recorder.covariance());
        tape.require(margin.decomposed().isPositiveDefinite(), Status.NOT_POSITIVE_DEFINITE);
        Buffer square = sweeps.array(n * n);
        Buffer root = sweeps.array(n * n);
        tape.store(square, 0, Lists.of(n * n, i -> margin.get(i / n, i % n)));
        tape.add(new Statement.Call(
                ParticleKernels.class,
                "inverseRoot",
                List.of(square),
                List.of(root, sweeps.array(3 * n * n)),
                List.of(n),
                30L * n * n * n));
        Particle member = member(sweeps, Buffer.Named.AUXILIARY);
        List<Expr> stretched = Lists.times(Matrix.in(tape, root, n, n), states.minus(member.value(), recorder.mean()));
        Particle next = admitted(member.with(states.plus(recorder.mean(), stretched), member.factor()));
        return concluded(
                recorder,
                sweeps,
                new ParticleLoops.Checked<>(next, tape.graph().one()),
                "Stretch the ensemble.",
                () -> {});
    }

    /** Members have no weight to lose, so one at which the model is undefined has the routine refused. */
    private Routine concluded(
            Recorder recorder,
            ParticleLoops sweeps,
            ParticleLoops.Checked<Particle> next,
            String description,
            Runnable gate) {
        Graph graph = recorder.tape().graph();
        Buffer cloud = sweeps.store(Lists.select(
                next.valid(), next.result().value(), Collections.nCopies(width(), graph.constant(Double.NaN))));
        recorder.tape().stage("members", description, List.of());
        SampleMoments sample = estimated(recorder, sweeps, graph.one(), member(sweeps, cloud));
        gate.run();
        sweeps.keep(cloud, width(), 0);
        return stored(recorder, sweeps, new SampleMoments(sample.mean(), unbiased(sample.covariance())));
    }

    private Matrix unbiased(Matrix covariance) {
        return covariance.times(covariance.tape().graph().constant(count / (count - 1.0)));
    }
}
