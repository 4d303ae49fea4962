package sigmaforge.codegen.algorithm.rule.spherical;

import java.util.ArrayList;
import java.util.List;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import sigmaforge.codegen.algorithm.rule.Gauss;
import sigmaforge.codegen.algorithm.rule.Point;
import sigmaforge.codegen.algorithm.rule.PointSet;
import sigmaforge.codegen.algorithm.rule.Profile;
import sigmaforge.codegen.algorithm.rule.Rule;

/**
 * The vertices of a regular simplex and their mirror images, at the radii of a Gauss-Laguerre rule (Liu et al. 2018).
 *
 * @param rotated whether the simplex is rotated so that no point is far out along any one axis
 */
public record OrthogonalSimplex(int order, boolean rotated) implements Rule {
    @Override
    public Profile profile() {
        return Profile.of(2 * order + "(n + 1)", n -> 2.0 * order * (n + 1))
                .degree(n -> n == 1 ? 4 * order - 1 : n == 2 && order > 1 ? 5 : 3)
                .positive();
    }

    @Override
    public PointSet points(int n) {
        RealMatrix orientation = rotated ? rotation(n) : MatrixUtils.createRealIdentityMatrix(n);
        List<RealVector> directions =
                Simplex.vertices(n).stream().map(orientation::operate).toList();
        List<Point> points = new ArrayList<>();
        for (Gauss.Node shell : Gauss.radial(order, n)) {
            for (RealVector direction : directions) {
                points.addAll(Point.along(direction, shell.at(), shell.weight() / (2 * (n + 1)))
                        .bothWays());
            }
        }
        return PointSet.merged(n, points);
    }

    private static RealMatrix rotation(int n) {
        RealMatrix rotation = MatrixUtils.createRealMatrix(n, n);
        for (int i = 1; i <= n; i++) {
            for (int p = 1; p <= n / 2; p++) {
                double angle = (2 * p - 1) * i % (2 * n) * Math.PI / n;
                rotation.setEntry(2 * p - 2, i - 1, Math.sqrt(2.0 / n) * StrictMath.cos(angle));
                rotation.setEntry(2 * p - 1, i - 1, Math.sqrt(2.0 / n) * StrictMath.sin(angle));
            }
            if (n % 2 == 1) {
                rotation.setEntry(n - 1, i - 1, (i % 2 == 0 ? 1 : -1) / Math.sqrt(n));
            }
        }
        return rotation;
    }
}
