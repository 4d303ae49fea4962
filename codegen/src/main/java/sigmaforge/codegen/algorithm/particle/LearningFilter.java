package sigmaforge.codegen.algorithm.particle;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sigmaforge.codegen.algebra.Ldl;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.algebra.Triangle;
import sigmaforge.codegen.algorithm.filter.Design;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.codegen.algorithm.routine.InnovationReport;
import sigmaforge.codegen.algorithm.routine.Reading;
import sigmaforge.codegen.algorithm.routine.Restart;
import sigmaforge.codegen.algorithm.routine.RoutineContext;
import sigmaforge.codegen.algorithm.rule.UnsuitableException;
import sigmaforge.codegen.program.Memory;
import sigmaforge.codegen.program.Routine;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.graph.Nodes;
import sigmaforge.modeldsl.graph.Op;
import sigmaforge.modeldsl.model.Block;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.modeldsl.model.Type;
import sigmaforge.modeldsl.model.Variable;

/**
 * The cubature filter in a reproducing kernel Hilbert space (Singh, Mishra and Chattopadhyay 2023). The step and each
 * sensor are sums of Gaussian kernels on a fixed grid. They start as the model's, and each reading refits them and their
 * noise. Unlike in the paper, a sensor is fitted to what it read, without which it could learn nothing.
 *
 * <p>It keeps the last step's start and its covariances, whether that step is yet to be learned from, and the fits.
 */
public final class LearningFilter extends SampleFilter {
    private static final int MAX_KERNELS = 100;

    /**
     * A function as weights times the kernels φ, plus noise.
     *
     * @param cross the sum of E[output φᵀ]
     * @param gram the sum of E[φ φᵀ]
     * @param seen how many terms the noise is the mean of. The first replaces the model's
     */
    private record Fit(Matrix weights, Matrix cross, Matrix gram, Matrix noise, Expr seen) {
        static int size(int outputs, int kernels) {
            return 2 * outputs * kernels + Triangle.index(kernels, 0) + Triangle.index(outputs, 0) + 1;
        }

        List<Expr> numbers() {
            return Stream.of(
                            entries(weights),
                            entries(cross),
                            Lists.lowerTriangle(gram),
                            Lists.lowerTriangle(noise),
                            List.of(seen))
                    .flatMap(List::stream)
                    .toList();
        }
    }

    private final Design.Learning settings;
    private final int n;
    private final List<Block> blocks;

    /** For each component of the state, where its kernels start and how far apart they are. */
    private final List<Double> lows = new ArrayList<>();

    private final List<Double> spacings = new ArrayList<>();
    private final int kernels;

    public LearningFilter(Model model, Design.Learning settings) {
        super(model, 4 * Variable.size(model.stateVariables()));
        this.settings = settings;
        n = states.size();
        blocks = Lists.joined(
                List.of(model.step().block()),
                model.sensors().stream().map(Sensor::block).toList());
        for (Model.State state : model.states()) {
            if (!Double.isFinite(state.max() - state.min()) || state.max() == state.min()) {
                throw new UnsuitableException(
                        "rkhs lays its kernels between the bounds of each state, and '"
                                + state.variable().name() + "' has no such range",
                        "give it one, as in: state x = 0 in -4 .. 4 sd 1");
            }
            lows.addAll(Collections.nCopies(state.mean().size(), state.min()));
            spacings.addAll(
                    Collections.nCopies(state.mean().size(), (state.max() - state.min()) / (settings.centres() - 1)));
        }
        if (Math.pow(settings.centres(), n) > MAX_KERNELS) {
            throw new UnsuitableException(
                    settings.centres() + " centres on each of " + n + " axes are past the limit of " + MAX_KERNELS
                            + " kernels",
                    "use fewer centres or states");
        }
        kernels = (int) Math.round(Math.pow(settings.centres(), n));
        blocks.forEach(this::requireLearnable);
    }

