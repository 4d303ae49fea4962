package sigmaforge.runtime;

/**
 * A way in which a call that returned {@link Status#OK} departed from the plain algorithm, to keep the estimate valid.
 *
 * <p>The order is part of the link protocol and of snapshots: new constants go at the end.
 */
public enum Protection {
    /** Rounding left a variance below zero, and it was set to zero. */
    CLAMPED_VARIANCE,
    /** A covariance lost its rank: one of its factor's pivots became zero. */
    ZERO_PIVOT,
    /** The estimate came near a state's bound, and was truncated to it. */
    TRUNCATION,
    /** A rule's points were drawn in, since they would have wrapped round an angle or crossed a bound. */
    NARROWED_POINTS
}
