package sigmaforge.testing.textbook;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/** The methods that a fixed set of points does not express. */
final class OtherTransforms {
    /** A ray from the mean is sampled this far each way, at this many places, to find its Taylor series. */
    private static final double REACH = 0.15;

    private static final int SAMPLES = 13;

    private OtherTransforms() {}

    /** Liu, Wörgötter and Markelić. The mean and the cross-covariance are the unscented rule's. */
    static TextbookTransform centralDifferences() {
        double h = Math.sqrt(3);
        TextbookTransform unscented = TextbookTransform.sampled(
                n -> TextbookRule.unscented(1, 0, 3 - n).points(n));
        return function -> {
            RealMatrix factor = Dense.cholesky(function.offsetCovariance());
            int n = factor.getRowDimension();
            TextbookTransform.Moments means = unscented.of(function);
            RealMatrix covariance =
                    function.addedCovariance(new ArrayRealVector(n)).scalarMultiply(1 - n / (h * h));
            for (int i = 0; i < n; i++) {
                RealVector step = factor.getColumnVector(i).mapMultiply(h);
                RealVector plus = function.errorAt(step);
                RealVector minus = function.errorAt(step.mapMultiply(-1));
                RealVector a = plus.subtract(minus).mapDivide(2 * h);
                RealVector b = plus.add(minus).mapMultiply(Math.sqrt(h * h - 1) / (2 * h * h));
                covariance = covariance
                        .add(a.outerProduct(a))
                        .add(b.outerProduct(b))
                        .add(function.addedCovariance(step)
                                .add(function.addedCovariance(step.mapMultiply(-1)))
                                .scalarMultiply(1 / (2 * h * h)));
            }
            return new TextbookTransform.Moments(means.centre(), means.meanOffset(), covariance, means.cross());
        };
    }

    /** Radhakrishnan et al., with a floor under the alignments. */
    static TextbookTransform aligned(double m, double b, double floor) {
        return function -> {
            RealMatrix p = function.offsetCovariance();
            int n = p.getRowDimension();
            RealVector origin = function.origin();
            RealVector x = origin.map(value -> Double.isNaN(value) ? 0 : value);
            RealVector alpha = new ArrayRealVector(n, 1);
            for (int i = 0; i < n && x.getNorm() > 0; i++) {
                RealVector column = p.getColumnVector(i);
                if (!Double.isNaN(origin.getEntry(i))) {
                    alpha.setEntry(i, column.getNorm() == 0 ? floor : Math.max(floor, Math.abs(x.cosine(column))));
                }
            }
            double psi = alpha.getL1Norm() / 2 + m * alpha.getMaxValue() / 4 + b;
            double centre = 1 - alpha.getL1Norm() / (2 * psi);
            List<TextbookRule.Point> points =
                    new ArrayList<>(List.of(new TextbookRule.Point(new ArrayRealVector(n), centre, centre)));
            for (int i = 0; i < 4 * n; i++) {
                double share = (i % 4 < 2 ? m : 1 - m) * alpha.getEntry(i / 4);
                RealVector position = new ArrayRealVector(n);
                position.setEntry(i / 4, (i % 2 == 0 ? 1 : -1) * Math.sqrt(psi / share));
                points.add(new TextbookRule.Point(position, share / (4 * psi), share / (4 * psi)));
            }
            return TextbookTransform.sampled(dimension -> points).of(function);
        };
    }

    /**
     * The moments of the Taylor polynomial, by a rule that is exact for its square. The polynomial's value at a point is
     * found with no derivatives, by interpolating along the ray to it. The gain of any noise must be constant.
     */
    static TextbookTransform taylor(int order, TextbookRule exact) {
        double[] nodes = IntStream.range(0, SAMPLES)
                .mapToDouble(i -> Math.cos(Math.PI * (i + 0.5) / SAMPLES))
                .toArray();
        RealMatrix powers = MatrixUtils.createRealMatrix(SAMPLES, SAMPLES);
        RealVector truncation = new ArrayRealVector(SAMPLES);
        for (int k = 0; k < SAMPLES; k++) {
            int power = k;
            powers.setRowVector(k, new ArrayRealVector(nodes).map(node -> Math.pow(node, power)));
            truncation.setEntry(k, k <= order ? Math.pow(REACH, -k) : 0);
        }
        RealVector weights = new LUDecomposition(powers).getSolver().solve(truncation);
        return function -> {
            RealMatrix factor = Dense.cholesky(function.offsetCovariance());
            RealVector zero = new ArrayRealVector(factor.getRowDimension());
            RealMatrix squares = function.addedCovariance(zero);
            RealVector meanOffset = new ArrayRealVector(squares.getRowDimension());
            RealMatrix cross = zero.outerProduct(meanOffset);
            for (TextbookRule.Point point : exact.points(zero.getDimension())) {
                RealVector offset = factor.operate(point.position());
                RealVector value = new ArrayRealVector(meanOffset.getDimension());
                for (int i = 0; i < SAMPLES; i++) {
                    value = value.combine(
                            1, weights.getEntry(i), deviation(function, offset.mapMultiply(REACH * nodes[i])));
                }
                meanOffset = meanOffset.combine(1, point.weight(), value);
                squares = squares.add(value.outerProduct(value).scalarMultiply(point.weight()));
                cross = cross.add(offset.outerProduct(value).scalarMultiply(point.weight()));
            }
            return new TextbookTransform.Moments(
                    function.at(zero), meanOffset, squares.subtract(meanOffset.outerProduct(meanOffset)), cross);
        };
    }

    private static RealVector deviation(TextbookFunction function, RealVector offset) {
        return function.outputManifold().minus(function.at(offset), function.at(offset.mapMultiply(0)));
    }
}
