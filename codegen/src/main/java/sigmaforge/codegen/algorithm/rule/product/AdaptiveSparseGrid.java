package sigmaforge.codegen.algorithm.rule.product;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealVector;
import sigmaforge.codegen.algorithm.rule.Nominal;
import sigmaforge.codegen.algorithm.rule.PointSet;
import sigmaforge.codegen.algorithm.rule.Profile;
import sigmaforge.codegen.algorithm.rule.Rule;

/**
 * A sparse grid that is refined only where one block of the model needs it (Singh et al.). The search runs at generation
 * time, so the flight code has a fixed table.
 */
public final class AdaptiveSparseGrid implements Rule {
    /** 39 points on one axis, the outermost of which have weights below 1e-27. */
    private static final int MAX_LEVEL = 20;

    /**
     * How to search.
     *
     * @param psi in an index's error indicator, the weight of its increment; 1 - psi is that of its low cost
     * @param budget the most points; the first 2n + 1 are always granted
     * @param published whether the search may end at the root, with one point that ignores every reading
     */
    public record Search(double tolerance, double psi, int budget, double start, double dt, boolean published) {}

    private record Grid(PointSet points, boolean converged) {}

    private final Search search;
    private final Function<List<Double>, double[]> integrand;
    private final Map<Integer, Grid> results = new HashMap<>();

    /** With no block to look at, the grid is the one that any block starts from. */
    public AdaptiveSparseGrid(Search search) {
        this(search, point -> new double[] {1});
    }

    private AdaptiveSparseGrid(Search search, Function<List<Double>, double[]> integrand) {
        this.search = search;
        this.integrand = integrand;
    }

    @Override
    public Rule adaptedTo(Nominal block) {
        return new AdaptiveSparseGrid(search, block.at(search.start(), search.dt()));
    }

    @Override
    public Profile profile() {
        return Profile.of("2n + 1 or more", n -> Math.max(2 * n + 1, search.budget()))
                .degree(n -> n == 1 ? 5 : 3)
                .noting(
                        "Each block of a model gets a grid of its own. Without a model, this is the grid that they grow from.");
    }

    @Override
    public PointSet points(int dimension) {
        return result(dimension).points();
    }

    @Override
    public Optional<String> warning(int dimension) {
        Grid result = result(dimension);
        if (result.points().offCentre().isEmpty()) {
            return Optional.of("the search ended at its root, and a grid of one point gives a gain of zero");
        }
        return result.converged()
                ? Optional.empty()
                : Optional.of("the search was stopped by its budget at "
                        + result.points().points().size() + " points, before it met the tolerance");
    }

    private Grid result(int dimension) {
        return results.computeIfAbsent(dimension, n -> new Refinement(n).result());
    }

    /** One search. Of indices with equal error indicators, the oldest is expanded first. */
    private final class Refinement {
        private final int dimension;
        private final Grids grids = new Grids();
        private final Set<List<Integer>> old = new LinkedHashSet<>();
        private final Map<List<Integer>, Double> active = new LinkedHashMap<>();
        private final Map<List<Double>, double[]> values = new HashMap<>();
        private final List<Integer> root;
        private final double scale;

        Refinement(int dimension) {
            this.dimension = dimension;
            root = Collections.nCopies(dimension, 1);
            double atCentre = increment(root);
            // A function that vanishes at the centre is measured against its size on the first points instead.
            scale = atCentre > 0
                    ? atCentre
                    : PointSet.sum(
                            PointSet.onAxes(dimension, Math.sqrt(3), 0.5 / dimension),
                            point -> point.weight() * norm(new ArrayRealVector(integrand.apply(point.at()))));
        }

        Grid result() {
            active.put(root, errorIndicator(root));
            double size = 1;
            boolean converged = true;
            while ((old.isEmpty() && !search.published())
                    || active.values().stream().reduce(0.0, Double::sum) > search.tolerance()) {
                List<Integer> best = Collections.max(active.entrySet(), Map.Entry.comparingByValue())
                        .getKey();
                List<List<Integer>> next = successors(best);
                size += next.stream().map(Refinement::newPoints).reduce(0.0, Double::sum);
                if (!old.isEmpty() && (size > search.budget() || best.contains(MAX_LEVEL))) {
                    converged = false;
                    break;
                }
                active.remove(best);
                old.add(best);
                next.forEach(index -> active.put(index, errorIndicator(index)));
            }
            old.addAll(active.keySet());
            return new Grid(grids.sparse(dimension, old), converged);
        }

        /** The indices just above this one, all of whose other neighbours below are old. */
        private List<List<Integer>> successors(List<Integer> index) {
            List<List<Integer>> successors = new ArrayList<>();
            for (int axis = 0; axis < dimension; axis++) {
                List<Integer> next = Grids.moved(index, axis, 1);
                if (IntStream.range(0, dimension)
                        .filter(other -> next.get(other) > 1)
                        .mapToObj(other -> Grids.moved(next, other, -1))
                        .allMatch(below -> below.equals(index) || old.contains(below))) {
                    successors.add(next);
                }
            }
            return successors;
        }

        private double errorIndicator(List<Integer> index) {
            double work = index.stream().map(level -> 2.0 * level - 1).reduce(1.0, (a, b) -> a * b);
            double increment = index.equals(root) ? 1 : scale > 0 ? increment(index) / scale : 0;
            return Math.max(search.psi() * increment, (1 - search.psi()) / work);
        }

        private double increment(List<Integer> index) {
            return norm(grids.difference(index).stream()
                    .map(point -> new ArrayRealVector(values.computeIfAbsent(point.at(), integrand))
                            .mapMultiply(point.weight()))
                    .reduce(RealVector::add)
                    .orElseThrow());
        }

        /** The 1-norm. An output that is undefined at some point says nothing of where to refine. */
        private static double norm(RealVector outputs) {
            return outputs.map(value -> Double.isFinite(value) ? value : 0).getL1Norm();
        }

        private static double newPoints(List<Integer> index) {
            return index.stream().map(level -> Math.max(1.0, 2 * level - 2)).reduce(1.0, (a, b) -> a * b);
        }
    }
}
