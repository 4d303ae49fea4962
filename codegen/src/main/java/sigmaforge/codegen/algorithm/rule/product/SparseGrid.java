package sigmaforge.codegen.algorithm.rule.product;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import sigmaforge.codegen.algorithm.rule.PointSet;
import sigmaforge.codegen.algorithm.rule.Profile;
import sigmaforge.codegen.algorithm.rule.Rule;

/** Smolyak's sparse grid of Gauss-Hermite rules, with 2l - 1 points at level l (Singh et al.). */
public record SparseGrid(int level) implements Rule {
    @Override
    public Profile profile() {
        // The first monomial to fail spreads the levels that it needs over as many axes as there are.
        return Profile.of(level == 2 ? "2n + 1" : level == 3 ? "2n^2 + 4n + 1" : "O(n^" + (level - 1) + ")", this::size)
                .degree(n -> 4 * level - 2 * Math.min(n, level) - 1);
    }

    /** An axis that is raised by k levels brings 2k new nodes. */
    private double size(int dimension) {
        double[] byExcess = new double[level];
        byExcess[0] = 1;
        for (int axis = 0; axis < dimension; axis++) {
            for (int excess = level - 1; excess > 0; excess--) {
                for (int k = 1; k <= excess; k++) {
                    byExcess[excess] += 2 * k * byExcess[excess - k];
                }
            }
        }
        return Arrays.stream(byExcess).reduce(0, Double::sum);
    }

    @Override
    public PointSet points(int dimension) {
        Set<List<Integer>> indices = new LinkedHashSet<>(List.of(Collections.nCopies(dimension, 1)));
        for (int excess = 1; excess < level; excess++) {
            for (List<Integer> index : List.copyOf(indices)) {
                IntStream.range(0, dimension).forEach(axis -> indices.add(Grids.moved(index, axis, 1)));
            }
        }
        return new Grids().sparse(dimension, indices);
    }
}
