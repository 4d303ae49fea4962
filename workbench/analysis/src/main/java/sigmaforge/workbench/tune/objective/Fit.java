package sigmaforge.workbench.tune.objective;

/** What the params are fitted to. */
public enum Fit {
    /** The likelihood of the readings, which needs no truth. */
    READINGS,
    /** The least error against the truth: the product of the states' RMSE, in which their units cancel. */
    ERROR,
    /** The likelihood of the truth under the estimate, which asks for a small error and an honest covariance. */
    TRUTH
}
