package sigmaforge.codegen.algorithm.rule.sampled;

import java.util.Optional;
import org.hipparchus.exception.MathIllegalArgumentException;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/** Gives a sample the unit covariance. */
final class MomentMatching {
    /** A smaller pivot of the covariance means that the points lie in a plane, or nearly so. */
    private static final double MIN_PIVOT = 1e-9;

    private MomentMatching() {}

    /** The rows times L⁻ᵀ, where L Lᵀ is the weighted sum of their squares; none if that is singular. */
    static Optional<RealMatrix> of(RealMatrix rows, double weight) {
        // The second pass removes the rounding error that a poorly conditioned first one leaves.
        return once(rows, weight).flatMap(rough -> once(rough, weight));
    }

    private static Optional<RealMatrix> once(RealMatrix rows, double weight) {
        RealMatrix lower;
        try {
            lower = new CholeskyDecomposition(rows.transposeMultiply(rows).scalarMultiply(weight), 1e-12, MIN_PIVOT)
                    .getL();
        } catch (MathIllegalArgumentException singular) {
            return Optional.empty();
        }
        RealMatrix white = rows.copy();
        for (int i = 0; i < rows.getRowDimension(); i++) {
            RealVector row = rows.getRowVector(i);
            MatrixUtils.solveLowerTriangularSystem(lower, row);
            white.setRowVector(i, row);
        }
        return Optional.of(white);
    }
}
