package sigmaforge.codegen.algorithm.rule.product;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import sigmaforge.codegen.algorithm.rule.Gauss;
import sigmaforge.codegen.algorithm.rule.Point;
import sigmaforge.codegen.algorithm.rule.PointSet;
import sigmaforge.codegen.algorithm.rule.Profile;

/** Rules in several variables, made of rules in one. */
final class Grids {
    private final Map<Integer, List<Gauss.Node>> differences = new HashMap<>();

    /** A rule with the same nodes on each axis has this many points. */
    static Profile productProfile(int nodes) {
        return Profile.of(nodes + "^n", n -> StrictMath.pow(nodes, n)).positive();
    }

    /** Every combination of one node from each axis. */
    static List<Point> product(List<List<Gauss.Node>> axes) {
        int size = axes.stream().mapToInt(List::size).reduce(1, Math::multiplyExact);
        List<Point> points = new ArrayList<>();
        for (int index = 0; index < size; index++) {
            List<Double> at = new ArrayList<>();
            double weight = 1;
            int digits = index;
            for (List<Gauss.Node> axis : axes) {
                Gauss.Node node = axis.get(digits % axis.size());
                at.add(node.at());
                weight *= node.weight();
                digits /= axis.size();
            }
            points.add(new Point(at, weight));
        }
        return points;
    }

    /** What one index adds to a sparse grid: the product, over the axes, of a level's rule less the one before it. */
    List<Point> difference(List<Integer> levels) {
        return product(levels.stream()
                .map(level -> differences.computeIfAbsent(level, Grids::difference))
                .toList());
    }

    /** Smolyak's rule on a set of indices that is closed downwards. */
    PointSet sparse(int dimension, Collection<List<Integer>> indices) {
        return PointSet.merged(
                dimension,
                indices.stream().flatMap(index -> difference(index).stream()).toList());
    }

    /** Level l is the Gauss-Hermite rule with 2l - 1 points. Successive levels share only the centre. */
    private static List<Gauss.Node> difference(int level) {
        if (level == 1) {
            return List.of(new Gauss.Node(0, 1));
        }
        Map<Double, Double> weights = new TreeMap<>();
        Gauss.hermite(2 * level - 1).forEach(node -> weights.put(node.at(), node.weight()));
        Gauss.hermite(2 * level - 3).forEach(node -> weights.merge(node.at(), -node.weight(), Double::sum));
        return weights.entrySet().stream()
                .map(node -> new Gauss.Node(node.getKey(), node.getValue()))
                .toList();
    }

    /** The index with one axis moved by some levels. */
    static List<Integer> moved(List<Integer> index, int axis, int by) {
        List<Integer> moved = new ArrayList<>(index);
        moved.set(axis, index.get(axis) + by);
        return moved;
    }
}
