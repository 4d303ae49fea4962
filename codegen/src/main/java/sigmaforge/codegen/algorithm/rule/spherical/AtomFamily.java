package sigmaforge.codegen.algorithm.rule.spherical;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import sigmaforge.codegen.algorithm.rule.Point;
import sigmaforge.codegen.algorithm.rule.PointSet;
import sigmaforge.codegen.algorithm.rule.Profile;
import sigmaforge.codegen.algorithm.rule.Rule;

/**
 * The rules of degree 5 from divided differences, with points at v and 2v on the axes and at v on their pairs (Orive et
 * al. 2020, section 3.2).
 *
 * @param step v; by default √n, which is the rule FV
 */
public record AtomFamily(OptionalDouble step) implements Rule {
    @Override
    public Profile profile() {
        return Profile.of("2n^2 + 2n + 1", n -> 2.0 * n * (n + 1) + 1).degree(5);
    }

    @Override
    public PointSet points(int n) {
        double v = step.orElse(Math.sqrt(n));
        double v2 = step.isPresent() ? v * v : n;
        double v4 = v2 * v2;
        List<Point> points = new ArrayList<>();
        points.add(Point.centre(n, (4 * v4 - 5 * n * v2 + 2.0 * n * n + n) / (4 * v4)));
        points.addAll(PointSet.onAxes(n, v, difference(4 * v2, 3 * n) / (6 * v4)));
        points.addAll(PointSet.onAxes(n, 2 * v, difference(3, v2) / (24 * v4)));
        points.addAll(PointSet.onAxisPairs(n, v, 1 / (4 * v4)));
        return PointSet.merged(n, points);
    }

    /** A weight vanishes where v is a certain square root, which no decimal number is exactly. */
    private static double difference(double a, double b) {
        return Math.abs(a - b) < 1e-14 * a ? 0 : a - b;
    }
}
