package sigmaforge.codegen.algorithm.form;

import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Triangle;
import sigmaforge.codegen.algorithm.moments.Moments;
import sigmaforge.codegen.program.Region;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;

/** A way to carry the covariance of the estimate, and to fuse a reading with it. */
public enum Form {
    COVARIANCE(Triangle.SYMMETRIC),
    SQUARE_ROOT(Triangle.LOWER),
    INFORMATION(Triangle.SYMMETRIC),
    SQUARE_ROOT_INFORMATION(Triangle.LOWER),
    /** Carries a factor of the information, which starts as zero. */
    NO_PRIOR(Triangle.LOWER);

    private final Triangle triangle;

    Form(Triangle triangle) {
        this.triangle = triangle;
    }

    /** What the stored triangle means. */
    public Triangle triangle() {
        return triangle;
    }

    /** The uncertainty that an earlier routine stored. */
    public Uncertainty load(Tape tape, Region packed, int n) {
        Matrix matrix = triangle.load(tape, packed, n);
        Expr valid = tape.graph().one();
        return switch (this) {
            case COVARIANCE, INFORMATION -> new Covariance(matrix.named("p"), valid);
            case SQUARE_ROOT, SQUARE_ROOT_INFORMATION -> new SquareRoot(matrix.named("s"), valid);
            case NO_PRIOR -> new RootInformation(matrix.named("information"), valid);
        };
    }

    /** A positive semi-definite covariance, in this form. */
    public Uncertainty of(Matrix covariance) {
        Expr valid = covariance.tape().graph().one();
        return switch (this) {
            case COVARIANCE, INFORMATION -> new Covariance(covariance, valid);
            case SQUARE_ROOT, SQUARE_ROOT_INFORMATION ->
                new SquareRoot(covariance.decomposed().factor(), valid);
            case NO_PRIOR -> RootInformation.inverting(covariance);
        };
    }

    /** The covariance that has this lower-triangular factor, in this form. */
    public Uncertainty ofLower(Matrix factor) {
        return ofFactor(new SquareRoot(factor, factor.tape().graph().one()));
    }

    /** An uncertainty in square-root form, in this form. */
    public Uncertainty ofFactor(Uncertainty root) {
        return triangle == Triangle.LOWER && this != NO_PRIOR ? root : of(root.covariance());
    }

    /** What the filter starts from, given the covariance of the model's prior. */
    public Uncertainty start(Matrix prior) {
        Tape tape = prior.tape();
        return this == NO_PRIOR
                ? new RootInformation(
                        Matrix.zero(tape, prior.rows(), prior.rows()),
                        tape.graph().one())
                : of(prior);
    }

    /** What a reading that differs from its prediction by this innovation does to the estimate. */
    public Correction corrected(Uncertainty prior, Moments sensor, Matrix innovation) {
        return switch (this) {
            case INFORMATION -> Information.summed(prior, sensor, innovation);
            case SQUARE_ROOT_INFORMATION -> Information.triangularised(prior, sensor, innovation);
            case COVARIANCE -> ((Covariance) prior).correctedPrecisely(sensor, innovation);
            case SQUARE_ROOT, NO_PRIOR -> prior.corrected(sensor, innovation);
        };
    }
}
