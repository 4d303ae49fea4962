package sigmaforge.runtime.filter;

import sigmaforge.runtime.Status;

/**
 * The memory that generated routines work on, and the clock that drives them.
 *
 * <p>A routine takes no arguments: it reads the fields here, and writes the estimate only once it is sure to return
 * {@link Status#OK}.
 */
public abstract class Recursion {
    /** The most fixed steps that one prediction takes. */
    private static final int MAX_STEPS = 1_000_000;

    /** An interval that rounding has left this share above a whole number of substeps takes no further one. */
    private static final double SLACK = 1e-9;

    /** How many scalar fields belong to the memory. */
    static final int SCALARS = 5;

    private static final double[] NOTHING = {};

    /** The estimate, in SI. */
    protected final double[] state;

    /** The lower triangle of the covariance or of its factor, by rows, in SI. */
    protected final double[] uncertainty;

    /** The inputs, in their declared units. */
    protected final double[] inputs;

    /** The params, in their declared units. */
    protected final double[] params;

    /** What the recipe keeps between steps, beside the estimate. It is finite, and zero when the prior is set. */
    protected final double[] auxiliary;

    /** The start of the step that is running, or the time of the reading. */
    protected double t;

    /** The length of the step that is running, or of the last one. */
    protected double dt;

    double clock;

    /** What rounding has taken from the clock, to be given back by the next addition (Kahan 1965). */
    double clockRemainder;

    /** How often the risk step did not exist. */
    protected double skippedRiskSteps;

    /** Room for one copy of the memory, to undo a call that runs several routines. */
    final double[] undo;

    final double period;
    private final double substep;
    private final int maxSubsteps;
    double fixedSteps;

    Recursion(Layout layout) {
        state = new double[layout.stateUnits.length];
        uncertainty = new double[layout.uncertaintySize()];
        inputs = layout.inputs.clone();
        params = layout.params.clone();
        auxiliary = layout.auxiliary == 0 ? NOTHING : new double[layout.auxiliary];
        undo = new double[layout.memorySize()];
        period = layout.period;
        substep = layout.substep;
        maxSubsteps = layout.maxSubsteps;
    }

    /** Moves the estimate on by {@link #dt}. */
    protected abstract Status runStep();

    /** Enlarges the predicted covariance, if the recipe asks for that and it can be done. */
    protected Status runRiskStep() {
        return Status.OK;
    }

    /** Moves the clock and the estimate on by a positive interval. */
    Status advance(double interval) {
        double owed = interval + clockRemainder;
        double end = clock + owed;
        if (end > Double.MAX_VALUE) {
            return Status.STEP_TOO_LONG;
        }
        Status status = period > 0 ? stepUntil(end) : substep > 0 ? flow(interval) : step(clock, interval);
        if (status == Status.OK) {
            clockRemainder = owed - (end - clock);
            clock = end;
        }
        return status;
    }

    /** Counts from the prior, not from the last call, so that rounding to whole steps cannot drift. */
    private Status stepUntil(double end) {
        double due = Math.rint(end / period) - fixedSteps;
        if (due > MAX_STEPS) {
            return Status.STEP_TOO_LONG;
        }
        if (due > 1) {
            remember(undo, 0);
        }
        for (int i = 0; i < MAX_STEPS && i < due; i++) {
            Status status = step(fixedSteps * period, period);
            if (status != Status.OK) {
                if (i > 0) {
                    recall(undo, 0);
                }
                return status;
            }
            fixedSteps++;
        }
        return Status.OK;
    }

    /** Takes equal substeps, of which all hold or none. To sensors and to the risk step they are one step. */
    private Status flow(double interval) {
        double due = Math.floor(interval / substep * (1 - SLACK)) + 1;
        if (due > maxSubsteps) {
            return Status.STEP_TOO_LONG;
        }
        if (due == 1) {
            return step(clock, interval);
        }
        remember(undo, 0);
        double length = interval / due;
        dt = length;
        Status status = Status.OK;
        for (int i = 1; i < maxSubsteps && i < due && status == Status.OK; i++) {
            t = clock + (i - 1) * length;
            status = runStep();
        }
        if (status == Status.OK) {
            status = step(clock + (due - 1) * length, length);
        }
        if (status == Status.OK) {
            dt = interval;
        } else {
            recall(undo, 0);
        }
        return status;
    }

    private Status step(double start, double length) {
        double lastLength = dt;
        t = start;
        dt = length;
        Status status = runStep();
        if (status != Status.OK) {
            dt = lastLength;
        } else if (runRiskStep() != Status.OK) {
            skippedRiskSteps++;
        }
        return status;
    }

    final void resetClock() {
        clock = 0;
        clockRemainder = 0;
        fixedSteps = 0;
        dt = 0;
        skippedRiskSteps = 0;
    }

    /** Writes the memory, and returns the index after it. Snapshots depend on this order. */
    final int remember(double[] to, int offset) {
        int at = write(params, to, write(inputs, to, offset));
        at = write(uncertainty, to, write(state, to, at));
        to[at] = clock;
        to[at + 1] = clockRemainder;
        to[at + 2] = fixedSteps;
        to[at + 3] = dt;
        to[at + 4] = skippedRiskSteps;
        return write(auxiliary, to, at + SCALARS);
    }

    /** Reads what {@link #remember} wrote, and returns the index after it. */
    final int recall(double[] from, int offset) {
        int at = read(uncertainty, from, read(state, from, recallSettings(from, offset)));
        clock = from[at];
        clockRemainder = from[at + 1];
        fixedSteps = from[at + 2];
        dt = from[at + 3];
        skippedRiskSteps = from[at + 4];
        return read(auxiliary, from, at + SCALARS);
    }

    /** Reads only the inputs and params of what {@link #remember} wrote. */
    final int recallSettings(double[] from, int offset) {
        return read(params, from, read(inputs, from, offset));
    }

    static int write(double[] part, double[] whole, int offset) {
        System.arraycopy(part, 0, whole, offset, part.length);
        return offset + part.length;
    }

    static int read(double[] part, double[] whole, int offset) {
        System.arraycopy(whole, offset, part, 0, part.length);
        return offset + part.length;
    }

    /** OK if the array holds this many finite values from the offset. */
    static Status screen(double[] values, int offset, int count) {
        if (!holds(values, offset, count)) {
            return Status.BAD_INDEX;
        }
        for (int i = 0; i < count; i++) {
            if (!Double.isFinite(values[offset + i])) {
                return Status.NOT_FINITE;
            }
        }
        return Status.OK;
    }

    static boolean holds(double[] values, int offset, int count) {
        return offset >= 0 && offset <= values.length - count;
    }
}
