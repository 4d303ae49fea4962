package sigmaforge.runtime.filter;

import sigmaforge.runtime.Status;

/** What each gate remembers of its run of rejections, and so when and how it recovers. It keeps all that among the counts. */
final class Lockouts {
    /** No recovery: the reading only passes its gate. */
    static final int NONE = 1;

    /** A recovery is this plus its flags. */
    static final int RECOVERY = 2;

    static final int DISAGREED = 1;
    static final int RECURRED = 2;

    /** A lock-out has come back if it follows a recovery within this many times its own length, in accepted readings. */
    private static final int RECURRENCE = 10;

    private static final double NANOS_PER_SECOND = 1e9;

    private final long[] counts;
    private final int[] afterRejections;
    private final double[] afterSeconds;

    Lockouts(Layout layout, long[] counts) {
        this.counts = counts;
        afterRejections = layout.recoverAfter;
        afterSeconds = layout.recoverAfterSeconds;
    }

    boolean recovers(int sensor) {
        return afterRejections[sensor] >= 0 || afterSeconds[sensor] > 0;
    }

    long streak(int sensor) {
        return counts[SnapshotLayout.countOf(sensor, SnapshotLayout.STREAK)];
    }

    /**
     * Notes a rejection, and returns the recovery that is due, or {@link #NONE}.
     *
     * @param disagrees whether its innovation differs from that of the rejection before it
     */
    int rejected(int sensor, double time, boolean disagrees) {
        int start = SnapshotLayout.countOf(sensor, SnapshotLayout.STREAK_START);
        int disagreed = SnapshotLayout.countOf(sensor, SnapshotLayout.STREAK_DISAGREED);
        long now = (long) (time * NANOS_PER_SECOND + 0.5);
        if (streak(sensor) == 0) {
            counts[start] = now;
            counts[disagreed] = 0;
        } else if (counts[start] < 0) {
            counts[start] = Math.max(0, now - ~counts[start]);
        }
        counts[disagreed] |= disagrees ? DISAGREED : 0;
        boolean due = afterSeconds[sensor] > 0
                ? (double) (now - counts[start] + 1) >= afterSeconds[sensor] * NANOS_PER_SECOND
                : streak(sensor) >= afterRejections[sensor];
        return due ? RECOVERY + (int) counts[disagreed] + (hasRecurred(sensor) ? RECURRED : 0) : NONE;
    }

    /** Stops a run's clock until the next rejection. Meanwhile its start holds the complement of its length. */
    void skipped(int sensor, double time) {
        int start = SnapshotLayout.countOf(sensor, SnapshotLayout.STREAK_START);
        if (streak(sensor) > 0 && counts[start] >= 0) {
            counts[start] = ~Math.max(0, (long) (time * NANOS_PER_SECOND + 0.5) - counts[start]);
        }
    }

    void recovered(int sensor) {
        counts[SnapshotLayout.countOf(sensor, SnapshotLayout.RECOVERIES)]++;
        counts[SnapshotLayout.countOf(sensor, SnapshotLayout.ACCEPTED_AT_RECOVERY)] = accepted(sensor);
    }

    private boolean hasRecurred(int sensor) {
        long since = accepted(sensor) - counts[SnapshotLayout.countOf(sensor, SnapshotLayout.ACCEPTED_AT_RECOVERY)];
        return counts[SnapshotLayout.countOf(sensor, SnapshotLayout.RECOVERIES)] > 0
                && since <= RECURRENCE * (streak(sensor) + 1);
    }

    private long accepted(int sensor) {
        return counts[Fusion.countIndex(sensor, Status.OK)];
    }
}
