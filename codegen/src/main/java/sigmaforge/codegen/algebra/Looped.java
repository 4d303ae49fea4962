package sigmaforge.codegen.algebra;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sigmaforge.codegen.program.Kernel;
import sigmaforge.codegen.program.KernelTable;
import sigmaforge.codegen.program.Slot;
import sigmaforge.codegen.program.Statement;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.graph.Nodes;
import sigmaforge.runtime.filter.Kernels;

/** Matrix operations as calls of the runtime's kernels, and as generated loops, over flat arrays. */
final class Looped implements Lowering {
    /** A factor with fewer than one entry in this many is applied row by row, skipping its zeros. */
    private static final int SPARSE = 4;

    @Override
    public Matrix beside(Matrix left, Matrix right) {
        return WorkArrays.sideBySide(List.of(left, right));
    }

    @Override
    public Matrix sum(Matrix a, Matrix b) {
        return call(KernelTable.ADD, List.of(a, b), a.rows, a.columns, a.size());
    }

    @Override
    public Matrix difference(Matrix a, Matrix b) {
        return call(KernelTable.SUBTRACT, List.of(a, b), a.rows, a.columns, a.size());
    }

    @Override
    public Matrix scaledColumns(Matrix a, List<Expr> factors) {
        List<Matrix> operands = List.of(a, Matrix.vector(a.tape, factors));
        return call(KernelTable.SCALE_COLUMNS, operands, a.rows, a.columns, a.rows, a.columns)
                .shaped(a.shape());
    }

    @Override
    public Matrix product(Matrix a, Matrix b) {
        if (isSparse(a)) {
            return timesSparse(b.transposed(), a.transposed()).transposed();
        }
        if (isSparse(b)) {
            return timesSparse(a, b);
        }
        Matrix right = b.transposed();
        int[] sizes = {
            a.rows, b.columns, a.columns, a.shape().side(), right.shape().side()
        };
        return call(KernelTable.MULTIPLY, List.of(a, right), a.rows, b.columns, sizes);
    }

    @Override
    public Matrix symmetricProduct(Matrix a, Matrix b) {
        if (isSparse(a) || isSparse(b)) {
            return product(a, b);
        }
        Matrix right = b.transposed();
        int[] sizes = {a.rows, a.columns, a.shape().side(), right.shape().side()};
        return call(KernelTable.MULTIPLY_LOWER, List.of(a, right), a.rows, a.rows, sizes);
    }

    private static boolean isSparse(Matrix a) {
        return a.terms() * SPARSE < a.size() && a.terms() <= 2000 && a.rows + a.columns <= 2000;
    }

    private Matrix timesSparse(Matrix dense, Matrix sparse) {
        Graph graph = dense.tape.graph();
        List<Expr> row = Stream.generate(() -> graph.symbol("entry"))
                .limit(dense.columns)
                .toList();
        List<Expr> results = IntStream.range(0, sparse.columns)
                .mapToObj(j -> graph.dot(row, sparse.column(j)))
                .toList();
        return mappedRows(dense, row, results);
    }

    @Override
    public Matrix substituted(Matrix b, Matrix unitLower) {
        return call(KernelTable.SUBSTITUTE, List.of(b, unitLower), b.rows, b.columns, b.rows, b.columns);
    }

    @Override
    public Ldl decomposed(Matrix a) {
        return factorise(KernelTable.DECOMPOSE, List.of(a), List.of(a.rows), a.rows);
    }

    @Override
    public Ldl triangularised(Matrix a, List<Expr> weights) {
        List<Matrix> operands = List.of(a, Matrix.vector(a.tape, weights));
        int rows = a.rows + Kernels.SPARE_ROWS;
        return factorise(
                KernelTable.ORTHOGONALISE, operands, List.of(rows * a.columns, a.columns, rows), a.rows, a.columns);
    }

    @Override
    public Conditioned conditioned(Matrix a, List<Expr> noise) {
        Tape tape = a.tape;
        int readings = noise.size();
        Stored gains = WorkArrays.fresh(tape, a.rows, readings);
        Stored variances = WorkArrays.fresh(tape, readings, 1);
        Stored rest = WorkArrays.fresh(tape, a.rows, a.columns);
        Stored weights = WorkArrays.fresh(tape, a.columns, 1);
        Stored scratch = WorkArrays.fresh(tape, a.columns, 2);
        List<Stored> results = List.of(gains, variances, rest, weights, scratch);
        tape.add(WorkArrays.call(
                KernelTable.CONDITION, List.of(a, Matrix.vector(tape, noise)), results, readings, a.rows, a.columns));
        Matrix below = rest.block(readings, 0, a.rows - readings, a.columns);
        return new Conditioned(gains, variances.column(0), below, weights.column(0));
    }

    /** One loop over the rows. What does not change from row to row is computed before it. */
    @Override
    public Matrix mappedRows(Matrix a, List<Expr> variables, List<Expr> results) {
        Tape tape = a.tape;
        Stored source = a instanceof Stored stored ? stored : WorkArrays.contiguous(a);
        Map<Expr, Expr> inLoop = new HashMap<>();
        for (int j = 0; j < variables.size(); j++) {
            Slot slot = new Slot(source.array, source.offset + j * source.columnStride, source.rowStride);
            inLoop.put(variables.get(j), tape.load(slot));
        }
        List<Expr> invariants = invariants(variables, results);
        if (!invariants.isEmpty()) {
            Stored hoisted = WorkArrays.contiguous(Matrix.vector(tape, invariants));
            for (int i = 0; i < invariants.size(); i++) {
                inLoop.put(invariants.get(i), hoisted.get(i, 0));
            }
        }
        Stored mapped = WorkArrays.fresh(tape, a.rows, results.size());
        List<Statement> body = new ArrayList<>();
        for (Expr result : tape.graph().substitute(results, inLoop)) {
            body.add(new Statement.Store(new Slot(mapped.array, body.size(), results.size()), result));
        }
        tape.add(new Statement.Loop(a.rows, body));
        return mapped;
    }

    /** The largest computed numbers under the results that do not depend on the variables. */
    private static List<Expr> invariants(List<Expr> variables, List<Expr> results) {
        Set<Expr> varying = Nodes.dependingOn(variables, results);
        Predicate<Expr> isInvariant =
                node -> !varying.contains(node) && !node.op().isCondition();
        return Nodes.under(results, isInvariant).stream()
                .filter(isInvariant)
                .filter(node -> !node.operands().isEmpty())
                .toList();
    }

    /** A kernel whose one result has so many rows and columns. */
    private static Stored call(Kernel kernel, List<Matrix> operands, int rows, int columns, int... sizes) {
        Stored result = WorkArrays.fresh(operands.get(0).tape, rows, columns);
        result.tape.add(WorkArrays.call(kernel, operands, List.of(result), sizes));
        return result;
    }

    /** A kernel whose results are L, D, and scratch arrays of these sizes. */
    private static Ldl factorise(Kernel kernel, List<Matrix> operands, List<Integer> scratch, int... sizes) {
        Tape tape = operands.get(0).tape;
        int n = operands.get(0).rows;
        Stored lower = WorkArrays.fresh(tape, n, n);
        Stored pivots = WorkArrays.fresh(tape, n, 1);
        List<Stored> results = new ArrayList<>(List.of(lower, pivots));
        scratch.forEach(size -> results.add(WorkArrays.fresh(tape, size, 1)));
        tape.add(WorkArrays.call(kernel, operands, results, sizes));
        return new Ldl(lower.shaped(Shape.LOWER), pivots.column(0));
    }
}