    private void requireLearnable(Block block) {
        Linearity.requireNoDraws(block, "rkhs");
        List<Expr> outside = new ArrayList<>(List.of(model.time()));
        outside.addAll(Variable.symbols(model.allInputVariables()));
        model.sensors().forEach(sensor -> outside.addAll(Variable.symbols(sensor.inputs())));
        List<Expr> values = new ArrayList<>();
        block.equations().forEach(equation -> values.addAll(equation.value()));
        block.noises().forEach(noise -> noise.spread().covariance().forEach(values::addAll));
        if (model.step().period().isEmpty()
                || !Nodes.dependingOn(outside, values).isEmpty()) {
            throw new UnsuitableException(
                    "rkhs learns functions of the state alone",
                    "give the step a fixed period, and use no input and no t");
        }
        if (block.targets().stream()
                .anyMatch(target ->
                        target.type().equals(Type.ANGLE) || target.type().equals(Type.QUATERNION))) {
            throw new UnsuitableException(
                    "rkhs cannot learn an angle or a quaternion, which no sum of kernels wraps",
                    "read its sine and cosine");
        }
    }

    @Override
    int auxiliarySize() {
        return startOfFit(blocks.size());
    }

    /** The size of the last step's start, of its rows of the joint covariance, and of the mark. */
    private int pastSize() {
        return n + 2 * n * n + 1;
    }

    private int startOfFit(int block) {
        return pastSize()
                + blocks.stream()
                        .limit(block)
                        .mapToInt(earlier -> Fit.size(Variable.size(earlier.targets()), kernels))
                        .sum();
    }

    private static Matrix auxiliary(Tape tape, int start, int rows, int columns) {
        return Matrix.of(tape, rows, columns, (i, j) -> tape.load(Memory.AUXILIARY.at(start + i * columns + j)));
    }

    private static Matrix auxiliarySymmetric(Tape tape, int start, int size) {
        return Matrix.of(
                tape,
                size,
                size,
                (i, j) -> tape.load(Memory.AUXILIARY.at(start + Triangle.index(Math.max(i, j), Math.min(i, j)))));
    }

    private static List<Expr> entries(Matrix matrix) {
        return Lists.of(matrix.rows() * matrix.columns(), i -> matrix.get(i / matrix.columns(), i % matrix.columns()));
    }

    private Fit fit(Tape tape, int block) {
        int m = Variable.size(blocks.get(block).targets());
        int start = startOfFit(block);
        int gram = start + 2 * m * kernels;
        return new Fit(
                auxiliary(tape, start, m, kernels),
                auxiliary(tape, start + m * kernels, m, kernels),
                auxiliarySymmetric(tape, gram, kernels),
                auxiliarySymmetric(tape, gram + Triangle.index(kernels, 0), m),
                tape.load(Memory.AUXILIARY.at(startOfFit(block + 1) - 1)));
    }

    private double centre(int kernel, int axis) {
        int place = kernel;
        for (int i = 0; i < axis; i++) {
            place /= settings.centres();
        }
        return lows.get(axis) + spacings.get(axis) * (place % settings.centres());
    }

    /** φ at each row. A kernel is a product of one factor for each axis, and these are shared. */
    private Matrix features(Matrix points) {
        Graph graph = points.tape().graph();
        List<Expr> x = Lists.symbols(graph, n);
        return points.mapRows(
                x,
                Lists.of(
                        kernels,
                        kernel -> IntStream.range(0, n)
                                .mapToObj(axis -> x.get(axis)
                                        .plus(-centre(kernel, axis))
                                        .times(1 / (settings.width() * spacings.get(axis)))
                                        .squared()
                                        .times(-0.5)
                                        .apply(Op.EXP))
                                .reduce(graph.one(), Expr::times)));
    }

    /** The cubature points of the present state and the one before it, as rows. */
    private Matrix points(List<Expr> mean, Matrix covariance) {
        Matrix factor = covariance.decomposed().factor();
        double radius = Math.sqrt(2.0 * n);
        return Matrix.of(
                covariance.tape(),
                4 * n,
                mean.size(),
                (i, j) -> i / 2 < mean.size()
                        ? mean.get(j).plus(factor.get(j, i / 2).times(i % 2 == 0 ? radius : -radius))
                        : mean.get(j));
    }

