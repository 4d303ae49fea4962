package sigmaforge.codegen.algorithm.routine;

import java.util.List;
import sigmaforge.codegen.algebra.Triangle;
import sigmaforge.codegen.algorithm.form.Uncertainty;
import sigmaforge.codegen.program.Memory;
import sigmaforge.codegen.program.Region;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Variable;

/** Where a Gaussian is stored: its mean, and the lower triangle of its covariance or of that's factor. */
public record EstimateRegion(Region mean, Region uncertainty) {
    /** That of the estimate which the caller reads. */
    public static final EstimateRegion REPORTED = new EstimateRegion(Memory.STATE.from(0), Memory.UNCERTAINTY.from(0));

    /** The triangle and then the mean, in {@link #size} numbers of one array. */
    public static EstimateRegion in(Region region, Model model) {
        return new EstimateRegion(region.after(triangle(model)), region);
    }

    public static int size(Model model) {
        return triangle(model) + Variable.size(model.stateVariables());
    }

    private static int triangle(Model model) {
        return Triangle.index(Variable.errorSize(model.stateVariables()), 0);
    }

    public void store(Tape tape, List<Expr> newMean, Uncertainty newUncertainty) {
        tape.store(mean, newMean);
        newUncertainty.store(uncertainty);
    }
}
