package sigmaforge.runtime.filter;

import java.util.Arrays;
import sigmaforge.runtime.Protection;
import sigmaforge.runtime.Status;

/**
 * The memory that generated routines work on, and the clock that drives them.
 *
 * <p>A routine takes no arguments: it reads the fields here, and writes the estimate only once it is sure to return
 * {@link Status#OK}.
 */
public abstract class Recursion {
    /** What a routine for the common case returns in any other, so that the general one is run. No routine has another use for it. */
    public static final Status NOT_COMMON = Status.BAD_INDEX;

    private static final double[] NOTHING = {};

    /** The estimate, in SI. */
    protected final double[] state;

    /** The lower triangle of the covariance or of its factor, by rows, in SI. */
    protected final double[] uncertainty;

    /** The inputs, in their declared units, and then any that {@link InputTiming} hides. */
    protected final double[] inputs;

    /** The params, in their declared units. */
    protected final double[] params;

    /**
     * The auxiliary state: whatever else the recipe carries from step to step, with its {@link Counters}. It is finite,
     * and is zeroed before the prior is set.
     */
    protected final double[] auxiliary;

    /** For each sensor, 1 once it has started, else 0. It is empty unless a condition asks. */
    protected final double[] startedSensors;

    /** For each {@link Protection}, the calls in which it acted. */
    protected final double[] protections = new double[SnapshotLayout.PROTECTION_COUNT];

    /** The estimate is truncated once its mean is within so many standard deviations of a bound: 1 or 0. */
    protected double boundMargin = 1;

    /** The start of the step that is running, or the time of the reading. */
    protected double t;

    /** The length of the step that is running, or of the last one. */
    protected double dt;

    /** The one counter that is outside the auxiliary state, because every snapshot has a place for it. */
    protected double skippedRiskSteps;

    /** Seconds since the prior. */
    double clock;

    /** The clock's rounding error, which the next addition makes up for (Kahan 1965). */
    double clockRemainder;

    double fixedSteps;

    /** Room for one copy of the memory, to undo a call that runs several routines. */
    private final double[] undo;

    /** The same for a prediction that a stale input cuts, whose parts may each need {@link #undo}. */
    private final double[] undoOfParts;

    private final double[] inputsBefore;

    /** Whether any input is averaged, accumulated or can go stale. If not, the {@link #inputClock} is not used. */
    final boolean timesInputs;

    final InputClock inputClock;

    /** Whether the predictions are those of an {@link Excursion}, which leave no history. */
    boolean onExcursion;

    final Stepping stepping;
    final SnapshotLayout offsets;
    final Counters counters;

    Recursion(Layout layout) {
        stepping = layout.stepping;
        offsets = new SnapshotLayout(layout);
        state = new double[layout.stateUnits.length];
        uncertainty = new double[layout.uncertaintySize()];
        inputs = Arrays.copyOf(layout.inputs, layout.inputMemory());
        timesInputs = !layout.timing.isPlain();
        inputClock = new InputClock(layout, inputs);
        params = layout.params.clone();
        auxiliary = layout.auxiliary == 0 ? NOTHING : new double[layout.auxiliary];
        startedSensors = layout.startFlags == 0 ? NOTHING : new double[layout.startFlags];
        counters = new Counters(layout, auxiliary);
        undo = new double[offsets.memorySize + protections.length];
        undoOfParts = timesInputs ? new double[undo.length] : NOTHING;
        inputsBefore = timesInputs ? new double[inputs.length] : NOTHING;
    }

    /** Advances the estimate by {@link #dt}. */
    protected abstract Status runStep();

    /** The same step, where {@link #runStep} covers only the common case and has returned {@link #NOT_COMMON}. */
    protected Status runGeneralStep() {
        return Status.UNDEFINED;
    }

    /** Truncates a Gaussian estimate to the bounds of its states, if it is near them. */
    protected Status runTruncation() {
        return Status.OK;
    }

