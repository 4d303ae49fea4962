package sigmaforge.codegen.algorithm.particle;

import java.util.List;
import java.util.OptionalInt;
import sigmaforge.codegen.algebra.Ldl;
import sigmaforge.codegen.algorithm.function.Bindings;
import sigmaforge.codegen.algorithm.routine.InnovationReport;
import sigmaforge.codegen.algorithm.routine.Reading;
import sigmaforge.codegen.algorithm.routine.RoutineContext;
import sigmaforge.codegen.algorithm.rule.UnsuitableException;
import sigmaforge.codegen.program.Buffer;
import sigmaforge.codegen.program.ConstantTable;
import sigmaforge.codegen.program.Memory;
import sigmaforge.codegen.program.Routine;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.model.Distribution;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Noise;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.runtime.Status;
import sigmaforge.runtime.filter.ParticleKernels;

/**
 * The filter of a hidden Markov model (Särkkä and Svensson 2023, corollaries 6.10 and 6.11). Its points are every joint value
 * of the states, once and for all, and it keeps only their probabilities.
 */
public final class DiscreteFilter extends ParticleSetFilter {
    private static final int MAX_VALUES = 1024;

    public DiscreteFilter(Model model) {
        super(model, jointValues(model));
        model.sensors().forEach(sensor -> Linearity.requireNoDraws(sensor.block(), "hmm"));
    }

    private static int jointValues(Model model) {
        int count = 1;
        for (Model.State state : model.states()) {
            if (!state.discrete()) {
                throw new UnsuitableException(
                        "hmm needs every state to be discrete, and '"
                                + state.variable().name() + "' is not",
                        "for both kinds of state, use particle(variant=rao_blackwellised)");
            }
            count *= state.variable().type().size();
            if (count > MAX_VALUES) {
                throw new UnsuitableException(
                        "the states have more joint values than the limit of " + MAX_VALUES, "use particle");
            }
        }
        return count;
    }

    @Override
    int width() {
        return 1;
    }

    @Override
    OptionalInt seed() {
        return OptionalInt.empty();
    }

    /** Which of its values each state has in a joint value. The last state changes fastest. */
    private int valueOf(int state, int joint) {
        int later = model.stateVariables().stream()
                .skip(state + 1L)
                .mapToInt(s -> s.type().size())
                .reduce(1, (a, b) -> a * b);
        return joint / later % model.stateVariables().get(state).type().size();
    }

    /** The states at each joint value, by columns. */
    double[] points() {
        double[] table = new double[states.size() * count];
        for (int state = 0; state < model.states().size(); state++) {
            int first = Variable.size(model.stateVariables().subList(0, state));
            for (int joint = 0; joint < count; joint++) {
                table[(first + valueOf(state, joint)) * count + joint] = 1;
            }
        }
        return table;
    }

    private Particle point(ParticleLoops loops) {
        return Particle.in(
                loops.tape(),
                states,
                List.of(),
                loops.columns(new Buffer.Constant(new ConstantTable(points())), 0, states.size()));
    }

    @Override
    List<Expr> start(ParticleLoops loops, SampleMoments gaussian, boolean isPrior) {
        Graph graph = loops.tape().graph();
        return List.of(product(states.each(point(loops).value(), (i, part) -> {
            int first = Variable.size(model.stateVariables().subList(0, i));
            return List.of(Ldl.notNegative(graph.dot(part, gaussian.mean().subList(first, first + part.size()))));
        })));
    }

    private static Expr product(List<Expr> factors) {
        return factors.stream().reduce(Expr::times).orElseThrow();
    }

    /** Given the old joint value, the states move independently. */
    @Override
    Routine step(RoutineContext context, ParticleLoops loops) {
        Tape tape = context.tape();
        Bindings bindings = context.bindings()
                .with(Variable.symbols(states.variables()), point(loops).value());
        ParticleLoops.Checked<List<List<Expr>>> chances =
                loops.atEachPoint(() -> model.step().block().equations().stream()
                        .map(next -> next.added().flatMap(Noise::distribution).orElse(null)
                                        instanceof Distribution.Mixture choice
                                ? new ParticleDistributions(loops, bindings).weights(choice)
                                : bindings.resolve(next.value()))
                        .toList());
        Expr probability = loops.columns(Memory.AUXILIARY, 0, 1).get(0);
        Expr invalid = chances.valid().select(tape.graph().zero(), tape.graph().one());
        tape.require(
                loops.mean(tape.graph().one(), List.of(invalid))
                        .get(0)
                        .greaterThan(0)
                        .not(),
                Status.NEGATIVE_SPREAD);
        List<List<Expr>> ofStates = chances.result();
        Buffer predicted = loops.array(count);
        tape.store(
                predicted,
                0,
                loops.mean(
                        probability,
                        Lists.of(
                                count,
                                joint -> product(Lists.of(
                                        ofStates.size(), i -> ofStates.get(i).get(valueOf(i, joint)))))));
        tape.stage("transition", "Sum over the values that each one can come from.", List.of());
        return committed(context, loops, predicted, () -> {});
    }

    @Override
    Routine update(Reading reading, ParticleLoops loops) {
        Expr probability = loops.columns(Memory.AUXILIARY, 0, 1).get(0);
        ParticleLoops.Checked<Likelihood> expected =
                loops.atEachPoint(() -> new Likelihood(loops, reading, point(loops)));
        InnovationReport report = report(
                reading,
                loops,
                probability,
                new ParticleLoops.Checked<>(expected.result().channels(), expected.valid()));
        ParticleLoops.Checked<Likelihood.Weighted> weighted = loops.atEachPoint(expected.result()::exact);
        Expr log = expected.valid()
                .and(weighted.valid())
                .select(
                        ParticleDistributions.log(probability)
                                .plus(weighted.result().log()),
                        probability.graph().constant(ParticleKernels.IMPOSSIBLE));
        Buffer posterior = loops.normalised(log, Status.WEIGHTS_VANISHED);
        loops.tape().stage("weight", "Weight each value by the reading's likelihood.", List.of());
        return committed(reading.context(), loops, posterior, () -> report.storeAndGate(reading));
    }

    private Routine committed(RoutineContext context, ParticleLoops loops, Buffer probabilities, Runnable gate) {
        SampleMoments estimate =
                estimate(context, loops, loops.columns(probabilities, 0, 1).get(0), point(loops));
        gate.run();
        loops.storeAuxiliary(probabilities, 1, 0);
        return stored(context, loops, estimate);
    }
}
