package sigmaforge.codegen.algebra;

import java.util.List;
import java.util.stream.IntStream;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Nodes;

/** A way to turn matrix operations into code, and the choice between the two ways. */
sealed interface Lowering permits StraightLine, Looped {
    Lowering STRAIGHT_LINE = new StraightLine();
    Lowering LOOPED = new Looped();

    /** The most entries of an array that are taken out one by one. */
    int FEW = 64;

    Matrix beside(Matrix left, Matrix right);

    Matrix sum(Matrix a, Matrix b);

    Matrix difference(Matrix a, Matrix b);

    Matrix scaledColumns(Matrix a, List<Expr> factors);

    Matrix product(Matrix a, Matrix b);

    Matrix symmetricProduct(Matrix a, Matrix b);

    Matrix substituted(Matrix b, Matrix unitLower);

    Ldl decomposed(Matrix a);

    Ldl triangularised(Matrix a, List<Expr> weights);

    Conditioned conditioned(Matrix readingsOverFactor, List<Expr> noise);

    Matrix mappedRows(Matrix a, List<Expr> variables, List<Expr> results);

    /** For work that is done entry by entry: what is in a large array stays in arrays. */
    static Lowering ofEntries(Matrix a, Matrix b) {
        return isLargeArray(a) || isLargeArray(b) ? LOOPED : STRAIGHT_LINE;
    }

    static Lowering ofProduct(Matrix a, Matrix b, int saving) {
        Matrix columnsOfA = a.transposed();
        long cost = 0;
        for (int k = 0; k < b.rows; k++) {
            cost += (long) columnsOfA.terms(k) * b.terms(k);
        }
        return byCost(cost / saving, a, b);
    }

    static Lowering ofSubstitution(Matrix b, Matrix unitLower) {
        return byCost(b.rows * (unitLower.terms() - unitLower.rows), b, unitLower);
    }

    static Lowering ofDecomposition(Matrix a) {
        long coupled = IntStream.range(0, a.rows).filter(i -> a.terms(i) > 1).count();
        return byCost(coupled * coupled * coupled / 6, a, a);
    }

    static Lowering ofFactoring(Matrix a, int columns) {
        long coupled = IntStream.range(0, columns).filter(i -> a.terms(i) > 1).count();
        Matrix leading = a.columns(0, columns);
        return byCost(coupled * coupled * (3L * (a.rows - columns) + coupled) / 6, leading, leading);
    }

    static Lowering ofTriangularisation(Matrix a) {
        // Each row is projected on those before it, which fill in about halfway to dense.
        return byCost(a.rows * (a.terms() + a.size()) / 4, a, a);
    }

    static Lowering ofConditioning(Matrix factor, Matrix jacobian) {
        return byCost(jacobian.rows * (2 * factor.terms() + jacobian.size()), factor, jacobian);
    }

    static Lowering ofMapping(Matrix a, List<Expr> variables, List<Expr> results) {
        long cost = (long) a.rows * Nodes.dependingOn(variables, results).size() / 2;
        return cost <= a.tape.straightLineLimit() ? STRAIGHT_LINE : LOOPED;
    }

    /** Constants fold to no code at all. An operand that is in an array already tips the balance to loops. */
    private static Lowering byCost(long multiplications, Matrix a, Matrix b) {
        int limit = a.tape.straightLineLimit() / (isLargeArray(a) || isLargeArray(b) ? 8 : 1);
        return multiplications <= limit || (a.isConstant() && b.isConstant()) ? STRAIGHT_LINE : LOOPED;
    }

    private static boolean isLargeArray(Matrix a) {
        return a instanceof Stored && a.size() > FEW;
    }
}
