package sigmaforge.codegen.algorithm.rule;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.linear.RealVector;

/** A point of a rule, with its weight in means and its weight in covariances. Either may be negative. */
public record Point(List<Double> at, double weight, double covarianceWeight) {
    public Point {
        // Adding zero turns -0.0 into 0.0, so that equal points have equal lists.
        at = at.stream().map(coordinate -> coordinate + 0.0).toList();
    }

    public Point(List<Double> at, double weight) {
        this(at, weight, weight);
    }

    public static Point centre(int dimension, double weight) {
        return new Point(Collections.nCopies(dimension, 0.0), weight);
    }

    /** The point at this multiple of a direction. */
    public static Point along(RealVector direction, double distance, double weight) {
        return new Point(
                Arrays.stream(direction.mapMultiply(distance).toArray()).boxed().toList(), weight);
    }

    /** The coordinates at this signed distance along one axis. */
    static List<Double> onAxis(int dimension, int axis, double distance) {
        return IntStream.range(0, dimension)
                .mapToObj(i -> i == axis ? distance : 0)
                .toList();
    }

    /** The number of axes along which the point is off the centre. */
    public int support() {
        return (int) at.stream().filter(coordinate -> coordinate != 0).count();
    }

    /** The distance from the centre. */
    double radius() {
        return Math.sqrt(at.stream().reduce(0.0, (sum, coordinate) -> sum + coordinate * coordinate));
    }

    /** This point and its mirror image. */
    public List<Point> bothWays() {
        return List.of(this, mirrored());
    }

    public Point mirrored() {
        return new Point(at.stream().map(coordinate -> -coordinate).toList(), weight, covarianceWeight);
    }
}