    /** E[a bᵀ] over the points, which are the rows. */
    private Matrix meanProduct(Matrix a, Matrix b) {
        return a.transposed().times(b).times(a.tape().graph().constant(0.25 / n));
    }

    private SampleMoments moments(Matrix values) {
        Tape tape = values.tape();
        List<Expr> mean = Lists.of(
                values.columns(), j -> tape.graph().sum(values.column(j)).times(0.25 / n));
        Matrix centred = Matrix.of(
                tape,
                values.rows(),
                values.columns(),
                (i, j) -> values.get(i, j).minus(mean.get(j)));
        return new SampleMoments(mean, meanProduct(centred, centred));
    }

    @Override
    Routine step(RoutineContext context) {
        Tape tape = context.tape();
        Fit dynamics = fit(tape, 0);
        Matrix before = points(context.mean(), context.covariance());
        SampleMoments joint =
                moments(features(before).times(dynamics.weights().transposed()).beside(before));
        Matrix covariance = joint.covariance().block(0, 0, n, n).plus(dynamics.noise());
        List<Expr> past = past(joint, tape.graph().one());
        context.check(Lists.joined(joint.mean(), past), covariance);
        tape.store(Memory.AUXILIARY, 0, past);
        return context.store(joint.mean().subList(0, n), covariance);
    }

    private List<Expr> past(SampleMoments joint, Expr unlearned) {
        return Lists.joined(
                Lists.joined(
                        joint.mean().subList(n, 2 * n),
                        entries(joint.covariance().block(n, 0, n, 2 * n))),
                List.of(unlearned));
    }

    @Override
    Routine update(Reading reading) {
        RoutineContext context = reading.context();
        Tape tape = context.tape();
        Graph graph = tape.graph();
        int block = 1 + model.sensors().indexOf(reading.sensor());
        Fit sensor = fit(tape, block);
        List<Expr> present = reading.present();
        int m = present.size();
        Matrix lower = auxiliary(tape, n, n, 2 * n);
        List<Expr> mean = Lists.joined(context.mean(), auxiliary(tape, 0, n, 1).column(0));
        Matrix prior = points(
                mean,
                context.covariance().beside(lower.columns(0, n).transposed()).above(lower));
        Matrix readings = features(prior.columns(0, n))
                .times(Lists.maskedRows(present, sensor.weights()).transposed());
        SampleMoments joint = moments(prior.beside(readings));
        Matrix noise = Lists.maskedRows(
                        present, Lists.maskedRows(present, sensor.noise()).transposed())
                .plus(Lists.absences(tape, present));
        List<Expr> expected = joint.mean().subList(2 * n, 2 * n + m);
        InnovationReport report =
                InnovationReport.of(reading, expected, joint.covariance().block(2 * n, 2 * n, m, m), noise);
        Manifold twice = new Manifold(Lists.joined(states.variables(), states.variables()));
        SampleMoments given =
                SampleMoments.ofConditioning(twice, mean, joint.covariance(), noise, reading.minus(expected));
        tape.stage("fuse", "Update the present state and the one before it.", given.mean());

        Matrix points = points(given.mean(), given.covariance());
        Matrix now = points.columns(0, n);
        Expr unlearned = tape.load(Memory.AUXILIARY.at(pastSize() - 1));
        List<Expr> dynamics = refitted(fit(tape, 0), features(points.columns(n, 2 * n)), now, unlearned, true)
                .numbers();
        List<Expr> values = Lists.masked(present, reading.values());
        Expr whole = graph.all(present).select(graph.one(), graph.zero());
        List<Expr> own = refitted(
                        sensor,
                        features(now),
                        Matrix.of(tape, 4 * n, m, (i, j) -> values.get(j)),
                        whole,
                        settings.learnsSensors())
                .numbers();
        List<Expr> past = past(given, graph.zero());
        Matrix covariance = given.covariance().block(0, 0, n, n);
        context.check(
                Stream.of(given.mean(), past, dynamics, own)
                        .flatMap(List::stream)
                        .toList(),
                covariance);
        report.storeAndGate(reading);
        tape.store(Memory.AUXILIARY, 0, Lists.joined(past, dynamics));
        tape.store(Memory.AUXILIARY, startOfFit(block), own);
        return context.store(given.mean().subList(0, n), covariance);
    }

