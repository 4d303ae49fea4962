package sigmaforge.codegen.algorithm.rule.spherical;

import java.util.ArrayList;
import java.util.List;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealVector;
import sigmaforge.codegen.algorithm.rule.Point;
import sigmaforge.codegen.algorithm.rule.PointSet;
import sigmaforge.codegen.algorithm.rule.Profile;
import sigmaforge.codegen.algorithm.rule.Rule;

/** The smallest known rules of degree 5 (Orive et al. 2020). */
public record Minimal5() implements Rule {
    @Override
    public Profile profile() {
        return Profile.of("n^2 + n + 1 or 2", n -> n * (n + 1.0) + (n >= 4 && n <= 6 ? 2 : 1))
                .degree(5)
                .positive()
                .dimensions(2, 7);
    }

    @Override
    public PointSet points(int n) {
        return switch (n) {
            case 2, 7 -> new Simplex5().points(n);
            case 3 -> icosahedron();
            default -> new Stroud5().points(n);
        };
    }

    private static PointSet icosahedron() {
        double goldenRatio = (1 + Math.sqrt(5)) / 2;
        List<Point> points = new ArrayList<>(List.of(Point.centre(3, 0.4)));
        for (int axis = 0; axis < 3; axis++) {
            for (int sign = 1; sign >= -1; sign -= 2) {
                RealVector vertex = new ArrayRealVector(3);
                vertex.setEntry(axis, goldenRatio);
                vertex.setEntry((axis + 1) % 3, sign);
                points.addAll(
                        Point.along(vertex.unitVector(), Math.sqrt(5), 0.05).bothWays());
            }
        }
        return new PointSet(3, points);
    }
}
