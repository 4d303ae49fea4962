package sigmaforge.codegen.algorithm.rule.spherical;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import sigmaforge.codegen.algorithm.rule.Point;
import sigmaforge.codegen.algorithm.rule.PointSet;
import sigmaforge.codegen.algorithm.rule.Profile;
import sigmaforge.codegen.algorithm.rule.Rule;
import sigmaforge.codegen.algorithm.rule.UnsuitableException;

/**
 * The rules of degree 5 that have the centre, one radius on the axes and one on their pairs (Orive et al. 2020, equation
 * 3.4). McNamee and Stenger's rule has λ = 1, Stroud and Secrest's has λ² = 1/2, and FVI has λ = 1/2.
 */
public record LambdaFamily(IntToDoubleFunction squaredLambda, int minDimension, int maxDimension) implements Rule {

    public static LambdaFamily ofSquare(double squaredLambda) {
        return new LambdaFamily(n -> squaredLambda, 1, Integer.MAX_VALUE);
    }

    /** The members that are also exact for the cosine of one coordinate over √2. */
    public static LambdaFamily trigonometric() {
        return new LambdaFamily(n -> StrictMath.pow(n == 2 ? 0.45917004058 : 2.17784243661, 2), 2, 3);
    }

    /** λ = n⁻ᵏ. The negative weights are tiny, but lie so far out that higher moments are wildly wrong. */
    public static LambdaFamily quasiPositive(double k) {
        return new LambdaFamily(n -> StrictMath.pow(n, -2 * k), 1, Integer.MAX_VALUE);
    }

    @Override
    public Profile profile() {
        return Profile.of("2n^2 + 1", n -> 2.0 * n * n + 1).degree(5).dimensions(minDimension, maxDimension);
    }

    @Override
    public PointSet points(int n) {
        double square = squaredLambda.applyAsDouble(n);
        double d = n - 1 + (4 - n) * square;
        if (d <= 0) {
            throw new UnsuitableException(
                    String.format(
                            Locale.ROOT,
                            "in %d dimensions, 'lambda' must be above 0 and below %.4f",
                            n,
                            Math.sqrt((n - 1.0) / (n - 4))),
                    "the default is 0.5");
        }
        double axisWeight = (4 - n) * square * square / (2 * d * d);
        double pairWeight = 1 / (4 * d * d);
        double centreWeight = 1 - 2 * n * axisWeight - 2.0 * n * (n - 1) * pairWeight;
        List<Point> points = new ArrayList<>(List.of(Point.centre(n, centreWeight)));
        points.addAll(PointSet.onAxes(n, Math.sqrt(d / square), axisWeight));
        points.addAll(PointSet.onAxisPairs(n, Math.sqrt(d), pairWeight));
        return PointSet.merged(n, points);
    }
}
