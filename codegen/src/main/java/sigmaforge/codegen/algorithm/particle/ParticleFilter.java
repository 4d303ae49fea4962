package sigmaforge.codegen.algorithm.particle;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Triangle;
import sigmaforge.codegen.algorithm.filter.Design;
import sigmaforge.codegen.algorithm.routine.InnovationReport;
import sigmaforge.codegen.algorithm.routine.Reading;
import sigmaforge.codegen.algorithm.routine.RoutineContext;
import sigmaforge.codegen.algorithm.rule.UnsuitableException;
import sigmaforge.codegen.program.Buffer;
import sigmaforge.codegen.program.Memory;
import sigmaforge.codegen.program.Routine;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.graph.Op;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Type;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.runtime.Status;
import sigmaforge.runtime.filter.ParticleKernels;

/**
 * Sequential importance resampling (Särkkä and Svensson 2023, algorithms 11.8 to 11.13). It keeps the weights, their
 * logarithms and the particles.
 *
 * <p>A step comes before its reading is known. So the variants that look at the reading leave the step's Gaussian noise
 * undrawn, and the next routine draws it. Resampling waits for the next step, since it only adds noise to an estimate.
 */
public final class ParticleFilter extends ParticleSetFilter {
    static final int WEIGHT_COLUMNS = 2;

    private final Design.Particles settings;
    private final List<Variable> undrawnStates;
    private final List<Integer> undrawn;

    public ParticleFilter(Model model, Design.Particles settings) {
        super(model, settings.count());
        this.settings = settings;
        undrawnStates = switch (settings.variant()) {
            case BOOTSTRAP -> List.of();
            case GAUSSIAN, AUXILIARY -> Domains.free(model);
            case RAO_BLACKWELLISED -> linearStates(model);
        };
        List<Variable> owners = states.errorOwners();
        undrawn = IntStream.range(0, owners.size())
                .filter(i -> undrawnStates.contains(owners.get(i)))
                .boxed()
                .toList();
    }

    private static List<Variable> linearStates(Model model) {
        List<Variable> linear = Linearity.linearStates(
                model,
                Domains.free(model).stream()
                        .filter(state -> state.type().kind() != Type.Kind.ANGLE
                                && state.type().kind() != Type.Kind.QUATERNION)
                        .toList());
        if (linear.isEmpty()) {
            throw new UnsuitableException(
                    "no state of this model is linear and Gaussian given the others",
                    "use another variant; a vector counts as a whole, so declare its linear components as a state of their own");
        }
        return linear;
    }

    /** The components of the state's error in which each particle is a Gaussian. */
    List<Integer> undrawn() {
        return undrawn;
    }

    @Override
    int width() {
        return WEIGHT_COLUMNS + particleWidth();
    }

    private int particleWidth() {
        return states.size() + Triangle.index(undrawn.size(), 0);
    }

    @Override
    OptionalInt seed() {
        return OptionalInt.of(settings.seed());
    }

    @Override
    List<Expr> start(ParticleLoops loops, SampleMoments gaussian, boolean isPrior) {
        Graph graph = loops.tape().graph();
        List<Expr> weights = List.of(graph.constant(1.0 / count), evenLog(graph));
        // Only linear states stay undrawn here: the tangent of a sensor says little across a whole prior.
        Particle particle = drawn(loops, gaussian, marginalises() ? undrawn : List.of());
        Matrix factor = marginalises() ? particle.factor() : Matrix.zero(loops.tape(), undrawn.size(), undrawn.size());
        return Lists.joined(weights, new Particle(states, particle.value(), undrawn, factor).columns());
    }

    boolean marginalises() {
        return settings.variant() == Design.Particles.Variant.RAO_BLACKWELLISED;
    }

    private Expr evenLog(Graph graph) {
        return graph.constant(count).apply(Op.LOG).negated();
    }

    @Override
    Routine step(RoutineContext context, ParticleLoops loops) {
        Tape tape = context.tape();
        Buffer ancestors = loops.ancestors(settings.resampler(), Memory.AUXILIARY, settings.threshold());
        Particle before =
                particle(loops, loops.inherited(Memory.AUXILIARY, WEIGHT_COLUMNS, particleWidth(), ancestors));
        Expr log = afterResampling(
                loops, ancestors, loops.columns(Memory.AUXILIARY, 1, 1).get(0));
        tape.stage("resample", "Resample, if too few particles carry the weight.", List.of());
        ParticleLoops.Checked<Likelihood.Weighted> after = loops.atEachPoint(() -> {
            Particle from =
                    marginalises() ? before : Particle.drawn(tape, states, before.at(loops.normals(undrawn.size())));
            return new Likelihood.Weighted(log, moved(context, loops, from, undrawn));
        });
        String names = undrawnStates.stream().map(Variable::name).collect(Collectors.joining(", "));
        String description = "Move each particle" + (names.isEmpty() ? "." : ", leaving a Gaussian in " + names + ".");
        return committed(context, loops, before, after, description, Status.UNDEFINED, () -> {});
    }

