package sigmaforge.codegen.algorithm.form;

import java.util.List;
import sigmaforge.codegen.algebra.BackwardGain;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.codegen.algorithm.moments.Moments;
import sigmaforge.codegen.algorithm.moments.Transform;
import sigmaforge.codegen.program.Region;
import sigmaforge.modeldsl.graph.Expr;

/** The covariance of the estimate, in one {@link Form}. */
public interface Uncertainty extends Transform.Factor {
    /** The uncertainty of a function's output. */
    Uncertainty propagated(Moments function);

    /** The smoother's gain for a step that leads to these means. */
    default BackwardGain reversed(Moments step, List<Expr> means) {
        Matrix factor = leadingColumns(means.size());
        return BackwardGain.of(factor, step.onFactor(factor), step.residual(), means);
    }

    /** The whole lower factor of the covariance. The routine is refused if there is no covariance yet. */
    default Matrix root(int n) {
        return leadingColumns(n);
    }

    /** The covariance of a function's output, at least in its lower triangle. */
    Matrix outputCovariance(Moments function);

    /** The covariance times a positive number. */
    Uncertainty scaled(Expr scale);

    /** What a reading that differs from its prediction by this innovation does to the estimate. */
    Correction corrected(Moments sensor, Matrix innovation);

    /**
     * The same uncertainty about a mean that a correction has moved. A quaternion's error is about the body's axes, which
     * the correction turns. Turning it back keeps it the same in the world's axes, where an unobservable direction is fixed.
     */
    default Uncertainty carried(Manifold states, Matrix correction) {
        return states.rotations().isEmpty() ? this : rotated(states.transport(correction), states.rotations());
    }

    /** For an orthogonal matrix that is the identity but for blocks of three, which start at these indices. */
    Uncertainty rotated(Matrix rotation, List<Integer> corners);

    /** In square-root form. */
    default Uncertainty asFactor() {
        return new SquareRoot(root(covariance().rows()), valid());
    }

    /** Notes on the tape the protections that storing this in place of an earlier one involves. */
    default void countProtections(Uncertainty earlier) {}

    /** The condition that no negative weight has made the covariance indefinite. */
    Expr valid();

    /** A number that is finite, and far from overflow, only if every entry is. */
    Expr magnitude();

    void store(Region packed);
}
