package sigmaforge.workbench.tune.objective;

import java.util.List;

/** A function of the unknowns, to be made least. It is on the scale of a negative log density. */
public interface Objective {
    ObjectiveValue at(double[] values);

    /** The value alone, which costs less. */
    double value(double[] values);

    /** The negative log posterior. */
    default Objective given(List<ParameterPrior> parameterPriors) {
        Objective likelihood = this;
        return new Objective() {
            @Override
            public ObjectiveValue at(double[] values) {
                ObjectiveValue energy = likelihood.at(values);
                for (ParameterPrior parameterPrior : parameterPriors) {
                    energy = parameterPrior.addedTo(energy, values);
                }
                return energy;
            }

            @Override
            public double value(double[] values) {
                double sum = likelihood.value(values)
                        + parameterPriors.stream()
                                .mapToDouble(parameterPrior -> parameterPrior.at(values))
                                .sum();
                return Double.isNaN(sum) ? Double.POSITIVE_INFINITY : sum;
            }
        };
    }
}
