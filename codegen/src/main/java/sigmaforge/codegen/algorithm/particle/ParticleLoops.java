package sigmaforge.codegen.algorithm.particle;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Triangle;
import sigmaforge.codegen.algorithm.filter.Design;
import sigmaforge.codegen.program.Buffer;
import sigmaforge.codegen.program.ConstantTable;
import sigmaforge.codegen.program.Kernel;
import sigmaforge.codegen.program.KernelTable;
import sigmaforge.codegen.program.Memory;
import sigmaforge.codegen.program.Slot;
import sigmaforge.codegen.program.Statement;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.graph.Nodes;
import sigmaforge.runtime.Status;

/**
 * The loops of one routine over the particles. An expression that holds a load from a column stands for its value at each
 * point, and becomes a loop when it is stored or averaged.
 */
final class ParticleLoops {
    /** A weighted mean, and the covariance about it. */
    record WeightedMoments(List<Expr> mean, Matrix covariance) {}

    /** A result, with the condition on each point that it is valid there. */
    record Checked<T>(T result, Expr valid) {}

    private final Tape tape;
    private final Graph graph;
    private final int count;
    private final int generator;
    private final Set<Expr> columnLoads = new HashSet<>();

    /** What an earlier loop has stored, and so later ones need not compute. */
    private final Map<Expr, Expr> stored = new HashMap<>();

    /** Where draws find the generator: in the auxiliary state or, when it starts anew, in a table. */
    private Buffer generatorArray = Memory.AUXILIARY;

    private OptionalInt newSeed = OptionalInt.empty();
    private int batches;

    /** The generator is at this index of the auxiliary state. */
    ParticleLoops(Tape tape, int count, int generator) {
        this.tape = tape;
        this.count = count;
        this.generator = generator;
        graph = tape.graph();
    }

    Tape tape() {
        return tape;
    }

    List<Expr> columns(Buffer array, int first, int width) {
        List<Expr> loads = IntStream.range(first, first + width)
                .mapToObj(column -> tape.load(new Slot(array, column * count, 1)))
                .toList();
        columnLoads.addAll(loads);
        return loads;
    }

    Buffer array(int size) {
        return tape.work(size);
    }

    /** Runs algebra on one point. A check that is the same for all points refuses the routine, as it would anywhere. */
    <T> Checked<T> atEachPoint(Supplier<T> algebra) {
        List<Statement.Require> checks = new ArrayList<>();
        T result = tape.writtenOut(algebra, checks::add);
        List<Expr> conditions = new ArrayList<>();
        for (Statement.Require check : checks) {
            if (varies(check.condition())) {
                conditions.add(check.condition());
            } else {
                tape.add(check);
            }
        }
        return new Checked<>(result, graph.all(conditions));
    }

    boolean varies(Expr value) {
        return !Nodes.dependingOn(columnLoads, List.of(value)).isEmpty();
    }

    /** One loop, which gives each value a column of a new array. What is the same at all points is computed before it. */
    Buffer store(List<Expr> values) {
        Set<Expr> varying = Nodes.dependingOn(columnLoads, values);
        Predicate<Expr> isInvariant =
                node -> !varying.contains(node) && !node.op().isCondition();
        List<Expr> invariants = Nodes.under(values, isInvariant.or(stored::containsKey)).stream()
                .filter(node -> isInvariant.test(node) && !node.operands().isEmpty())
                .toList();
        Map<Expr, Expr> inLoop = new HashMap<>(stored);
        if (!invariants.isEmpty()) {
            Buffer hoisted = array(invariants.size());
            tape.store(hoisted, 0, invariants);
            IntStream.range(0, invariants.size()).forEach(i -> inLoop.put(invariants.get(i), tape.load(hoisted.at(i))));
        }
        Buffer array = array(values.size() * count);
        List<Statement> body = new ArrayList<>();
        for (Expr value : graph.substitute(values, inLoop)) {
            body.add(new Statement.Store(new Slot(array, body.size() * count, 1), value));
        }
        tape.add(new Statement.Loop(count, body));
        List<Expr> loads = columns(array, 0, values.size());
        for (int i = 0; i < values.size(); i++) {
            Expr value = values.get(i);
            if (varying.contains(value)
                    && !value.operands().isEmpty()
                    && !value.op().isCondition()) {
                stored.put(value, loads.get(i));
            }
        }
        return array;
    }

    /** The same values, computed now in one loop. */
    List<Expr> computed(List<Expr> values) {
        return columns(store(values), 0, values.size());
    }

    /** The weights may have any sum. */
    List<Expr> mean(Expr weight, List<Expr> values) {
        List<Expr> varying = values.stream().distinct().filter(this::varies).toList();
        if (varying.isEmpty()) {
            return values;
        }
        Buffer means = array(varying.size());
        tape.add(KernelTable.MEANS.call(List.of(weighted(weight, varying)), List.of(means), varying.size(), count));
        return values.stream()
                .map(value -> varying.contains(value) ? tape.load(means.at(varying.indexOf(value))) : value)
                .toList();
    }

