package sigmaforge.runtime.filter;

import sigmaforge.runtime.Status;

/** The measurement update around the generated routines: checks of the reading, conditions, gate recovery, and counts of outcomes. */
public abstract class Fusion extends Recursion {

    /** The reading that is being fused, in its declared units: the sensor's inputs, then its channels. */
    protected final double[] reading;

    /** For each sensor, its last NIS and then its last innovation, in declared units. */
    protected final double[] innovations;

    /** 1 while a reading must pass its gate whatever its NIS, else 0. */
    protected double gateOpen;

    /** The {@link #innovations} before the reading that is being fused, while its sensor is in a run of rejections. */
    protected final double[] earlierInnovations;

    /** 1 if the innovations of that run have differed from each other, else 0. */
    protected double disagreed;

    /** 1 if the run soon followed a recovery, else 0. */
    protected double recurred;

    /** The recovery that the last reading needed, as {@link Lockouts} numbers it. */
    int recovery;

    final long[] counts;
    final int[] innovationOffsets;
    private final int[] sensorInputs;
    private final int[] channels;
    private final Lockouts lockouts;
    private boolean partial;

    Fusion(Layout layout) {
        super(layout);
        sensorInputs = layout.sensorInputs;
        channels = layout.channels;
        reading = new double[layout.longestReading()];
        innovations = new double[channels.length + layout.innovationSize()];
        counts = new long[channels.length * SnapshotLayout.COUNTS_PER_SENSOR];
        earlierInnovations = new double[innovations.length];
        lockouts = new Lockouts(layout, counts);
        innovationOffsets = new int[channels.length + 1];
        for (int sensor = 0; sensor < channels.length; sensor++) {
            innovationOffsets[sensor + 1] = innovationOffsets[sensor] + 1 + layout.innovations[sensor];
        }
    }

    /**
     * Fuses {@link #reading}.
     *
     * @param general false for the routine of the common case, which needs every channel and may return {@link #NOT_COMMON}
     */
    protected abstract Status runUpdate(int sensor, boolean general);

    /** Returns {@link Status#SKIPPED} unless the sensor's condition holds for {@link #reading}. It changes nothing. */
    protected Status runCondition(int sensor) {
        return Status.OK;
    }

    /** Sets {@link #disagreed} by a rejected reading and, if {@link #gateOpen}, widens the covariance to admit it. */
    protected Status runRecovery(int sensor) {
        return Status.OK;
    }

    final int sensors() {
        return channels.length;
    }

    final int readingLength(int sensor) {
        return sensorInputs[sensor] + channels[sensor];
    }

    final boolean isAddressable(int sensor, double[] values, int offset) {
        return sensor >= 0 && sensor < channels.length && holds(values, offset, readingLength(sensor));
    }

    /** Checks the values and makes them the {@link #reading}. */
    final Status stageReading(int sensor, double[] values, int offset) {
        int size = readingLength(sensor);
        int absent = 0;
        for (int i = 0; i < size; i++) {
            double value = values[offset + i];
            if (!Double.isFinite(value)) {
                if (i < sensorInputs[sensor] || !Double.isNaN(value)) {
                    return Status.NOT_FINITE;
                }
                absent++;
            }
            reading[i] = value;
        }
        partial = absent > 0;
        return absent == channels[sensor] ? Status.NO_READING : Status.OK;
    }

    /** Whether the sensor's condition holds for the staged reading, at the filter's time. */
    final boolean admits(int sensor) {
        t = clock;
        return runCondition(sensor) == Status.OK;
    }

    /** Fuses the staged reading if its condition holds: if it passes the sensor's gate, or if the gate has rejected too many in a row. */
    Status fuse(int sensor) {
        recovery = Lockouts.NONE;
        if (!admits(sensor)) {
            return Status.SKIPPED;
        }
        boolean inStreak = lockouts.streak(sensor) > 0;
        if (inStreak) {
            write(innovations, earlierInnovations, 0);
        }
        Status status = runEitherUpdate(sensor);
        return status == Status.REJECTED && lockouts.recovers(sensor) ? rejected(sensor, inStreak) : status;
    }

    private Status rejected(int sensor, boolean inStreak) {
        disagreed = 0;
        if (inStreak) {
            runRecovery(sensor);
        }
        int due = lockouts.rejected(sensor, clock, disagreed > 0);
        return due == Lockouts.NONE ? Status.REJECTED : force(sensor, due);
    }

    /** Makes the recovery, if any, and fuses the staged reading whatever its NIS. */
    final Status force(int sensor, int kind) {
        markUndo();
        t = clock;
        recovery = kind;
        gateOpen = 1;
        Status status = Status.OK;
        if (kind >= Lockouts.RECOVERY) {
            disagreed = (kind - Lockouts.RECOVERY) & Lockouts.DISAGREED;
            recurred = ((kind - Lockouts.RECOVERY) & Lockouts.RECURRED) == 0 ? 0 : 1;
            status = runRecovery(sensor);
        }
        if (status == Status.OK) {
            status = runEitherUpdate(sensor);
        }
        gateOpen = 0;
        if (status != Status.OK) {
            undo();
        }
        return status;
    }

    /** Fuses the staged reading if it passes the gate. It takes no part in a lock-out. */
    final Status runEitherUpdate(int sensor) {
        Status status = runUpdate(sensor, partial);
        if (status == NOT_COMMON) {
            status = runUpdate(sensor, true);
        }
        if (status == Status.OK) {
            runTruncation();
            if (startedSensors.length > 0) {
                startedSensors[sensor] = 1;
            }
        }
        return status;
    }

    /** Counts an outcome, and returns it. */
    final Status counted(int sensor, Status outcome) {
        if (outcome == Status.OK && recovery >= Lockouts.RECOVERY) {
            lockouts.recovered(sensor);
        } else if (outcome == Status.SKIPPED) {
            lockouts.skipped(sensor, clock);
        }
        counts[countIndex(sensor, outcome)]++;
        if (outcome == Status.OK) {
            counts[streakIndex(sensor)] = 0;
        } else if (outcome == Status.REJECTED) {
            counts[streakIndex(sensor)]++;
        }
        return outcome;
    }

    @SuppressWarnings("EnumOrdinal") // Status promises to keep its order.
    static int countIndex(int sensor, Status outcome) {
        return SnapshotLayout.countOf(sensor, outcome.ordinal());
    }

    static int streakIndex(int sensor) {
        return SnapshotLayout.countOf(sensor, SnapshotLayout.STREAK);
    }
}
