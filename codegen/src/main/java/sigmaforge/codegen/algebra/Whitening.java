package sigmaforge.codegen.algebra;

import java.util.List;
import sigmaforge.modeldsl.graph.Expr;

/**
 * Solves δ = S z for z, for a lower-triangular S = L diag(roots). Where S has a column of zeros, that
 * component of z is 0.
 */
public record Whitening(Matrix unitLower, List<Expr> inverseRoots) {
    /** For a factor's leading columns, of which only the square at the top matters. */
    public static Whitening of(Matrix factor) {
        int k = factor.columns;
        Matrix square = factor.block(0, 0, k, k);
        List<Expr> inverseRoots =
                square.diagonal().stream().map(Ldl::pseudoInverse).toList();
        Matrix unitLower = Matrix.of(
                factor.tape,
                k,
                k,
                (i, j) -> j < i
                        ? square.get(i, j).times(inverseRoots.get(j))
                        : factor.tape.graph().constant(i == j ? 1 : 0));
        return new Whitening(unitLower, inverseRoots);
    }

    /** S⁻¹ times the columns. */
    public Matrix applied(Matrix columns) {
        return columns.transposed()
                .overTransposed(unitLower)
                .timesDiagonal(inverseRoots)
                .transposed();
    }

    /** S⁻¹. */
    public Matrix inverse() {
        return applied(Matrix.identity(unitLower.tape, unitLower.rows));
    }
}
