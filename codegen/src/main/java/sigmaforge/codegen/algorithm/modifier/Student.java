package sigmaforge.codegen.algorithm.modifier;

import sigmaforge.codegen.algorithm.form.Correction;
import sigmaforge.modeldsl.graph.Expr;

/**
 * The Student's t filter with fixed degrees of freedom (Huang and Zhang). It carries the covariance, which is
 * dof / (dof - 2) times the paper's scale matrix, so that all but one factor of the Gaussian filter stays as it is.
 *
 * @param dof of the state, as the others are of the noises
 * @param scales whether the model's spreads are scale matrices, as in the paper, or covariances
 */
public record Student(double dof, double processDof, double sensorDof, boolean scales) implements Modifier {
    /** The covariance that a spread of 1 stands for, with these degrees of freedom. */
    public double covariancePerSpread(double freedom) {
        return scales ? freedom / (freedom - 2) : 1;
    }

    /** A reading that surprises widens the posterior, and one that does not narrows it. The mean is not spared. */
    public Correction tempered(Correction gaussian, Expr channels) {
        Expr factor = gaussian.nis().plus(dof - 2).over(channels.plus(dof - 2));
        return gaussian.widened(factor);
    }
}