    /** The same after a step, which stops at a bound and so says nothing of the other states. */
    protected Status runSaturation() {
        return Status.OK;
    }

    /** Runs what the recipe adds to a step that has succeeded. A flow's substeps are one step to it. */
    protected void runAfterStep() {}

    /** Begins a sample's interval of a positive length. */
    final void openInterval(double length) {
        double end = clock + (length + clockRemainder);
        inputClock.open(clock, end, length);
        if (stepping.period() > 0) {
            inputClock.spreadOver(stepping.fixedStepsBy(end) - fixedSteps);
        }
    }

    /** A caller's prediction where {@link #timesInputs}. If it is refused, no amount has been spent. */
    final Status advanceWithTimedInputs(double interval) {
        boolean open = inputClock.isOpen(clock);
        if (open && clock + interval > inputClock.end() + InputClock.slack(inputClock.end())) {
            return Status.OUT_OF_RANGE;
        }
        write(inputs, inputsBefore, 0);
        // The history must hold a sample's interval as begun, so that a late reading can cut it.
        if (!open && inputClock.hasSamples()) {
            openInterval(interval);
        }
        Status status = advance(interval);
        if (status != Status.OK) {
            read(inputs, inputsBefore, 0);
        }
        return status;
    }

    /** Advances the clock and the estimate by a positive interval. */
    Status advance(double interval) {
        return timesInputs ? advanceInParts(interval) : advanceTo(clock + (interval + clockRemainder), interval);
    }

    /** A part ends wherever an input goes stale. Sensors then see the sample's whole interval as {@link #dt}. */
    private Status advanceInParts(double interval) {
        if (!inputClock.hasSamples() && !inputClock.isOpen(clock)) {
            openInterval(interval);
        }
        Status status = Status.OK;
        double left = interval;
        int parts = 0;
        for (; parts < inputs.length && left > 0 && status == Status.OK; parts++) {
            double part = inputClock.beginPart(clock, left);
            if (parts == 0 && part < left) {
                markUndo(undoOfParts);
            }
            if (stepping.period() == 0) {
                inputClock.share(clock, part);
            }
            // The last part ends on the interval's very end, from which its fixed steps were counted.
            double end = clock + (part + clockRemainder);
            status =
                    advanceTo(Math.abs(end - inputClock.end()) <= InputClock.slack(end) ? inputClock.end() : end, part);
            left -= part;
        }
        if (status != Status.OK && parts > 1) {
            undo(undoOfParts);
        } else if (status == Status.OK && stepping.period() == 0) {
            dt = inputClock.length();
        }
        return status;
    }

    private Status advanceTo(double end, double interval) {
        double compensated = interval + clockRemainder;
        if (end > Double.MAX_VALUE) {
            return Status.STEP_TOO_LONG;
        }
        Status status = stepping.period() > 0
                ? takeFixedSteps(end)
                : stepping.substep() > 0 ? takeSubsteps(interval) : step(clock, interval);
        if (status == Status.OK) {
            clockRemainder = compensated - (end - clock);
            clock = end;
        }
        return status;
    }

    /** Takes all the steps that are due by this time, or none. */
    private Status takeFixedSteps(double end) {
        double period = stepping.period();
        double due = stepping.fixedStepsBy(end) - fixedSteps;
        if (due > Stepping.MAX_STEPS) {
            return Status.STEP_TOO_LONG;
        }
        if (due > 1) {
            markUndo();
        }
        for (int i = 0; i < Stepping.MAX_STEPS && i < due; i++) {
            Status status = step(fixedSteps * period, period);
            if (status != Status.OK) {
                if (i > 0) {
                    undo();
                }
                return status;
            }
            fixedSteps++;
        }
        return Status.OK;
    }

