package sigmaforge.workbench.tune.objective;

import java.util.List;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/**
 * An objective's value with its derivatives. It is infinite where the filter cannot run.
 *
 * @param curvature stands in for the Hessian: it is never indefinite, and its expectation is Fisher's information
 * @param batches the parts of the gradient that come from successive stretches of the recordings
 */
public record ObjectiveValue(double value, RealVector gradient, RealMatrix curvature, List<RealVector> batches) {
    public static ObjectiveValue infinite(int size) {
        return new ObjectiveValue(
                Double.POSITIVE_INFINITY,
                new ArrayRealVector(size),
                MatrixUtils.createRealMatrix(size, size),
                List.of());
    }

    public ObjectiveValue withValue(double other) {
        return new ObjectiveValue(other, gradient, curvature, batches);
    }

    public boolean isFinite() {
        return Double.isFinite(value + gradient.getL1Norm() + curvature.getTrace());
    }
}
