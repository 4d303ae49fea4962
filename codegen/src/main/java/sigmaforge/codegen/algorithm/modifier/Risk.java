package sigmaforge.codegen.algorithm.modifier;

import java.util.List;
import sigmaforge.codegen.algebra.Ldl;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.algorithm.filter.GaussianContext;
import sigmaforge.codegen.algorithm.filter.GaussianFilter;
import sigmaforge.codegen.algorithm.filter.Modifier;
import sigmaforge.codegen.algorithm.form.Uncertainty;
import sigmaforge.codegen.algorithm.moments.Moments;
import sigmaforge.codegen.algorithm.routine.FilterProgram;
import sigmaforge.codegen.program.Memory;
import sigmaforge.codegen.program.Routine;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.runtime.Status;

/**
 * The risk-sensitive step of Bhaumik and Swati: after each prediction, P becomes (P⁻¹ - 2μ I)⁻¹. That exists only while
 * 2μ times the largest eigenvalue of P is below 1.
 */
public record Risk(double mu) implements Modifier {
    /** The risk step of any filter. Every snapshot has a place for the number of those that were skipped. */
    public static FilterProgram.Part step(String description, Routine routine) {
        return new FilterProgram.AfterStep("riskStep", description, routine, Memory.RISK_SKIPS);
    }

    @Override
    public boolean followsModel() {
        return false;
    }

    @Override
    public List<FilterProgram.Part> parts(GaussianFilter filter) {
        GaussianContext context = filter.context(Tape.Goal.SPEED);
        return List.of(step(
                "Enlarges the predicted covariance to inv(inv(P) - 2 mu I), if that exists.",
                context.commitStep(context.mean(), widening(context.uncertainty()), true)));
    }

    /** I - 2μ P. */
    public Matrix margin(Matrix covariance) {
        Tape tape = covariance.tape();
        return Matrix.identity(tape, covariance.rows())
                .minus(covariance.times(tape.graph().constant(2 * mu)));
    }

    /** Written as P + 2μ P (I - 2μ P)⁻¹ P, which inverts no P and can only add to it. */
    private Moments widening(Uncertainty predicted) {
        Matrix covariance = predicted.covariance();
        Tape tape = covariance.tape();
        Matrix identity = Matrix.identity(tape, covariance.rows());
        Ldl margin = margin(covariance).decomposed();
        tape.stage(
                "margin", "Factor I - 2 mu P, which is positive definite just when the step exists.", margin.pivots());
        tape.require(margin.isPositiveDefinite(), Status.NOT_POSITIVE_DEFINITE);

        List<Expr> weights = margin.inversePivots().stream()
                .map(inverse -> inverse.times(2 * mu))
                .toList();
        return Moments.affine(identity, new Scatter.Columns(covariance.overTransposed(margin.lower()), weights));
    }
}
