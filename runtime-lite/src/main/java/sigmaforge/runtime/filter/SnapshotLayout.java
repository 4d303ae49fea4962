package sigmaforge.runtime.filter;

import sigmaforge.runtime.Estimator;

/**
 * Where each part of a filter lies in a snapshot. Stored snapshots and checkpoints depend on this order.
 *
 * <pre>
 * snapshot = format, memory, innovations, counts, [number of events, event ...]
 * memory   = inputs, params, state, uncertainty, scalars, [which sensors have started], auxiliary state
 * scalars  = clock, its remainder, fixed steps taken, dt, skipped risk steps
 * event    = sensor, time, amount, reading, memory before the event
 * </pre>
 *
 * <p>The memory is all that a step or an update can change, and so is also what is copied to undo one. Only a filter
 * that takes late readings has events. If any input is averaged, accumulated or can go stale, the inputs end with
 * the hidden ones and the memory of an {@link InputClock}.
 */
public final class SnapshotLayout {
    /** The first number of a snapshot. */
    static final int FORMAT = 1;

    /** Where the memory starts in a snapshot. */
    static final int MEMORY = 1;

    // Offsets among the scalars.
    static final int CLOCK = 0;
    static final int CLOCK_REMAINDER = 1;
    static final int FIXED_STEPS = 2;
    static final int DT = 3;
    static final int SKIPPED_RISK_STEPS = 4;
    private static final int SCALARS = 5;

    /** A sensor's counts start with one for each status. There is room for 15, before the counts below. */
    static final int COUNTS_PER_SENSOR = 24;

    /** From here, the first sensor's counts hold those of the filter's protections. A model with no sensor stores none. */
    static final int PROTECTIONS = 15;

    static final int PROTECTION_COUNT = 4;

    // What a gate remembers. The start of a streak of rejections is in nanoseconds.
    static final int STREAK_START = 19;
    static final int STREAK_DISAGREED = 20;
    static final int ACCEPTED_AT_RECOVERY = 21;
    static final int RECOVERIES = 22;
    static final int STREAK = 23;

    // Offsets in an event. The amount is a prediction's interval, or the recovery that a reading needed, or -1 if it
    // was skipped.
    static final int EVENT_SENSOR = 0;
    static final int EVENT_TIME = 1;
    static final int EVENT_AMOUNT = 2;
    static final int EVENT_READING = 3;

    final int eventMemory;
    final int eventSize;

    // Offsets in the memory, which starts with the inputs.
    final int params;
    final int state;
    final int uncertainty;
    final int scalars;
    final int startedSensors;
    final int auxiliary;
    final int memorySize;

    // Offsets in a snapshot.
    final int innovations;
    final int counts;
    final int sizeWithoutHistory;
    final int eventCount;
    final int events;

    SnapshotLayout(Layout layout) {
        int sensors = layout.channels.length;
        params = layout.inputMemory();
        state = params + layout.params.length;
        uncertainty = state + layout.stateUnits.length;
        scalars = uncertainty + layout.uncertaintySize();
        startedSensors = scalars + SCALARS;
        auxiliary = startedSensors + layout.startFlags;
        memorySize = auxiliary + layout.auxiliary;

        eventMemory = EVENT_READING + layout.longestReading();
        eventSize = eventMemory + memorySize;

        innovations = MEMORY + memorySize;
        counts = innovations + sensors + layout.innovationSize();
        sizeWithoutHistory = counts + sensors * COUNTS_PER_SENSOR;
        eventCount = sizeWithoutHistory;
        events = eventCount + 1;
    }

    /** The index of one of a sensor's counts among all. */
    static int countOf(int sensor, int count) {
        return sensor * COUNTS_PER_SENSOR + count;
    }

    /** That of a generated filter. */
    public static SnapshotLayout of(Estimator generated) {
        return ((Recursion) generated).offsets;
    }

    /** Where the inputs start in a snapshot. They and the params are in their declared units. */
    public int inputsStart() {
        return MEMORY;
    }

    public int paramsStart() {
        return MEMORY + params;
    }

    /** Where the estimate starts, in SI. */
    public int stateStart() {
        return MEMORY + state;
    }

    /** Where the lower triangle of the covariance, or of its factor, starts. */
    public int uncertaintyStart() {
        return MEMORY + uncertainty;
    }

    /** Where the recipe's auxiliary state starts. A particle filter's particles are in it. */
    public int auxiliaryStart() {
        return MEMORY + auxiliary;
    }
}
