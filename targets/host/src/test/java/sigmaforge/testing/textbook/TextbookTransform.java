package sigmaforge.testing.textbook;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/** A way to take a Gaussian through a function (Särkkä and Svensson 2023, chapters 7 and 8). */
interface TextbookTransform {
    /**
     * The output's moments, as errors about its value at the mean.
     *
     * @param cross the covariance of the offset with the output
     */
    record Moments(double[] centre, RealVector meanOffset, RealMatrix covariance, RealMatrix cross) {}

    Moments of(TextbookFunction function);

    static Moments linearised(TextbookFunction function) {
        RealMatrix prior = function.offsetCovariance();
        RealMatrix jacobian = function.jacobian();
        RealVector zero = new ArrayRealVector(prior.getRowDimension());
        return new Moments(
                function.at(zero),
                new ArrayRealVector(jacobian.getRowDimension()),
                Dense.through(jacobian, prior).add(function.addedCovariance(zero)),
                prior.multiplyTransposed(jacobian));
    }

    static TextbookTransform sampled(TextbookRule rule) {
        Map<Integer, List<TextbookRule.Point>> bySize = new HashMap<>();
        return function -> {
            RealMatrix factor = Dense.cholesky(function.offsetCovariance());
            TextbookManifold manifold = function.outputManifold();
            RealVector zero = new ArrayRealVector(factor.getRowDimension());
            double[] centre = function.at(zero);
            TextbookRule.Point[] points =
                    bySize.computeIfAbsent(zero.getDimension(), rule::points).toArray(TextbookRule.Point[]::new);
            RealMatrix offsets = MatrixUtils.createRealMatrix(zero.getDimension(), points.length);
            RealMatrix errors = MatrixUtils.createRealMatrix(manifold.errorSize(), points.length);
            RealVector meanOffset = new ArrayRealVector(manifold.errorSize());
            RealMatrix added = function.addedCovariance(zero).scalarMultiply(function.hasNoiseGain() ? 0 : 1);
            for (int j = 0; j < points.length; j++) {
                RealVector offset = factor.operate(points[j].position());
                offsets.setColumnVector(j, offset);
                errors.setColumnVector(j, function.errorAt(offset));
                meanOffset = meanOffset.add(errors.getColumnVector(j).mapMultiply(points[j].weight()));
                if (function.hasNoiseGain()) {
                    added = added.add(
                            function.addedCovariance(function.placed(offset)).scalarMultiply(points[j].weight()));
                }
            }
            RealMatrix weighted = errors.copy();
            for (int j = 0; j < points.length; j++) {
                errors.setColumnVector(j, errors.getColumnVector(j).subtract(meanOffset));
                weighted.setColumnVector(j, errors.getColumnVector(j).mapMultiply(points[j].covarianceWeight()));
            }
            RealMatrix covariance =
                    Dense.symmetric(errors.multiplyTransposed(weighted)).add(added);
            return new Moments(centre, meanOffset, covariance, offsets.multiplyTransposed(weighted));
        };
    }
}
