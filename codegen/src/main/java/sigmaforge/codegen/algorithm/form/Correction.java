package sigmaforge.codegen.algorithm.form;

import java.util.List;
import sigmaforge.codegen.algebra.Ldl;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.modeldsl.graph.Expr;

/**
 * The result of an update.
 *
 * @param meanCorrection the error by which the mean moves
 * @param nis the normalised innovation squared
 * @param solvable the condition that the form could compute the update
 */
public record Correction(List<Expr> meanCorrection, Uncertainty posterior, Expr nis, Expr solvable) {
    /** From the innovation covariance L D Lᵀ, and the innovation times L⁻¹. */
    Correction(List<Expr> meanCorrection, Uncertainty posterior, Ldl innovationCovariance, Matrix decorrelated) {
        this(
                meanCorrection,
                posterior,
                decorrelated
                        .tape()
                        .graph()
                        .dot(
                                decorrelated.column(0),
                                decorrelated
                                        .transposed()
                                        .timesDiagonal(innovationCovariance.inversePivots())
                                        .row(0)),
                innovationCovariance.isPositiveDefinite());
    }

    /** The same, with the posterior covariance times a factor. */
    public Correction widened(Expr factor) {
        return new Correction(meanCorrection, posterior.scaled(factor), nis, solvable);
    }
}
