package sigmaforge.runtime.filter;

import static sigmaforge.runtime.filter.SnapshotLayout.EVENT_AMOUNT;
import static sigmaforge.runtime.filter.SnapshotLayout.EVENT_READING;
import static sigmaforge.runtime.filter.SnapshotLayout.EVENT_SENSOR;
import static sigmaforge.runtime.filter.SnapshotLayout.EVENT_TIME;

import java.util.Arrays;
import sigmaforge.runtime.Status;

/**
 * A filter that fuses late readings at their true time. It keeps a ring of its last events, which are predictions and
 * accepted readings, each with the memory from just before it. A late reading rewinds to the prediction that spans its
 * time, cuts it in two, and repeats every event since, so the result is that of a reading that came in order.
 * A skipped reading is an event too if its condition follows the estimate, since a late one may make that condition hold.
 */
public abstract class RewindingEstimator extends AbstractEstimator {

    /** In place of a sensor, marks an event as a prediction. */
    private static final int PREDICTION = -1;

    /** In place of a recovery, marks a reading as skipped. */
    private static final int SKIPPED = -1;

    private final double[] lateLimits;
    private final boolean[] conditionFollowsEstimate;
    private final int capacity;
    private final int eventSize;

    /** Has one slot more than the capacity, so that an event that is then refused has displaced nothing. */
    private final double[] ring;

    private final double[] savedRing;
    private final double[] savedMemory;
    private final double[] savedInnovations;
    private final double[] savedProtections;
    private final double[] lateReading;
    private int oldest;
    private int events;

    protected RewindingEstimator(Layout layout) {
        super(layout);
        lateLimits = layout.lateLimits;
        conditionFollowsEstimate = layout.conditionFollowsEstimate;
        capacity = layout.history;
        eventSize = offsets.eventSize;
        ring = new double[(capacity + 1) * eventSize];
        savedRing = new double[ring.length];
        savedMemory = new double[offsets.memorySize];
        savedInnovations = new double[innovations.length];
        savedProtections = new double[protections.length];
        lateReading = new double[reading.length];
    }

    @Override
    final void clearHistory() {
        oldest = 0;
        events = 0;
    }

    @Override
    final Status advance(double interval) {
        if (onExcursion) {
            return super.advance(interval);
        }
        int event = beginEvent(PREDICTION);
        return commitEvent(event, super.advance(interval), interval);
    }

    @Override
    final Status fuse(int sensor) {
        int event = beginEvent(sensor);
        Status status = super.fuse(sensor);
        if (isSkippedForNow(sensor, status)) {
            commitEvent(event, Status.OK, SKIPPED);
        }
        return commitEvent(event, status, recovery);
    }

    private boolean isSkippedForNow(int sensor, Status status) {
        return status == Status.SKIPPED && conditionFollowsEstimate[sensor];
    }

    private int beginEvent(int sensor) {
        int event = eventOffset(oldest, events);
        ring[event + EVENT_SENSOR] = sensor;
        ring[event + EVENT_TIME] = clock;
        for (int i = 0; i < reading.length; i++) {
            ring[event + EVENT_READING + i] = sensor != PREDICTION && i < readingLength(sensor) ? reading[i] : 0;
        }
        saveMemory(ring, event + offsets.eventMemory);
        return event;
    }

    private Status commitEvent(int event, Status status, double amount) {
        if (status == Status.OK) {
            ring[event + EVENT_AMOUNT] = amount;
            if (events < capacity) {
                events++;
            } else {
                oldest = (oldest + 1) % (capacity + 1);
            }
        }
        return status;
    }

    private int eventOffset(int first, int age) {
        return (first + age) % (capacity + 1) * eventSize;
    }

    @Override
    final Status fuseLate(int sensor, double age) {
        double slack = InputClock.slack(clock);
        if (age <= slack) {
            return fuse(sensor);
        }
        double taken = clock - age;
        int spanning = lastPredictionStartingBy(taken + slack);
        if (age > lateLimits[sensor] + slack || spanning < 0) {
            return Status.TOO_LATE;
        }
        double lead = taken - ring[eventOffset(oldest, spanning) + EVENT_TIME];
        return rewind(sensor, spanning, lead > slack ? lead : 0);
    }

    private int lastPredictionStartingBy(double time) {
        for (int i = events - 1; i >= 0; i--) {
            int event = eventOffset(oldest, i);
            if (ring[event + EVENT_SENSOR] == PREDICTION && ring[event + EVENT_TIME] <= time) {
                return i;
            }
        }
        return -1;
    }

