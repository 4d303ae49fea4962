package sigmaforge.codegen.algorithm.rule.axial;

import java.util.ArrayList;
import java.util.List;
import sigmaforge.codegen.algorithm.rule.Gauss;
import sigmaforge.codegen.algorithm.rule.Point;
import sigmaforge.codegen.algorithm.rule.PointSet;
import sigmaforge.codegen.algorithm.rule.Profile;
import sigmaforge.codegen.algorithm.rule.Rule;

/**
 * Points on the 2n half-axes, at the radii of a Gauss-Laguerre rule (Bhaumik and Swati 2013). Order 1 is the cubature
 * rule. Its degree is 3 in two or more dimensions, whatever the order.
 */
public record CubatureQuadrature(int order) implements Rule {
    @Override
    public Profile profile() {
        return Profile.of(2 * order + "n", n -> 2.0 * order * n)
                .degree(n -> n == 1 ? 4 * order - 1 : 3)
                .positive();
    }

    @Override
    public PointSet points(int dimension) {
        List<Point> points = new ArrayList<>();
        for (Gauss.Node shell : Gauss.radial(order, dimension)) {
            points.addAll(PointSet.onAxes(dimension, shell.at(), shell.weight() / (2 * dimension)));
        }
        return new PointSet(dimension, points);
    }
}
