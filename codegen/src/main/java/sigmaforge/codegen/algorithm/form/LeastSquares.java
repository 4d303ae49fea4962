package sigmaforge.codegen.algorithm.form;

import java.util.List;
import sigmaforge.codegen.algebra.Ldl;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.algorithm.moments.Moments;
import sigmaforge.codegen.algorithm.rule.UnsuitableException;
import sigmaforge.modeldsl.graph.Expr;

/**
 * A reading as the least-squares equations H x = v, with its channels decorrelated.
 *
 * @param noise R, whose inverse pivots weigh the equations
 * @param equations a column for each channel: its row of H, and under that its v
 */
record LeastSquares(Ldl noise, Matrix equations) {
    static LeastSquares of(Moments sensor, Matrix jacobian, Matrix innovation) {
        Ldl noise = sensor.residual().columns().triangularised();
        if (noise.isPositiveDefinite().isZero()) {
            throw new UnsuitableException(
                    "information cannot take an exact reading: a channel without noise has infinite information",
                    "give each channel a spread above 0, or leave out information; sqrt alone takes exact readings");
        }
        return new LeastSquares(noise, jacobian.beside(innovation).transposed().overTransposed(noise.lower()));
    }

    /** The terms of the posterior information, given a factor of the prior's. The last row is the right-hand side. */
    Scatter.Columns withPrior(Matrix priorFactor) {
        return Scatter.ofFactor(priorFactor.above(Matrix.zero(priorFactor.tape(), 1, priorFactor.columns())))
                .plus(new Scatter.Columns(equations, noise.inversePivots()))
                .columns();
    }

    /** The least-squares x, from the decomposed sum of those terms. */
    static Matrix solution(Ldl sum) {
        int n = sum.pivots().size() - 1;
        return Matrix.identity(sum.lower().tape(), n)
                .overTransposed(sum.block(0, n).lower())
                .times(sum.lower().block(n, 0, 1, n).transposed());
    }

    /** The weighted squares of what x leaves of the reading. */
    Expr residualSquares(Matrix x) {
        return new Scatter.Columns(residual(x), noise.inversePivots())
                .covariance()
                .get(0, 0);
    }

    Correction correction(List<Expr> meanCorrection, Uncertainty posterior, Expr nis) {
        return new Correction(meanCorrection, posterior, nis, noise.isPositiveDefinite());
    }

    private Matrix residual(Matrix x) {
        int n = x.rows();
        return equations
                .block(n, 0, 1, equations.columns())
                .minus(x.transposed().times(equations.block(0, 0, n, equations.columns())));
    }
}
