package sigmaforge.testing.textbook;

import java.util.Arrays;
import org.hipparchus.linear.EigenDecompositionSymmetric;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/** A change to the plain filter. Each hook does nothing unless a modifier overrides it. */
interface TextbookModifier {
    /** A form such as {@code sqrt} is the same filter in exact arithmetic. */
    TextbookModifier NONE = new TextbookModifier() {};

    TextbookModifier AUGMENTED = new TextbookModifier() {
        @Override
        public boolean appendsAllNoise() {
            return true;
        }
    };

    default boolean appendsAllNoise() {
        return false;
    }

    default Gaussian afterPrediction(Gaussian predicted) {
        return predicted;
    }

    /** P becomes (P⁻¹ - 2μI)⁻¹ = (I - 2μP)⁻¹ P, where that is a covariance. */
    static TextbookModifier risk(double mu) {
        return new TextbookModifier() {
            @Override
            public Gaussian afterPrediction(Gaussian predicted) {
                RealMatrix p = predicted.covariance();
                if (Arrays.stream(new EigenDecompositionSymmetric(p).getEigenvalues())
                        .anyMatch(value -> 2 * mu * value >= 1)) {
                    return predicted;
                }
                RealMatrix rest = MatrixUtils.createRealIdentityMatrix(p.getRowDimension())
                        .subtract(p.scalarMultiply(2 * mu));
                return new Gaussian(
                        predicted.mean(),
                        Dense.symmetric(MatrixUtils.inverse(rest).multiply(p)));
            }
        };
    }
}
