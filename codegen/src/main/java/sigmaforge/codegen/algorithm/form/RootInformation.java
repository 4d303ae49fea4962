package sigmaforge.codegen.algorithm.form;

import java.util.List;
import sigmaforge.codegen.algebra.BackwardGain;
import sigmaforge.codegen.algebra.Ldl;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Pivoting;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.algebra.Triangle;
import sigmaforge.codegen.algebra.Whitening;
import sigmaforge.codegen.algorithm.moments.Moments;
import sigmaforge.codegen.algorithm.rule.UnsuitableException;
import sigmaforge.codegen.program.Region;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.runtime.Status;

/**
 * The square-root information filter (Chin 2023): P⁻¹ = T Tᵀ with T lower-triangular. T may be singular, or zero, so the
 * filter needs no prior. The mean stands in for the paper's vector Tᵀx, and stays put where nothing is known.
 */
record RootInformation(Matrix factor, Expr valid) implements Uncertainty {
    /** The inverse of a covariance, which is valid only if there is one. */
    static RootInformation inverting(Matrix covariance) {
        Ldl parts = covariance.decomposed();
        Matrix inverse = Matrix.identity(covariance.tape(), covariance.rows()).overTransposed(parts.lower());
        return new RootInformation(inverse.triangularised(parts.inversePivots()).factor(), parts.isPositiveDefinite());
    }

    @Override
    public Matrix covariance() {
        throw new UnsuitableException(
                "with no prior there is no covariance yet, and this method, a modifier or a gate that recovers needs one",
                "use kf or ekf + information(prior=false) + sqrt alone, or keep the prior and make it wide");
    }

    @Override
    public Matrix leadingColumns(int count) {
        return count == 0 ? factor.columns(0, 0) : covariance();
    }

    /**
     * What was known of x, Tᵀ F⁻¹ (x⁺ - G w), and the noise's own prior are equations in w and x⁺. Triangularising them
     * eliminates w.
     */
    @Override
    public Uncertainty propagated(Moments function) {
        Matrix gain = weighted(function.residual().columns().narrowed());
        Matrix predicted = eliminated(function.jacobian(), gain)
                .block(gain.columns(), factor.rows())
                .factor();
        return new RootInformation(
                predicted.stage("triangularise", "Carry the information through the step, and eliminate the noise."),
                factor.tape().graph().one());
    }

    /** The eliminated equations give w from x⁺, and then x is F⁻¹ (x⁺ - G w): the SRIF's smoother (Chin 2023). */
    @Override
    public BackwardGain reversed(Moments step, List<Expr> means) {
        int n = factor.rows();
        Matrix gain = weighted(step.residual().columns().narrowed());
        int q = gain.columns();
        Ldl equations = eliminated(step.jacobian(), gain);
        Ldl noise = equations.block(0, q);
        Matrix back = Pivoting.solved(
                step.jacobian(), Matrix.identity(factor.tape(), n).beside(gain));
        Matrix share = back.columns(n, n + q).overTransposed(noise.lower());
        return new BackwardGain(
                back.columns(0, n)
                        .plus(share.times(equations.lower().block(q, 0, n, q).transposed())),
                share.triangularised(noise.inversePivots()).factor());
    }

    @Override
    public Matrix root(int n) {
        Tape tape = factor.tape();
        tape.require(
                tape.graph()
                        .all(factor.diagonal().stream()
                                .map(root -> root.greaterThan(0))
                                .toList()),
                Status.NOT_POSITIVE_DEFINITE);
        return Scatter.ofFactor(Whitening.of(factor).inverse().transposed())
                .triangularised()
                .factor();
    }

    private Ldl eliminated(Matrix transition, Matrix gain) {
        Tape tape = factor.tape();
        int n = factor.rows();
        if (transition.width() < n || transition.transposed().width() < n) {
            throw new UnsuitableException(
                    "with no prior the step must be reversible, and this one forgets a state",
                    "make that state a noise or a let, or keep the prior and make it wide");
        }
        Matrix ahead = Pivoting.solved(transition.transposed(), factor);
        int q = gain.columns();
        return Pivoting.triangularised(Matrix.identity(tape, q)
                .above(Matrix.zero(tape, n, q))
                .beside(gain.transposed()
                        .times(ahead)
                        .times(tape.graph().constant(-1))
                        .above(ahead)));
    }

    @Override
    public Correction corrected(Moments sensor, Matrix innovation) {
        int n = factor.rows();
        LeastSquares equations = LeastSquares.of(sensor, sensor.jacobian(), innovation);
        Ldl sum = Pivoting.triangularised(weighted(equations.withPrior(factor)));
        Matrix posterior = sum.block(0, n).factor().stage("inform", "Add the reading's information.");
        Matrix meanCorrection = LeastSquares.solution(sum);
        return equations.correction(
                meanCorrection.column(0),
                new RootInformation(posterior, valid),
                sum.pivots().get(n));
    }

    @Override
    public Matrix outputCovariance(Moments function) {
        return covariance();
    }

    @Override
    public Uncertainty scaled(Expr scale) {
        return new RootInformation(factor.times(scale.sqrt().reciprocal()), valid);
    }

    @Override
    public Uncertainty rotated(Matrix rotation, List<Integer> corners) {
        return new RootInformation(Rotated.factor(factor, rotation, corners), valid);
    }

    @Override
    public Expr magnitude() {
        return new SquareRoot(factor, valid).magnitude();
    }

    @Override
    public void store(Region packed) {
        Triangle.store(factor, factor.diagonal(), packed);
    }

    private static Matrix weighted(Scatter.Columns columns) {
        return columns.matrix()
                .timesDiagonal(columns.weights().stream().map(Expr::sqrt).toList());
    }
}
