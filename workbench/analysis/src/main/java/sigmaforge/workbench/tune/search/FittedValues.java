package sigmaforge.workbench.tune.search;

import java.util.List;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/**
 * Values for the unknowns, and how well they are known.
 *
 * @param standardErrors infinite for an unknown that the logs do not identify
 * @param correlations NaN where either unknown has no finite standard error of its own
 * @param unidentified those of the warnings that name an unknown which the logs do not identify
 */
public record FittedValues(
        RealVector point,
        RealVector standardErrors,
        RealMatrix correlations,
        List<String> warnings,
        List<String> unidentified) {
    public FittedValues(double[] values, double[] sds, RealMatrix correlations, List<String> warnings) {
        this(new ArrayRealVector(values), new ArrayRealVector(sds), correlations, warnings, List.of());
    }

    public double[] values() {
        return point.toArray();
    }

    public double[] sds() {
        return standardErrors.toArray();
    }

    static RealMatrix correlations(RealMatrix covariance) {
        RealMatrix correlations = covariance.copy();
        for (int i = 0; i < covariance.getRowDimension(); i++) {
            for (int j = 0; j < covariance.getRowDimension(); j++) {
                correlations.multiplyEntry(i, j, 1 / Math.sqrt(covariance.getEntry(i, i) * covariance.getEntry(j, j)));
            }
        }
        return correlations;
    }
}
