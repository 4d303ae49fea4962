package sigmaforge.runtime;

/**
 * The outcome of a call to a filter. Anything but {@link #OK} means that the estimate is unchanged.
 *
 * <p>The order is part of the link protocol and of checkpoints: new outcomes go at the end.
 */
public enum Status {
    /** The call succeeded. */
    OK,
    /** Every channel of the reading was absent. */
    NO_READING,
    /** An argument was infinite, or NaN where a value is required. */
    NOT_FINITE,
    /** A param was outside its bounds, or a quaternion could not be normalised. */
    OUT_OF_RANGE,
    /** There is no input, param or sensor with that index, or an array was too short. */
    BAD_INDEX,
    /** The time step, or the age of a late reading, was negative. */
    NEGATIVE_STEP,
    /** The interval needs more steps than one call may take, or a flow is too fast for its substep. */
    STEP_TOO_LONG,
    /** A standard deviation, variance or covariance was negative. */
    NEGATIVE_SPREAD,
    /** The reading's NIS was beyond the sensor's gate. */
    REJECTED,
    /** The reading is older than the sensor's {@code late up to} limit, or than the history. */
    TOO_LATE,
    /** The model or its derivative has no finite value at the estimate, or the result overflowed. */
    UNDEFINED,
    /** The innovation covariance was singular, or the step would have made a variance negative. */
    NOT_POSITIVE_DEFINITE,
    /** The reading is impossible at every particle, or at every value of the discrete states. */
    WEIGHTS_VANISHED,
    /** The sensor's {@code when} condition did not hold. */
    SKIPPED,
    /** The reading waited for a sample of an averaged or accumulated input, and the log ended first. */
    NO_SAMPLE
}
