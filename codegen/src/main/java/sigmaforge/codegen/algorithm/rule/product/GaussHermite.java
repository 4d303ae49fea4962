package sigmaforge.codegen.algorithm.rule.product;

import java.util.Collections;
import sigmaforge.codegen.algorithm.rule.Gauss;
import sigmaforge.codegen.algorithm.rule.PointSet;
import sigmaforge.codegen.algorithm.rule.Profile;
import sigmaforge.codegen.algorithm.rule.Rule;

/** The product of Gauss-Hermite rules, with {@code order} points on each axis (Särkkä and Svensson 2023, chapter 8). */
public record GaussHermite(int order) implements Rule {
    @Override
    public Profile profile() {
        return Grids.productProfile(order).degree(2 * order - 1);
    }

    @Override
    public PointSet points(int dimension) {
        return new PointSet(dimension, Grids.product(Collections.nCopies(dimension, Gauss.hermite(order))));
    }
}
