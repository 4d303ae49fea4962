package sigmaforge.codegen.algorithm.particle;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import sigmaforge.codegen.algebra.Ldl;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.algorithm.filter.Design;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.codegen.algorithm.modifier.Risk;
import sigmaforge.codegen.algorithm.routine.FilterProgram;
import sigmaforge.codegen.algorithm.routine.InnovationReport;
import sigmaforge.codegen.algorithm.routine.Reading;
import sigmaforge.codegen.algorithm.routine.RoutineContext;
import sigmaforge.codegen.algorithm.rule.UnsuitableException;
import sigmaforge.codegen.program.Buffer;
import sigmaforge.codegen.program.KernelTable;
import sigmaforge.codegen.program.Memory;
import sigmaforge.codegen.program.Routine;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.runtime.Status;

/** The ensemble Kalman filter with perturbed readings, and its risk-sensitive forms (Bhaumik 2013). It keeps the members. */
public final class EnsembleFilter extends ParticleSetFilter {
    private final Design.Ensemble settings;
    private final Optional<Risk> risk;

    public EnsembleFilter(Model model, Design.Ensemble settings) {
        super(model, settings.members());
        this.settings = settings;
        risk = Optional.of(new Risk(settings.risk())).filter(sensitive -> sensitive.mu() > 0);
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
    List<Expr> start(ParticleLoops loops, SampleMoments gaussian, boolean isPrior) {
        return drawn(loops, gaussian, List.of()).value();
    }

    private Particle member(ParticleLoops loops, Buffer array) {
        return Particle.in(loops.tape(), states, List.of(), loops.columns(array, 0, width()));
    }

    @Override
    Routine step(RoutineContext context, ParticleLoops loops) {
        ParticleLoops.Checked<Particle> next =
                loops.atEachPoint(() -> moved(context, loops, member(loops, Memory.AUXILIARY), List.of()));
        return committed(context, loops, next, "Move each member, with noise of its own.", () -> {});
    }

    @Override
    Routine update(Reading reading, ParticleLoops loops) {
        RoutineContext context = reading.context();
        Tape tape = context.tape();
        Expr one = tape.graph().one();
        Particle member = member(loops, Memory.AUXILIARY);
        ParticleLoops.Checked<Conditional> expected = loops.atEachPoint(() -> Conditional.ofSensor(
                        loops, context.bindings(), reading.sensor().block(), member)
                .masked(reading.present()));
        Conditional channels = expected.result();
        Manifold manifold = new Manifold(reading.sensor().channels());
        List<Expr> value = loops.computed(reading.orElse(channels.value(), neutral(tape.graph(), manifold)));
        Manifold both = new Manifold(Lists.joined(states.variables(), manifold.variables()));
        SampleMoments joint = SampleMoments.of(loops, both, one, Lists.joined(member.value(), value), Optional.empty());
        Matrix noise = loops.mean(
                        one,
                        loops.atEachPoint(
                                        () -> Scatter.ofFactor(channels.gain()).covariance())
                                .result())
                .plus(Lists.absences(tape, reading.present()));
        tape.stage(
                "expect", "Find the joint covariance of the members and of the readings that they expect.", List.of());

        int n = states.errorSize();
        int m = manifold.errorSize();
        Matrix covariance = unbiased(joint.covariance());
        List<Expr> mean = joint.mean().subList(states.size(), both.size());
        InnovationReport report = InnovationReport.of(reading, mean, covariance.block(n, n, m, m), noise);
        Optional<Ldl> margin = risk.filter(any -> settings.published())
                .map(sensitive -> sensitive.margin(covariance).decomposed());
        Matrix weighted = margin.map(parts -> inflated(covariance, parts)).orElse(covariance);
        Ldl innovation = weighted.block(n, n, m, m).plus(noise).decomposed();
        tape.require(innovation.isPositiveDefinite(), Status.NOT_POSITIVE_DEFINITE);
        Matrix gain = weighted.block(0, n, n, m)
                .overTransposed(innovation.lower())
                .timesDiagonal(innovation.inversePivots())
                .times(Matrix.identity(tape, m)
                        .overTransposed(innovation.lower())
                        .transposed())
                .named("gain")
                .stage("gain", "Find the gain.");

        // Through the mean, so that all members go the same way round to an angle that was read.
        List<Expr> shared = reading.minus(mean).column(0);
        List<Expr> own = manifold.minus(value, mean);
        List<Expr> perturbation =
                Lists.times(channels.gain(), loops.normals(channels.gain().columns()));
        List<Expr> correction = Lists.times(
                gain, Lists.of(m, i -> shared.get(i).minus(own.get(i)).plus(perturbation.get(i))));
        Particle next = constrained(member.with(states.plus(member.value(), correction), member.factor()));
        return committed(
                context,
                loops,
                new ParticleLoops.Checked<>(next, expected.valid()),
                "Move each member towards a perturbed reading.",
                () -> {
                    report.storeAndGate(reading);
                    Expr skips = tape.load(Memory.RISK_SKIPS);
                    margin.ifPresent(parts -> tape.store(
                            Memory.RISK_SKIPS, parts.isPositiveDefinite().select(skips, skips.plus(1))));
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
    List<FilterProgram.Part> ownParts() {
        return risk.isEmpty() || settings.published()
                ? List.of()
                : List.of(Risk.step(
                        "Stretches the ensemble to the covariance inv(inv(P) - 2 mu I), if that exists.",
                        riskStep(risk.get())));
    }

    /** Each deviation from the mean times (I - 2μ P)^(-1/2). On a linear model this tends to the risk-sensitive filter. */
    private Routine riskStep(Risk sensitive) {
        RoutineContext context = context(Tape.Goal.SPEED);
        ParticleLoops loops = loops(context);
        Tape tape = context.tape();
        int n = states.errorSize();
        Matrix margin = sensitive.margin(context.covariance());
        tape.require(margin.decomposed().isPositiveDefinite(), Status.NOT_POSITIVE_DEFINITE);
        Buffer square = loops.array(n * n);
        Buffer root = loops.array(n * n);
        tape.store(square, 0, Lists.of(n * n, i -> margin.get(i / n, i % n)));
        tape.add(KernelTable.INVERSE_ROOT.call(List.of(square), List.of(root, loops.array(3 * n * n)), n));
        Particle member = member(loops, Memory.AUXILIARY);
        List<Expr> stretched = Lists.times(Matrix.in(tape, root, n, n), states.minus(member.value(), context.mean()));
        Particle next = constrained(member.with(states.plus(context.mean(), stretched), member.factor()));
        return committed(
                context,
                loops,
                new ParticleLoops.Checked<>(next, tape.graph().one()),
                "Stretch the ensemble.",
                () -> {});
    }

    /** Members have no weight to lose, so one at which the model is undefined has the routine refused. */
    private Routine committed(
            RoutineContext context,
            ParticleLoops loops,
            ParticleLoops.Checked<Particle> next,
            String description,
            Runnable gate) {
        Graph graph = context.tape().graph();
        Buffer particles = loops.store(Lists.select(
                next.valid(), next.result().value(), Collections.nCopies(width(), graph.constant(Double.NaN))));
        context.tape().stage("members", description, List.of());
        SampleMoments sample = estimate(context, loops, graph.one(), member(loops, particles));
        gate.run();
        loops.storeAuxiliary(particles, width(), 0);
        return stored(context, loops, new SampleMoments(sample.mean(), unbiased(sample.covariance())));
    }

    private Matrix unbiased(Matrix covariance) {
        return covariance.times(covariance.tape().graph().constant(count / (count - 1.0)));
    }
}
