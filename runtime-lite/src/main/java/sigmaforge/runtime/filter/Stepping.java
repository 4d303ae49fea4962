package sigmaforge.runtime.filter;

import sigmaforge.runtime.Estimator;

/**
 * How a prediction is divided into steps of the model: one step of the whole interval, steps of a fixed period, or equal
 * substeps of a flow. The filter counts its steps here, and so does every tool that must know which steps it takes.
 *
 * <p>Times are in seconds since the prior. Counts are doubles, since an interval may ask for more than an int holds.
 */
public final class Stepping {
    /** The most steps that one prediction takes. */
    public static final int MAX_STEPS = 1_000_000;

    /** The most steps by which a gap is bridged, in several predictions. A wrong stamp must not keep a filter busy for hours. */
    public static final int MAX_BRIDGED_STEPS = 100_000_000;

    /** Each prediction is one step, however long. */
    public static final Stepping WHOLE_INTERVAL = new Stepping(0, 0, 0);

    /** An interval that rounding has left this fraction above a whole number of substeps takes no further one. */
    private static final double ROUNDING = 1e-9;

    private final double period;
    private final double substep;
    private final int maxSubsteps;

    private Stepping(double period, double substep, int maxSubsteps) {
        this.period = period;
        this.substep = substep;
        this.maxSubsteps = maxSubsteps;
    }

    /** Steps of this length, as many as bring the estimate nearest to the clock. */
    public static Stepping fixed(double period) {
        return new Stepping(period, 0, 0);
    }

    /** Equal substeps of at most this length. A prediction that needs more than {@code max} of them is refused. */
    public static Stepping substeps(double longest, int max) {
        return new Stepping(0, longest, max);
    }

    /** That of a generated filter. */
    public static Stepping of(Estimator generated) {
        return ((Recursion) generated).stepping;
    }

    /** The length of a fixed step, or 0. */
    public double period() {
        return period;
    }

    /** The longest substep of a flow, or 0. */
    public double substep() {
        return substep;
    }

    /** The most substeps in one prediction, or 0. */
    public int maxSubsteps() {
        return maxSubsteps;
    }

    /** In nanoseconds, an interval that one prediction is sure to have enough steps for. */
    public long longestPrediction() {
        double seconds = period > 0 ? period * (MAX_STEPS - 1) : substep * maxSubsteps;
        return seconds > 0 ? Math.max(1, (long) (seconds * 1e9)) : Long.MAX_VALUE;
    }

    /** In nanoseconds, the longest gap that several predictions bridge. */
    public long longestGap() {
        double step = Math.max(period, substep);
        return step > 0 ? (long) (step * MAX_BRIDGED_STEPS * 1e9) : Long.MAX_VALUE;
    }

    /** The steps of a prediction that is yet to be made. With a fixed period there may be none. */
    public double count(double from, double interval) {
        return count(from, interval, from + interval);
    }

    /**
     * The steps of a prediction that was made.
     *
     * @param to the filter's time after it. The clock is a compensated sum, so this may differ from {@code from +
     *     interval} in the last bit, which decides a count halfway between two fixed steps
     */
    public double count(double from, double interval, double to) {
        if (period > 0) {
            return fixedStepsBy(to) - fixedStepsBy(from);
        }
        return substep > 0 ? substepsIn(interval) : 1;
    }

    /** The length of each of a prediction's {@code count} steps. */
    public double length(double interval, double count) {
        return period > 0 ? period : interval / count;
    }

    /** The time at which a prediction's step starts, with {@code index} counted from 0. */
    public double start(double from, double length, double index) {
        return period > 0 ? (fixedStepsBy(from) + index) * period : from + index * length;
    }

    /** Counts from the prior, not from the last prediction, so that rounding to whole steps cannot drift. */
    double fixedStepsBy(double time) {
        return Math.rint(time / period);
    }

    double substepsIn(double interval) {
        return Math.floor(interval / substep * (1 - ROUNDING)) + 1;
    }
}
