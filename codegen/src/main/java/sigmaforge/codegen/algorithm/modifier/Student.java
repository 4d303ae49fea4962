package sigmaforge.codegen.algorithm.modifier;

import java.util.OptionalDouble;
import sigmaforge.codegen.algorithm.filter.Modifier;
import sigmaforge.codegen.algorithm.filter.PendingUpdate;
import sigmaforge.codegen.algorithm.form.Correction;

/**
 * The Student's t filter with fixed degrees of freedom (Huang and Zhang). It carries the covariance, which is
 * dof / (dof - 2) times the paper's scale matrix, so that all but one factor of the Gaussian filter stays as it is.
 *
 * @param dof of the state, as the others are of the noises
 * @param scales whether the model's spreads are scale matrices, as in the paper, or covariances
 */
public record Student(double dof, double processDof, double sensorDof, boolean scales)
        implements Modifier.NoiseStage, Modifier.CorrectionStage {
    @Override
    public boolean followsModel() {
        return false;
    }

    @Override
    public OptionalDouble degreesOfFreedom() {
        return OptionalDouble.of(dof);
    }

    @Override
    public double covariancePerSpread(Source source) {
        double freedom =
                switch (source) {
                    case PRIOR -> dof;
                    case STEP -> processDof;
                    case SENSOR -> sensorDof;
                };
        return scales ? freedom / (freedom - 2) : 1;
    }

    /** A large innovation widens the posterior, and a small one narrows it. The mean is the Gaussian filter's. */
    @Override
    public void revise(PendingUpdate update) {
        Correction gaussian = update.correction();
        update.setCorrection(gaussian.widened(
                gaussian.nis().plus(dof - 2).over(update.reading().count().plus(dof - 2))));
    }
}
