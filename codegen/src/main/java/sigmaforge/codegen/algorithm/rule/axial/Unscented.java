package sigmaforge.codegen.algorithm.rule.axial;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import sigmaforge.codegen.algorithm.rule.Point;
import sigmaforge.codegen.algorithm.rule.PointSet;
import sigmaforge.codegen.algorithm.rule.Profile;
import sigmaforge.codegen.algorithm.rule.Rule;
import sigmaforge.codegen.algorithm.rule.UnsuitableException;

/** The scaled unscented transform: the centre and 2n points on the axes (Särkkä and Svensson 2023, section 8.7). */
public record Unscented(double alpha, double beta, double kappa) implements Rule {
    @Override
    public Profile profile() {
        return Profile.of("2n + 1", n -> 2 * n + 1)
                .degree(n -> n == 1 && Math.abs(alpha * alpha * (1 + kappa) - 3) < 1e-12 ? 5 : 3);
    }

    @Override
    public PointSet points(int dimension) {
        if (dimension + kappa <= 0) {
            throw new UnsuitableException(
                    "in " + dimension + " dimensions, kappa must be above " + -dimension, "kappa=0 is the default");
        }
        double squaredRadius = alpha * alpha * (dimension + kappa);
        double centreWeight = 1 - dimension / squaredRadius;
        List<Point> points = new ArrayList<>();
        points.add(new Point(
                Collections.nCopies(dimension, 0.0), centreWeight, centreWeight + (1 - alpha * alpha + beta)));
        points.addAll(PointSet.onAxes(dimension, Math.sqrt(squaredRadius), 1 / (2 * squaredRadius)));
        return new PointSet(dimension, points);
    }
}