    /** The mean of a symmetric matrix, from its lower triangle. */
    Matrix mean(Expr weight, Matrix symmetric) {
        List<Expr> means = mean(weight, Lists.lowerTriangle(symmetric));
        int n = symmetric.rows();
        return Matrix.of(tape, n, n, (i, j) -> means.get(Triangle.index(Math.max(i, j), Math.min(i, j))));
    }

    WeightedMoments moments(Expr weight, List<Expr> values) {
        int width = values.size();
        Buffer means = array(width);
        Buffer covariance = array(width * width);
        List<Buffer> results = List.of(means, covariance, new Buffer.Shared("centred", (width + 1) * count));
        tape.add(KernelTable.MOMENTS.call(List.of(weighted(weight, values)), results, width, count));
        return new WeightedMoments(
                Matrix.in(tape, means, width, 1).column(0), Matrix.in(tape, covariance, width, width));
    }

    private Buffer weighted(Expr weight, List<Expr> values) {
        return store(Lists.joined(List.of(weight), values));
    }

    /**
     * Weights from their logarithms: an array with a column of them, at a sum of 1, and one of their logarithms. The
     * routine is refused with this status if none is left.
     */
    Buffer normalised(Expr logWeight, Status vanished) {
        Buffer weights = array(2 * count);
        Buffer total = array(1);
        List<Buffer> logs = List.of(store(List.of(logWeight)));
        tape.add(KernelTable.NORMALISE.call(logs, List.of(weights, total), count));
        tape.require(tape.load(total.at(0)).greaterThan(0), vanished);
        return weights;
    }

    /** Each point's ancestor and, after them, whether the particles were resampled. The weights start their array. */
    Buffer ancestors(Design.Particles.Resampler scheme, Buffer weights, double threshold) {
        Buffer ancestors = array(count + 1);
        Buffer minEffective = new Buffer.Constant(new ConstantTable(new double[] {threshold * count}));
        Kernel kernel =
                switch (scheme) {
                    case SYSTEMATIC -> KernelTable.SYSTEMATIC;
                    case STRATIFIED -> KernelTable.STRATIFIED;
                    case MULTINOMIAL -> KernelTable.MULTINOMIAL;
                };
        draw(kernel, List.of(generatorArray, weights, minEffective), ancestors, count);
        return ancestors;
    }

    /** Some columns of an array, as each point inherits them. */
    List<Expr> inherited(Buffer array, int first, int width, Buffer ancestors) {
        Buffer inherited = array(width * count);
        tape.add(KernelTable.GATHER.call(List.of(array, ancestors), List.of(inherited), first, width, count));
        return columns(inherited, 0, width);
    }

    /** So many independent draws from N(0, 1) at each point. */
    List<Expr> normals(int width) {
        return draws(KernelTable.NORMAL, width);
    }

    List<Expr> uniforms(int width) {
        return draws(KernelTable.UNIFORM, width);
    }

    private List<Expr> draws(Kernel kernel, int width) {
        if (width == 0) {
            return List.of();
        }
        Buffer draws = array(width * count);
        draw(kernel, List.of(generatorArray), draws, width * count);
        return columns(draws, 0, width);
    }

    /** A draw for each argument, from the distribution of this kernel. */
    List<Expr> variates(Kernel kernel, List<Expr> arguments) {
        Buffer draws = array(arguments.size() * count);
        draw(kernel, List.of(generatorArray, store(arguments)), draws, arguments.size() * count);
        return columns(draws, 0, arguments.size());
    }

    private void draw(Kernel kernel, List<Buffer> reads, Buffer result, int size) {
        int at = newSeed.isPresent() ? 0 : generator;
        tape.add(kernel.call(reads, List.of(result), at, batches++, size));
    }

    /** Copies the first columns of an array into the auxiliary state. */
    void storeAuxiliary(Buffer array, int width, int firstAuxiliary) {
        tape.add(KernelTable.copy(array.from(0), Memory.AUXILIARY.from(firstAuxiliary * count), width * count));
    }

    /** Lets this routine draw from a new generator, which replaces the filter's if the routine succeeds. */
    void seed(int seed) {
        newSeed = OptionalInt.of(seed);
        generatorArray = new Buffer.Constant(new ConstantTable(new double[] {seed, 0}));
    }

    /** Moves the generator past the batches that this routine drew. */
    void advanceGenerator() {
        Slot spent = Memory.AUXILIARY.at(generator + 1);
        newSeed.ifPresent(seed -> tape.store(Memory.AUXILIARY.at(generator), graph.constant(seed)));
        tape.store(spent, (newSeed.isPresent() ? graph.zero() : tape.load(spent)).plus(batches));
    }
}
