package sigmaforge.codegen.algorithm.moments;

import java.util.List;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.modeldsl.graph.Expr;

/**
 * An integrand at one pair of points on each axis.
 *
 * @param sums of the deviations at the two points, with a row for each component and a column for each axis
 * @param differences likewise, for the nonlinear outputs alone
 */
record AxisPairs(Matrix sums, Matrix differences) {
    static AxisPairs of(Integrand integrand, Matrix directions, List<Expr> radii) {
        Matrix values = integrand
                .atPairs(directions.timesDiagonal(radii).transposed())
                .stage("points", "Evaluate what is nonlinear at the points, as deviations from the centre.");
        int components = values.rows() / 2;
        return new AxisPairs(
                values.block(0, 0, components, radii.size()),
                values.block(components, 0, integrand.nonlinearOutputs().size(), radii.size()));
    }

    /** The sums of the nonlinear outputs. */
    Matrix outputSums() {
        return sums.block(0, 0, differences.rows(), sums.columns());
    }
}
