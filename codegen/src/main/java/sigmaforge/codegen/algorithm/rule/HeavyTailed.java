package sigmaforge.codegen.algorithm.rule;

import java.util.ArrayList;
import java.util.List;

/**
 * A rule of degree 5 for Student's t with covariance I, from one for the normal distribution. The fourth moments of t
 * are all (dof - 2) / (dof - 4) times the normal ones. So the points are scaled by the root of that, and the centre takes
 * the weight that they lose. From McNamee and Stenger's rule this makes the one that Huang and Zhang compare with.
 */
public record HeavyTailed(Rule normal, double dof) implements Rule {
    public HeavyTailed {
        if (dof <= 4) {
            throw new UnsuitableException(
                    "a rule of degree 5 or more needs fourth moments, which Student's t has only for dof above 4",
                    "use student(dof=5), or a rule of degree 3 such as ckf or sif");
        }
    }

    @Override
    public Profile profile() {
        return normal.profile().degree(5);
    }

    @Override
    public PointSet points(int dimension) {
        double excess = (dof - 2) / (dof - 4);
        PointSet set = normal.points(dimension);
        List<Point> points = new ArrayList<>();
        for (Point point : set.offCentre()) {
            List<Double> position =
                    point.at().stream().map(x -> x * Math.sqrt(excess)).toList();
            points.add(new Point(position, point.weight() / excess));
        }
        points.add(0, Point.centre(dimension, 1 - PointSet.sum(points, Point::weight)));
        return new PointSet(dimension, points);
    }
}
