package sigmaforge.codegen.algorithm.moments;

import java.util.Collections;
import java.util.List;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.algebra.Whitening;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;

/**
 * What a method makes of a function of a Gaussian state, as a regression that every form of filter can use:
 *
 * <pre>output = centre + meanOffset + jacobian δ + whitenedJacobian z + linearisationError + noise</pre>
 *
 * <p>The state's error is δ = S z, with S the lower Cholesky factor of its covariance and z ~ N(0, I). The linearisation error is
 * what the Jacobians miss of a nonlinear function. Neither it nor the noise is correlated with δ.
 *
 * @param whitenedJacobian has a column for only the first few components of z, and maybe none: it is zero on the rest
 */
public record Moments(
        List<Expr> meanOffset, Matrix jacobian, Matrix whitenedJacobian, Scatter linearisationError, Scatter noise) {
    /** Those of a function that the Jacobians fit exactly. */
    public Moments(List<Expr> meanOffset, Matrix jacobian, Matrix whitenedJacobian, Scatter noise) {
        this(meanOffset, jacobian, whitenedJacobian, Scatter.none(jacobian.tape(), jacobian.rows()), noise);
    }

    /** Those of output = centre + jacobian δ + noise. */
    public static Moments affine(Matrix jacobian, Scatter noise) {
        Tape tape = jacobian.tape();
        return new Moments(
                Collections.nCopies(jacobian.rows(), tape.graph().zero()),
                jacobian,
                Matrix.zero(tape, jacobian.rows(), 0),
                noise);
    }

    /** Those of an affine function whose Jacobian has the state's n columns and then those of appended unit noise. */
    static Moments affine(Matrix jointJacobian, int n, Scatter noise) {
        return affine(
                jointJacobian.columns(0, n),
                Scatter.ofFactor(jointJacobian.columns(n, jointJacobian.columns()))
                        .plus(noise));
    }

    /** The output's whole Jacobian in the leading components of z, given as many leading columns of S. */
    public Matrix onFactor(Matrix leadingColumns) {
        return jacobian.times(leadingColumns).plus(whitenedJacobian.widened(leadingColumns.columns()));
    }

    /** The output's whole Jacobian in δ, given the covariance about which these are the moments. */
    public Matrix wholeJacobian(Transform.Factor factor) {
        Matrix whitening =
                Whitening.of(factor.leadingColumns(whitenedJacobian.columns())).inverse();
        return jacobian.plus(whitenedJacobian.times(whitening).widened(jacobian.columns()));
    }

    /** How many leading components of z the output depends on. */
    public int observedColumns() {
        return Math.max(jacobian.width(), whitenedJacobian.columns());
    }

    /** All of the output that the state does not explain. */
    public Scatter residual() {
        return linearisationError.plus(noise);
    }

    /** The same function with its whole Jacobian in δ, so that it holds for any covariance. */
    public Moments withJacobian(Matrix wholeJacobian) {
        return new Moments(meanOffset, wholeJacobian, whitenedJacobian.columns(0, 0), linearisationError, noise);
    }

    public Moments withNoise(Scatter other) {
        return new Moments(meanOffset, jacobian, whitenedJacobian, linearisationError, other);
    }

    public Moments withoutNoise() {
        return withNoise(Scatter.none(jacobian.tape(), jacobian.rows()));
    }

    public Moments withoutLinearisationError() {
        return new Moments(meanOffset, jacobian, whitenedJacobian, noise);
    }
}
