package sigmaforge.codegen.algorithm.rule.spherical;

import java.util.ArrayList;
import java.util.List;
import org.hipparchus.linear.RealVector;
import sigmaforge.codegen.algorithm.rule.Point;
import sigmaforge.codegen.algorithm.rule.PointSet;
import sigmaforge.codegen.algorithm.rule.Profile;
import sigmaforge.codegen.algorithm.rule.Rule;

/** Lu and Darmofal's rule of degree 5: the centre, and the vertices and edges of a simplex (Orive et al. 2020, FIII). */
public record Simplex5() implements Rule {
    @Override
    public Profile profile() {
        return Profile.of("n^2 + 3n + 3", n -> n * (n + 3.0) + 3).degree(5).dimensions(2, Integer.MAX_VALUE);
    }

    @Override
    public PointSet points(int n) {
        double radius = Math.sqrt(n + 2.0);
        double e = (n + 1.0) * (n + 1) * (n + 2) * (n + 2);
        List<RealVector> vertices = Simplex.vertices(n);
        List<Point> points = new ArrayList<>(List.of(Point.centre(n, 2.0 / (n + 2))));
        for (int k = 0; k <= n; k++) {
            points.addAll(Point.along(vertices.get(k), radius, (7.0 - n) * n * n / (2 * e))
                    .bothWays());
            for (int l = 0; l < k; l++) {
                RealVector edge = vertices.get(k).add(vertices.get(l)).unitVector();
                points.addAll(
                        Point.along(edge, radius, 2.0 * (n - 1) * (n - 1) / e).bothWays());
            }
        }
        return PointSet.merged(n, points);
    }
}
