package sigmaforge.codegen.algebra;

import java.util.List;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;

/**
 * A symmetric matrix as L D Lᵀ. Square roots and most divisions are then off the critical path.
 *
 * @param lower unit lower-triangular; below a zero pivot its column is zero
 * @param pivots the diagonal of D, never negative
 */
public record Ldl(Matrix lower, List<Expr> pivots) {
    /** The reciprocal of a pivot, or 0 for a direction with no variance. */
    static Expr pseudoInverse(Expr pivot) {
        return pivot.greaterThan(Double.MIN_NORMAL)
                .select(pivot.reciprocal(), pivot.graph().zero());
    }

    /** The value, or 0 where rounding has made it negative. NaN stays NaN. */
    public static Expr notNegative(Expr value) {
        return value.lessThan(0).select(value.graph().zero(), value);
    }

    public List<Expr> inversePivots() {
        return pivots.stream().map(Ldl::pseudoInverse).toList();
    }

    /** The lower Cholesky factor, L √D. */
    public Matrix factor() {
        return lower.timesDiagonal(roots());
    }

    public List<Expr> roots() {
        return pivots.stream().map(Expr::sqrt).toList();
    }

    public List<Expr> inverseRoots() {
        return pivots.stream()
                .map(pivot -> pseudoInverse(pivot).times(pivot.sqrt()))
                .toList();
    }

    /** The condition that no pivot is zero. A NaN passes, to be reported as what it is by a later check. */
    public Expr isPositiveDefinite() {
        Graph graph = lower.tape().graph();
        Expr floor = graph.constant(Double.MIN_NORMAL);
        return graph.all(pivots.stream().map(pivot -> pivot.atMost(floor).not()).toList());
    }

    /** L⁻¹ times each column v. If v has this covariance, the result's components are uncorrelated. */
    public Matrix decorrelated(Matrix vector) {
        return vector.transposed().overTransposed(lower).transposed();
    }

    /** The matrix's pseudo-inverse times these columns. */
    public Matrix solved(Matrix columns) {
        Matrix inverse = Matrix.identity(lower.tape(), lower.rows()).overTransposed(lower);
        return inverse.timesDiagonal(inversePivots()).times(decorrelated(columns));
    }

    /** The decomposition of a diagonal block, given the rows before it. */
    public Ldl block(int from, int size) {
        return new Ldl(lower.block(from, from, size, size), pivots.subList(from, from + size));
    }
}
