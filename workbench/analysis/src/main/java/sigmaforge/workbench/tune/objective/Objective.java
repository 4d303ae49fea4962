package sigmaforge.workbench.tune.objective;

import java.util.List;

/** A function of the unknowns, to be minimised. It is on the scale of a negative log density. */
public interface Objective {
    ObjectiveValue at(double[] values);

    /** The value alone, which costs less. */
    double value(double[] values);

    /** The negative log posterior. */
    default Objective given(List<ParameterPrior> priors) {
        Objective likelihood = this;
        return new Objective() {
            @Override
            public ObjectiveValue at(double[] values) {
                ObjectiveValue cost = likelihood.at(values);
                for (ParameterPrior prior : priors) {
                    cost = prior.addedTo(cost, values);
                }
                return cost;
            }

            @Override
            public double value(double[] values) {
                double sum = likelihood.value(values)
                        + priors.stream().mapToDouble(prior -> prior.at(values)).sum();
                return Double.isNaN(sum) ? Double.POSITIVE_INFINITY : sum;
            }
        };
    }
}
