package sigmaforge.workbench.replay;

import sigmaforge.runtime.Estimator;

/** A mean and a covariance, in declared units and with the indices of an {@link Estimator}. */
public interface Estimate {
    double state(int index);

    double covariance(int row, int column);

    /** The filter's lagged estimate, whenever it is asked. */
    static Estimate lagged(Estimator filter) {
        return new Estimate() {
            @Override
            public double state(int index) {
                return filter.laggedState(index);
            }

            @Override
            public double covariance(int row, int column) {
                return filter.laggedCovariance(row, column);
            }
        };
    }

    /** Whatever the filter holds when it is asked. */
    static Estimate of(Estimator filter) {
        return new Estimate() {
            @Override
            public double state(int index) {
                return filter.state(index);
            }

            @Override
            public double covariance(int row, int column) {
                return filter.covariance(row, column);
            }
        };
    }
}
