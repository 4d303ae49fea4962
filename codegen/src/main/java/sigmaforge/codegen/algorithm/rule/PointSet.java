package sigmaforge.codegen.algorithm.rule;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The sigma points and weights of a rule, for N(0, I) in this many dimensions. */
public record PointSet(int dimension, List<Point> points) {
    /** Sums that differ by less than this, relative to their terms, are equal but for rounding. */
    private static final double ROUNDING = 1e-12;

    private static final double SAME_POINT = 0x1p-30;

    /** A point's coordinates as a key. A list's own hash sees only the parity of the signs, so a product rule's points would collide. */
    private record Coordinates(List<Double> position) {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Coordinates key && position.equals(key.position);
        }

        @Override
        public int hashCode() {
            int hash = 0;
            for (double coordinate : position) {
                hash = 31 * hash + Double.hashCode(Math.abs(coordinate)) + (coordinate < 0 ? 1 : 0);
            }
            return hash;
        }
    }

    /** The 2n points at this distance along each axis, both ways. */
    public static List<Point> onAxes(int dimension, double radius, double weight) {
        return IntStream.range(0, dimension)
                .mapToObj(axis -> new Point(Point.onAxis(dimension, axis, radius), weight))
                .flatMap(point -> point.bothWays().stream())
                .toList();
    }

    /** The 2n(n - 1) points that are this far out along each of two axes. */
    public static List<Point> onAxisPairs(int dimension, double coordinate, double weight) {
        List<Point> points = new ArrayList<>();
        for (int i = 0; i < dimension; i++) {
            for (int j = i + 1; j < dimension; j++) {
                for (int sign = 1; sign >= -1; sign -= 2) {
                    List<Double> at = new ArrayList<>(Point.onAxis(dimension, i, coordinate));
                    at.set(j, sign * coordinate);
                    points.addAll(new Point(at, weight).bothWays());
                }
            }
        }
        return points;
    }

    /** The set in which points that coincide but for rounding are one, and those left with no weight are gone. */
    public static PointSet merged(int dimension, List<Point> points) {
        Map<Coordinates, List<Point>> groups = new LinkedHashMap<>();
        for (Point point : points) {
            List<Double> cell = point.at().stream()
                    .map(coordinate -> Math.rint(coordinate / SAME_POINT) + 0.0)
                    .toList();
            groups.computeIfAbsent(new Coordinates(cell), unused -> new ArrayList<>())
                    .add(point);
        }
        List<Point> merged = new ArrayList<>();
        for (List<Point> group : groups.values()) {
            List<Double> position = group.get(0).at().stream()
                    .map(coordinate -> Math.abs(coordinate) < ROUNDING ? 0 : coordinate)
                    .toList();
            joined(position, group).ifPresent(merged::add);
        }
        return new PointSet(dimension, merged);
    }

    private static Optional<Point> joined(List<Double> position, List<Point> group) {
        Point point = new Point(position, net(group, Point::weight), net(group, Point::covarianceWeight));
        return point.weight() == 0 && point.covarianceWeight() == 0 ? Optional.empty() : Optional.of(point);
    }

    public boolean hasNegativeWeights() {
        return points.stream().anyMatch(point -> point.weight() < 0 || point.covarianceWeight() < 0);
    }

    /** Σ |w|, which is 1 just when no weight is negative. */
    public double absoluteWeight() {
        return sum(points, point -> Math.abs(point.weight()));
    }

    public double largestRadius() {
        return points.stream().mapToDouble(Point::radius).max().orElse(0);
    }

    /** Σ w ξ ξᵀ, with the covariance weights. */
    public List<List<Double>> secondMoments() {
        double[][] moments = new double[dimension][dimension];
        for (Point point : points) {
            for (int i = 0; i < dimension; i++) {
                double weighted = point.covarianceWeight() * point.at().get(i);
                for (int j = 0; j < dimension && weighted != 0; j++) {
                    moments[i][j] += weighted * point.at().get(j);
                }
            }
        }
        return Arrays.stream(moments)
                .map(row -> Arrays.stream(row).boxed().toList())
                .toList();
    }

    /** Whether the points have mean 0 and covariance I, so that they are exact for an affine function. */
    public boolean isExactToDegreeTwo() {
        List<List<Double>> moments = secondMoments();
        double allowed = ROUNDING * Math.max(1, points.size() / 100.0);
        return IntStream.range(0, dimension)
                .allMatch(i -> isBalanced(points, i)
                        && IntStream.range(0, dimension)
                                .allMatch(j -> Math.abs(moments.get(i).get(j) - (i == j ? 1 : 0)) < allowed));
    }

    /**
     * The same rule for a function that varies along these axes alone: points that coincide there become one. There
     * is none if that would lose a correlation that the rule sees with another axis.
     */
    public Optional<PointSet> restrictedTo(List<Integer> axes) {
        Map<Coordinates, List<Point>> groups = new LinkedHashMap<>();
        for (Point point : points) {
            List<Double> position = axes.stream().map(point.at()::get).toList();
            groups.computeIfAbsent(new Coordinates(position), unused -> new ArrayList<>())
                    .add(point);
        }
        int[] others = IntStream.range(0, dimension)
                .filter(axis -> !axes.contains(axis))
                .toArray();
        if (!groups.values().stream()
                .allMatch(group -> Arrays.stream(others).allMatch(axis -> isBalanced(group, axis)))) {
            return Optional.empty();
        }
        List<Point> merged = new ArrayList<>();
        groups.forEach((key, group) -> joined(key.position(), group).ifPresent(merged::add));
        return Optional.of(new PointSet(axes.size(), merged));
    }

    public List<Point> offCentre() {
        return points.stream().filter(point -> point.support() > 0).toList();
    }

    /** The covariance weight at the origin, which is 0 if there is no point there. */
    public double centreCovarianceWeight() {
        return sum(points, point -> point.support() == 0 ? point.covarianceWeight() : 0);
    }

    /** One point of each ± pair, if all the points off the centre come in pairs of equal weight. */
    public Optional<List<Point>> halves() {
        Map<Coordinates, Point> unmatched = new HashMap<>();
        List<Point> halves = new ArrayList<>();
        for (Point point : offCentre()) {
            Point mirror = unmatched.remove(new Coordinates(point.mirrored().at()));
            if (mirror == null) {
                unmatched.put(new Coordinates(point.at()), point);
            } else if (isClose(mirror.weight(), point.weight())
                    && isClose(mirror.covarianceWeight(), point.covarianceWeight())) {
                halves.add(mirror);
            }
        }
        return 2 * halves.size() == offCentre().size() ? Optional.of(halves) : Optional.empty();
    }

    private static boolean isBalanced(List<Point> group, int axis) {
        return net(group, point -> point.weight() * point.at().get(axis)) == 0
                && net(group, point -> point.covarianceWeight() * point.at().get(axis)) == 0;
    }

    /** The sum, or exactly 0 if the terms cancel but for rounding. */
    private static double net(List<Point> group, ToDoubleFunction<Point> term) {
        double sum = sum(group, term);
        return Math.abs(sum) <= ROUNDING * sum(group, point -> Math.abs(term.applyAsDouble(point))) ? 0 : sum;
    }

    private static boolean isClose(double a, double b) {
        return Math.abs(a - b) <= ROUNDING * Math.abs(a);
    }

    /** A plain sum in order. A stream's compensated sum may differ between JDK releases. */
    public static double sum(List<Point> points, ToDoubleFunction<Point> term) {
        double sum = 0;
        for (Point point : points) {
            sum += term.applyAsDouble(point);
        }
        return sum;
    }
}