    @Override
    Routine update(Reading reading, ParticleLoops loops) {
        List<Expr> auxiliary = loops.columns(Memory.AUXILIARY, 0, width());
        Particle prior = particle(loops, auxiliary.subList(WEIGHT_COLUMNS, width()));
        ParticleLoops.Checked<Likelihood> expected = loops.atEachPoint(() -> new Likelihood(loops, reading, prior));
        InnovationReport report = report(
                reading,
                loops,
                auxiliary.get(0),
                new ParticleLoops.Checked<>(expected.result().channels(), expected.valid()));
        Likelihood likelihood = expected.result();
        Expr log = expected.valid().select(auxiliary.get(1), impossible(loops));
        ParticleLoops.Checked<Likelihood.Weighted> after =
                switch (settings.variant()) {
                    case BOOTSTRAP, RAO_BLACKWELLISED -> loops.atEachPoint(() -> times(likelihood.exact(), log));
                    case GAUSSIAN ->
                        loops.atEachPoint(() -> weighted(reading, loops, times(likelihood.proposed(), log)));
                    case AUXILIARY -> lookingAhead(reading, loops, likelihood, log);
                };
        return committed(
                reading.context(),
                loops,
                prior,
                after,
                "Weight each particle by the reading's likelihood.",
                Status.WEIGHTS_VANISHED,
                () -> report.storeAndGate(reading));
    }

    /** Resamples by the weights that the particles are likely to get, and divides that guess out again. */
    private ParticleLoops.Checked<Likelihood.Weighted> lookingAhead(
            Reading reading, ParticleLoops loops, Likelihood likelihood, Expr log) {
        ParticleLoops.Checked<Expr> guess = loops.atEachPoint(likelihood::approximate);
        // Where the tangent gives no guess, any constant is valid. The mean of the others takes no undue share.
        Graph graph = log.graph();
        Expr usable = guess.valid().and(Lists.areModerate(graph, List.of(guess.result())));
        List<Expr> known = loops.computed(
                List.of(usable.select(graph.one(), graph.zero()), usable.select(guess.result(), graph.zero())));
        Expr typical = loops.mean(known.get(0), known.subList(1, 2)).get(0);
        Expr otherwise = Lists.areModerate(graph, List.of(typical)).select(typical, graph.zero());
        Buffer guesses = loops.store(List.of(known.get(0).greaterThan(0).select(known.get(1), otherwise)));
        Buffer firstStage =
                loops.normalised(log.plus(loops.columns(guesses, 0, 1).get(0)), Status.WEIGHTS_VANISHED);
        Buffer ancestors = loops.ancestors(settings.resampler(), firstStage, settings.threshold());
        Particle chosen =
                particle(loops, loops.inherited(Memory.AUXILIARY, WEIGHT_COLUMNS, particleWidth(), ancestors));
        Expr rest = afterResampling(
                        loops, ancestors, loops.columns(firstStage, 1, 1).get(0))
                .minus(loops.inherited(guesses, 0, 1, ancestors).get(0));
        loops.tape()
                .stage("lookAhead", "Resample by how well each particle is likely to explain the reading.", List.of());
        return loops.atEachPoint(() ->
                weighted(reading, loops, new Likelihood.Weighted(rest, chosen.settled(loops.normals(undrawn.size())))));
    }

    /** A particle that is now drawn in full, with its weight times the reading's density there. */
    private Likelihood.Weighted weighted(Reading reading, ParticleLoops loops, Likelihood.Weighted settled) {
        Particle drawn = Particle.drawn(loops.tape(), states, settled.particle().value());
        return times(settled, new Likelihood(loops, reading, drawn).exact().log());
    }

    private static Likelihood.Weighted times(Likelihood.Weighted weighted, Expr log) {
        return new Likelihood.Weighted(weighted.log().plus(log), weighted.particle());
    }

    private Expr afterResampling(ParticleLoops loops, Buffer ancestors, Expr log) {
        return loops.tape().load(ancestors.at(count)).greaterThan(0).select(evenLog(log.graph()), log);
    }

    private Particle particle(ParticleLoops loops, List<Expr> columns) {
        return Particle.in(loops.tape(), states, undrawn, columns);
    }

    private static Expr impossible(ParticleLoops loops) {
        return loops.tape().graph().constant(ParticleKernels.IMPOSSIBLE);
    }

    /** A particle at which the model is undefined stays where it was, and loses its weight. */
    private Routine committed(
            RoutineContext context,
            ParticleLoops loops,
            Particle before,
            ParticleLoops.Checked<Likelihood.Weighted> after,
            String description,
            Status vanished,
            Runnable gate) {
        List<Expr> columns = after.result().particle().columns();
        boolean moves = !columns.equals(before.columns());
        Expr defined =
                moves ? after.valid().and(Lists.areModerate(context.tape().graph(), columns)) : after.valid();
        Expr log = defined.select(after.result().log(), impossible(loops));
        Optional<Buffer> particles = moves
                ? Optional.of(loops.store(Lists.joined(Lists.select(defined, columns, before.columns()), List.of(log))))
                : Optional.empty();
        Buffer weights = loops.normalised(log, vanished);
        context.tape().stage("particles", description, List.of());
        Particle particle = particles
                .map(array -> particle(loops, loops.columns(array, 0, particleWidth())))
                .orElse(before);
        SampleMoments estimate =
                estimate(context, loops, loops.columns(weights, 0, 1).get(0), particle);
        gate.run();
        loops.storeAuxiliary(weights, WEIGHT_COLUMNS, 0);
        particles.ifPresent(array -> loops.storeAuxiliary(array, particleWidth(), WEIGHT_COLUMNS));
        return stored(context, loops, estimate);
    }
}