    /** Takes all the interval's substeps, or none. Sensors then see the whole interval as {@link #dt}. */
    private Status takeSubsteps(double interval) {
        int max = stepping.maxSubsteps();
        double due = stepping.substepsIn(interval);
        if (due > max) {
            return Status.STEP_TOO_LONG;
        }
        if (due == 1) {
            return step(clock, interval);
        }
        markUndo();
        double length = stepping.length(interval, due);
        dt = length;
        Status status = Status.OK;
        for (int i = 1; i < max && i < due && status == Status.OK; i++) {
            t = stepping.start(clock, length, i - 1);
            status = runEitherStep();
            if (status == Status.OK) {
                runSaturation();
            }
        }
        if (status == Status.OK) {
            status = step(stepping.start(clock, length, due - 1), length);
        }
        if (status == Status.OK) {
            dt = interval;
        } else {
            undo();
        }
        return status;
    }

    private Status step(double start, double length) {
        double lastLength = dt;
        t = start;
        dt = length;
        Status status = runEitherStep();
        if (status == Status.OK) {
            runAfterStep();
            runSaturation();
        } else {
            dt = lastLength;
        }
        return status;
    }

    private Status runEitherStep() {
        Status status = runStep();
        return status == NOT_COMMON ? runGeneralStep() : status;
    }

    /** Remembers the filter as it is, for a call that runs several routines and may be refused by a later one. */
    final void markUndo() {
        markUndo(undo);
    }

    final void undo() {
        undo(undo);
    }

    final int undoSize() {
        return undo.length;
    }

    final void markUndo(double[] room) {
        saveMemory(room, 0);
        write(protections, room, offsets.memorySize);
    }

    final void undo(double[] room) {
        loadMemory(room, 0);
        read(protections, room, offsets.memorySize);
    }

    final void resetScalars() {
        clock = 0;
        clockRemainder = 0;
        fixedSteps = 0;
        dt = 0;
        skippedRiskSteps = 0;
    }

    /** Copies out all that a step or an update can change, in the order of {@link SnapshotLayout}. */
    final void saveMemory(double[] to, int offset) {
        write(inputs, to, offset);
        write(params, to, offset + offsets.params);
        write(state, to, offset + offsets.state);
        write(uncertainty, to, offset + offsets.uncertainty);
        int scalars = offset + offsets.scalars;
        to[scalars + SnapshotLayout.CLOCK] = clock;
        to[scalars + SnapshotLayout.CLOCK_REMAINDER] = clockRemainder;
        to[scalars + SnapshotLayout.FIXED_STEPS] = fixedSteps;
        to[scalars + SnapshotLayout.DT] = dt;
        to[scalars + SnapshotLayout.SKIPPED_RISK_STEPS] = skippedRiskSteps;
        if (startedSensors.length > 0) {
            write(startedSensors, to, offset + offsets.startedSensors);
        }
        write(auxiliary, to, offset + offsets.auxiliary);
    }

    /** Reads what {@link #saveMemory} wrote. */
    final void loadMemory(double[] from, int offset) {
        loadInputsAndParams(from, offset);
        read(state, from, offset + offsets.state);
        read(uncertainty, from, offset + offsets.uncertainty);
        int scalars = offset + offsets.scalars;
        clock = from[scalars + SnapshotLayout.CLOCK];
        clockRemainder = from[scalars + SnapshotLayout.CLOCK_REMAINDER];
        fixedSteps = from[scalars + SnapshotLayout.FIXED_STEPS];
        dt = from[scalars + SnapshotLayout.DT];
        skippedRiskSteps = from[scalars + SnapshotLayout.SKIPPED_RISK_STEPS];
        read(startedSensors, from, offset + offsets.startedSensors);
        read(auxiliary, from, offset + offsets.auxiliary);
    }

    final void loadInputsAndParams(double[] from, int offset) {
        read(inputs, from, offset);
        read(params, from, offset + offsets.params);
    }

    static void write(double[] part, double[] whole, int offset) {
        System.arraycopy(part, 0, whole, offset, part.length);
    }

    static void read(double[] part, double[] whole, int offset) {
        System.arraycopy(whole, offset, part, 0, part.length);
    }

    /** OK if the array holds this many finite values from the offset. */
    static Status checkFinite(double[] values, int offset, int count) {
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
