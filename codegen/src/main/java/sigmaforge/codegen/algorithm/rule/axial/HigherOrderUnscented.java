package sigmaforge.codegen.algorithm.rule.axial;

import java.util.ArrayList;
import java.util.List;
import sigmaforge.codegen.algorithm.rule.Gauss;
import sigmaforge.codegen.algorithm.rule.Point;
import sigmaforge.codegen.algorithm.rule.PointSet;
import sigmaforge.codegen.algorithm.rule.Profile;
import sigmaforge.codegen.algorithm.rule.Rule;

/** The five-point Gauss-Hermite rule on each axis, with one centre: the baseline of Radhakrishnan et al. */
public record HigherOrderUnscented() implements Rule {
    @Override
    public Profile profile() {
        return Profile.of("4n + 1", n -> 4 * n + 1).degree(n -> n == 1 ? 9 : 3);
    }

    @Override
    public PointSet points(int dimension) {
        List<Point> points = new ArrayList<>(List.of(Point.centre(dimension, 1 - 7.0 * dimension / 15)));
        for (Gauss.Node node : Gauss.hermite(5).subList(3, 5)) {
            points.addAll(PointSet.onAxes(dimension, node.at(), node.weight()));
        }
        return new PointSet(dimension, points);
    }
}