    /** The fit with one more pair of features and outputs at the points, if the share is 1. A share of 0 adds nothing. */
    private Fit refitted(Fit fit, Matrix features, Matrix outputs, Expr share, boolean learnsWeights) {
        Matrix cross =
                learnsWeights ? fit.cross().plus(meanProduct(outputs, features).times(share)) : fit.cross();
        Matrix gram =
                learnsWeights ? fit.gram().plus(meanProduct(features, features).times(share)) : fit.gram();
        Matrix weights = learnsWeights ? over(cross, gram) : fit.weights();
        Matrix linearisationError = outputs.minus(features.times(weights.transposed()));
        Expr seen = fit.seen().plus(share);
        Matrix noise = fit.noise()
                .plus(meanProduct(linearisationError, linearisationError)
                        .minus(fit.noise())
                        .times(share.greaterThan(0).select(seen.reciprocal(), share)));
        return new Fit(weights, cross, gram, noise, seen);
    }

    /** B G⁻¹ for G = L D Lᵀ. The second substitution runs backwards, which is forwards on the reversed matrices. */
    private static Matrix over(Matrix b, Matrix gram) {
        Ldl parts = gram.decomposed();
        int last = gram.rows() - 1;
        Matrix reversed = Matrix.of(
                b.tape(),
                gram.rows(),
                gram.rows(),
                (i, j) -> j > i ? b.tape().graph().zero() : parts.lower().get(last - j, last - i));
        return mirrored(mirrored(b.overTransposed(parts.lower()).timesDiagonal(parts.inversePivots()))
                .overTransposed(reversed));
    }

    private static Matrix mirrored(Matrix matrix) {
        return Matrix.of(
                matrix.tape(), matrix.rows(), matrix.columns(), (i, j) -> matrix.get(i, matrix.columns() - 1 - j));
    }

    /** A new estimate has no past. Only the prior also forgets what was learned. */
    @Override
    Routine restart(RoutineContext context, Restart start) {
        Tape tape = context.tape();
        List<Expr> numbers =
                new ArrayList<>(Collections.nCopies(pastSize(), tape.graph().zero()));
        if (start.isPrior()) {
            blocks.forEach(block ->
                    numbers.addAll(nominal(context, block, start.mean()).numbers()));
        }
        context.check(Lists.joined(start.mean(), numbers), start.uncertainty());
        tape.store(Memory.AUXILIARY, 0, numbers);
        return context.store(start.mean(), start.uncertainty());
    }

    /** The weights that give the model's own values at the centres, and its noise at the prior's mean. */
    private Fit nominal(RoutineContext context, Block block, List<Expr> mean) {
        Tape tape = context.tape();
        Graph graph = tape.graph();
        Function<List<Expr>, Conditional> at = state -> Conditional.ofSensor(
                new ParticleLoops(tape, 1, 0), context.bindings(), block, Particle.drawn(tape, states, state));
        Matrix centres = Matrix.of(tape, kernels, n, (kernel, axis) -> graph.constant(centre(kernel, axis)));
        List<List<Expr>> values =
                Lists.of(kernels, kernel -> at.apply(centres.row(kernel)).value());
        Matrix weights = over(
                Matrix.of(
                        tape,
                        values.get(0).size(),
                        kernels,
                        (i, kernel) -> values.get(kernel).get(i)),
                features(centres));
        return new Fit(
                weights,
                weights,
                Matrix.identity(tape, kernels),
                Scatter.ofFactor(at.apply(mean).gain()).covariance(),
                graph.zero());
    }
}
