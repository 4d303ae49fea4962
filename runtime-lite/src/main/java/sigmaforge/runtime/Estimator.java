package sigmaforge.runtime;

/**
 * A generated filter, seen without its model's names.
 *
 * <p>Indices follow the order of declaration, with vectors and matrices flattened by rows. Values are in the units
 * that the model declares. A quaternion takes four places in the state and three, those of its error in radians, in
 * the covariance and the innovation.
 *
 * <p>No method allocates. A filter is for one thread at a time. Only Sigmaforge implements this interface, which may
 * gain methods.
 */
public interface Estimator {
    /** Returns to the prior at time 0, with the inputs' initial values and no counts. Params keep their values. */
    void reset();

    /** Sets an input. It holds until it is set again or goes stale, but an accumulated amount is spent once. */
    Status setInput(int index, double value);

    /** Sets a param, within its bounds. */
    Status setParam(int index, double value);

    /** Advances the estimate by {@code dt} seconds. A zero step changes nothing. */
    Status predict(double dt);

    /**
     * Says that the averaged and accumulated inputs, as they are set, are for the next {@code length} seconds. Each
     * prediction until then takes its share of the amounts and of one step's noise, so that readings can be fused inside
     * the interval; one that would pass its end is {@link Status#OUT_OF_RANGE}. Without this call, each prediction is a
     * whole interval. A model whose inputs all hold for ever ignores it.
     */
    default Status beginInterval(double length) {
        return Status.OK;
    }

    /**
     * Fuses a reading taken now.
     *
     * @param values from {@code offset}, the sensor's inputs and then its channels; a NaN channel is an absent one
     */
    Status update(int sensor, double[] values, int offset);

    /** Fuses a reading taken {@code age} seconds ago, at its true time, if the sensor is declared {@code late}. */
    Status updateLate(int sensor, double age, double[] values, int offset);

    /** One component of the estimate. */
    double state(int index);

    /** One entry of the estimate's covariance. */
    double covariance(int row, int column);

    /** How many predictions back the recipe's {@code fixed_lag} smooths; 0 without one. */
    default int lag() {
        return 0;
    }

    /**
     * The time of the lagged estimate: that before the last {@link #lag} predictions, or before as many as there have
     * been. Where there is no lagged estimate, the present one stands in. The first call of this or the next two methods
     * after a change does the smoothing.
     */
    default double laggedTime() {
        return time();
    }

    /** One component of the estimate for {@link #laggedTime}, given all readings so far. */
    default double laggedState(int index) {
        return state(index);
    }

    /** One entry of its covariance. */
    default double laggedCovariance(int row, int column) {
        return covariance(row, column);
    }

    /** Replaces the estimate with {@link #stateSize} values, as when starting from a first fix. */
    Status setState(double[] values, int offset);

    /** Replaces the covariance with a square matrix of side {@link #errorSize}, given by rows. */
    Status setCovariance(double[] values, int offset);

    /** The value that an input holds. */
    double input(int index);

    /** The value that a param holds. */
    double param(int index);

    /** Seconds since the prior. */
    double time();

    /** The normalised innovation squared of the sensor's last accepted or gated reading; 0 before any. */
    double nis(int sensor);

    /** That reading less its prediction, for one channel; 0 for a channel that was absent. */
    double innovation(int sensor, int channel);

    /** How many of the sensor's readings had this outcome since the last reset. */
    long count(int sensor, Status outcome);

    /** How many readings the sensor's gate has rejected since it last accepted one. */
    long rejectionStreak(int sensor);

    /** How many times the sensor's gate has recovered from a lock-out since the last reset. Each is a jump of the estimate. */
    default long recoveriesOf(int sensor) {
        return 0;
    }

    /** In how many calls since the last reset this protection has acted. */
    default long timesProtected(Protection protection) {
        return 0;
    }

    /** How many steps went without their risk step, because it did not exist for the covariance. */
    long riskSkips();

    /** The number of components in the estimate. */
    int stateSize();

    /** The side of the covariance. */
    int errorSize();

    /** The number of input components. */
    int inputSize();

    /** The number of param components. */
    int paramSize();

    /** The number of sensors. */
    int sensorCount();

    /** The number of values that {@link #update} reads for this sensor. */
    int readingSize(int sensor);

    /** Identifies the model and recipe. Comments, layout, scenarios and the Sigmaforge release do not change it. */
    long fingerprint();

    /** The number of values in a snapshot. */
    int snapshotSize();

    /** Writes all that the filter remembers, as {@link #snapshotSize} values. */
    Status save(double[] snapshot, int offset);

    /**
     * Continues, bit for bit, from a snapshot of a filter with the same {@link #fingerprint}. One with a negative variance, or
     * with a param out of its bounds, is refused.
     */
    Status restore(double[] snapshot, int offset);
}