    /** Fuses the reading {@code lead} seconds into the prediction at {@code spanning}, and returns to the present. */
    private Status rewind(int sensor, int spanning, double lead) {
        int first = oldest;
        int count = events;
        double now = clock;
        double nowRemainder = clockRemainder;
        write(ring, savedRing, 0);
        write(reading, lateReading, 0);
        saveMemory(savedMemory, 0);
        write(protections, savedProtections, 0);

        events = spanning;
        loadMemory(savedRing, eventOffset(first, spanning) + offsets.eventMemory);
        if (lead == 0 && spanning > 0) {
            // The inputs of a prediction are set after the readings at its start.
            read(inputs, savedRing, eventOffset(first, spanning - 1) + offsets.eventMemory);
            if (timesInputs) {
                inputClock.expireBefore(clock);
            }
        }
        Status status = lead > 0 ? advance(lead) : Status.OK;
        Status own = status;
        if (status == Status.OK) {
            stageReading(sensor, lateReading, 0);
            own = fuse(sensor);
            status = isSkippedForNow(sensor, own) ? Status.OK : own;
        }
        write(innovations, savedInnovations, 0);
        int ownRecovery = recovery;
        for (int i = spanning; i < count && status == Status.OK; i++) {
            status = repeat(eventOffset(first, i), i == spanning ? lead : 0);
        }
        read(innovations, savedInnovations, 0);
        recovery = ownRecovery;

        if (status == Status.OK) {
            loadInputsAndParams(savedMemory, 0);
            clock = now;
            clockRemainder = nowRemainder;
        } else {
            read(ring, savedRing, 0);
            oldest = first;
            events = count;
            loadMemory(savedMemory, 0);
            read(protections, savedProtections, 0);
        }
        return status == Status.OK ? own : status;
    }

    /** Runs a past event again, less the part that is done. A reading that once passed its gate is not gated again. */
    private Status repeat(int past, double done) {
        int sensor = (int) savedRing[past + EVENT_SENSOR];
        double amount = savedRing[past + EVENT_AMOUNT];
        loadInputsAndParams(savedRing, past + offsets.eventMemory);
        if (sensor == PREDICTION) {
            return amount > done ? advance(amount - done) : Status.OK;
        }
        stageReading(sensor, savedRing, past + EVENT_READING);
        int event = beginEvent(sensor);
        if (conditionFollowsEstimate[sensor] && !admits(sensor)) {
            return commitEvent(event, Status.OK, SKIPPED);
        }
        if (amount == SKIPPED) {
            // It meets its gate for the first time, and if it is refused the others stand.
            commitEvent(event, runEitherUpdate(sensor), Lockouts.NONE);
            return Status.OK;
        }
        return commitEvent(
                event,
                force(sensor, (int)
                        Math.min(Math.ceil(amount), Lockouts.RECOVERY + Lockouts.DISAGREED + Lockouts.RECURRED)),
                amount);
    }

    @Override
    public final int snapshotSize() {
        return offsets.events + capacity * eventSize;
    }

    @Override
    public final Status save(double[] snapshot, int offset) {
        Status status = super.save(snapshot, offset);
        if (status == Status.OK) {
            int at = offset + offsets.events;
            snapshot[offset + offsets.eventCount] = events;
            for (int i = 0; i < events; i++) {
                System.arraycopy(ring, eventOffset(oldest, i), snapshot, at + i * eventSize, eventSize);
            }
            Arrays.fill(snapshot, at + events * eventSize, at + capacity * eventSize, 0);
        }
        return status;
    }

    @Override
    public final Status restore(double[] snapshot, int offset) {
        if (!holds(snapshot, offset, snapshotSize())) {
            return Status.BAD_INDEX;
        }
        int at = offset + offsets.events;
        int count = (int) snapshot[offset + offsets.eventCount];
        boolean valid = count >= 0 && count <= capacity;
        for (int i = 0; i < count && valid; i++) {
            double sensor = snapshot[at + i * eventSize + EVENT_SENSOR];
            int memory = at + i * eventSize + offsets.eventMemory;
            valid = sensor >= PREDICTION
                    && sensor < sensors()
                    && checkFinite(snapshot, memory, offsets.memorySize) == Status.OK
                    && checkMemory(snapshot, memory) == Status.OK;
        }
        Status status = valid ? super.restore(snapshot, offset) : Status.OUT_OF_RANGE;
        if (status == Status.OK) {
            oldest = 0;
            events = count;
            System.arraycopy(snapshot, at, ring, 0, count * eventSize);
        }
        return status;
    }
}
