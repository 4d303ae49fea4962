package sigmaforge.codegen.algorithm.rule.axial;

import java.util.ArrayList;
import java.util.List;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import sigmaforge.codegen.algorithm.rule.Point;
import sigmaforge.codegen.algorithm.rule.PointSet;
import sigmaforge.codegen.algorithm.rule.Profile;
import sigmaforge.codegen.algorithm.rule.Rule;
import sigmaforge.codegen.algorithm.rule.UnsuitableException;

/**
 * On each axis, the L equally weighted points with unit variance that best fit the normal distribution function (Huber
 * and Hanebeck 2008). Means weigh all M points by 1/M and covariances by 1/L, so with two or more axes the mean of a
 * quadratic is not exact.
 *
 * @param count L
 * @param fourthMoment whether the points also have the normal distribution's fourth moment
 */
public record AxisSamples(int count, boolean fourthMoment) implements Rule {
    private static final NormalDistribution NORMAL = new NormalDistribution();
    private static final int NEWTON_STEPS = 12;

    /** The fourth moment is raised in this many stages, so that Newton's method always starts near its root. */
    private static final int STAGES = 20;

    public AxisSamples {
        if (fourthMoment && count < 7) {
            throw new UnsuitableException(
                    "with fourth_moment=true, 'points' must be 7 or more",
                    "fewer points of equal weight cannot have a fourth moment of 3; write points=7");
        }
    }

    @Override
    public Profile profile() {
        return Profile.of(count / 2 * 2 + (count % 2 == 0 ? "n" : "n + 1"), this::size)
                .degree(n -> n > 1 ? 1 : fourthMoment ? 5 : 3)
                .positive();
    }

    private int size(int dimension) {
        return count / 2 * 2 * dimension + count % 2;
    }

    @Override
    public PointSet points(int dimension) {
        List<Point> points = new ArrayList<>();
        if (count % 2 == 1) {
            points.add(Point.centre(dimension, 0));
        }
        for (double negative : negativePoints()) {
            points.addAll(PointSet.onAxes(dimension, -negative, 0));
        }
        return new PointSet(
                dimension,
                points.stream()
                        .map(point -> new Point(point.at(), 1.0 / size(dimension), 1.0 / count))
                        .toList());
    }

    private double[] negativePoints() {
        int half = count / 2;
        RealVector root = new ArrayRealVector(half + 1);
        for (int i = 0; i < half; i++) {
            root.setEntry(i, NORMAL.inverseCumulativeProbability(level(i)));
        }
        root = solved(root, 1);
        if (fourthMoment) {
            RealVector squares = root.getSubVector(0, half).map(m -> m * m);
            double start = 2 * squares.dotProduct(squares) / count;
            root = root.append(0);
            for (int stage = STAGES - 1; stage >= 0; stage--) {
                root = solved(root, 1, 3 - (3 - start) * stage / STAGES);
            }
        }
        return root.getSubVector(0, half).toArray();
    }

    /**
     * Newton's method on Φ(mᵢ) - pᵢ + λ₁ mᵢ + λ₂ mᵢ³ = 0, under the constraints of the even moments.
     *
     * @param start the negative points, and then a multiplier for each moment
     */
    private RealVector solved(RealVector start, double... evenMoments) {
        int half = count / 2;
        int size = start.getDimension();
        RealVector root = start;
        for (int step = 0; step < NEWTON_STEPS; step++) {
            RealVector residual = new ArrayRealVector(size);
            RealMatrix jacobian = MatrixUtils.createRealMatrix(size, size);
            for (int i = 0; i < half; i++) {
                double m = root.getEntry(i);
                residual.setEntry(i, NORMAL.cumulativeProbability(m) - level(i));
                jacobian.setEntry(i, i, NORMAL.density(m));
                double even = 1;
                for (int k = 0; k < evenMoments.length; k++) {
                    double multiplier = root.getEntry(half + k);
                    residual.addToEntry(i, multiplier * even * m);
                    jacobian.addToEntry(i, i, multiplier * (2 * k + 1) * even);
                    jacobian.setEntry(i, half + k, even * m);
                    residual.addToEntry(half + k, even * m * m - evenMoments[k] * count / (2 * half));
                    jacobian.setEntry(half + k, i, (2 * k + 2) * even * m);
                    even *= m * m;
                }
            }
            root = root.subtract(new LUDecomposition(jacobian).getSolver().solve(residual));
        }
        return root;
    }

    private double level(int point) {
        return (point + 0.5) / count;
    }
}
