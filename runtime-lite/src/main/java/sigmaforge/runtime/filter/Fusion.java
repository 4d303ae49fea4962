package sigmaforge.runtime.filter;

import sigmaforge.runtime.Status;

/** The measurement update around the generated routines: checks of the reading, gate recovery, and counts of outcomes. */
public abstract class Fusion extends Recursion {

    /** The reading that is being fused, in its declared units: the sensor's inputs, then its channels. */
    protected final double[] reading;

    /** For each sensor, its last NIS and then its last innovation, in declared units. */
    protected final double[] innovations;

    /** 1 while a reading must pass its gate whatever its NIS, else 0. */
    protected double gateOpen;

    /** The factor on the covariance that would make the last reading plausible. */
    protected double inflation;

    /** The factor that the last fusion did apply, or 1. */
    double appliedInflation;

    final long[] counts;
    final int[] innovationOffsets;
    private final int[] sensorInputs;
    private final int[] channels;
    private final int[] recoverAfter;
    private boolean partial;

    Fusion(Layout layout) {
        super(layout);
        sensorInputs = layout.sensorInputs;
        channels = layout.channels;
        recoverAfter = layout.recoverAfter;
        reading = new double[layout.longestReading()];
        innovations = new double[channels.length + layout.innovationSize()];
        counts = new long[channels.length * SnapshotLayout.COUNTS_PER_SENSOR];
        innovationOffsets = new int[channels.length + 1];
        for (int sensor = 0; sensor < channels.length; sensor++) {
            innovationOffsets[sensor + 1] = innovationOffsets[sensor] + 1 + layout.innovations[sensor];
        }
    }

    /** Fuses {@link #reading}, which is partial if any channel is NaN. */
    protected abstract Status runUpdate(int sensor, boolean isPartial);

    /** Scales the covariance by {@link #inflation}. Only a model with a gate that recovers has this routine. */
    protected Status runInflation() {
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

    /** Fuses the staged reading if it passes the sensor's gate, or if the gate has rejected too many in a row. */
    Status fuse(int sensor) {
        t = clock;
        appliedInflation = 1;
        Status status = runUpdate(sensor, partial);
        boolean lockedOut = status == Status.REJECTED
                && recoverAfter[sensor] >= 0
                && counts[streakIndex(sensor)] >= recoverAfter[sensor];
        return lockedOut ? force(sensor, inflation) : status;
    }

    /** Scales the covariance, and fuses the staged reading whatever its NIS. */
    Status force(int sensor, double factor) {
        saveMemory(undo, 0);
        t = clock;
        inflation = factor;
        appliedInflation = factor;
        Status status = factor > 1 ? runInflation() : Status.OK;
        if (status == Status.OK) {
            gateOpen = 1;
            status = runUpdate(sensor, partial);
            gateOpen = 0;
        }
        if (status != Status.OK) {
            loadMemory(undo, 0);
        }
        return status;
    }

    /** Counts an outcome, and returns it. */
    final Status counted(int sensor, Status outcome) {
        counts[countIndex(sensor, outcome)]++;
        if (outcome == Status.OK) {
            counts[streakIndex(sensor)] = 0;
        } else if (outcome == Status.REJECTED) {
            counts[streakIndex(sensor)]++;
        }
        return outcome;
    }

    @SuppressWarnings("EnumOrdinal") // Status promises to commitEvent its order.
    static int countIndex(int sensor, Status outcome) {
        return sensor * SnapshotLayout.COUNTS_PER_SENSOR + outcome.ordinal();
    }

    static int streakIndex(int sensor) {
        return (sensor + 1) * SnapshotLayout.COUNTS_PER_SENSOR - 1;
    }
}
