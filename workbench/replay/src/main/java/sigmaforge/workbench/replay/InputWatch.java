package sigmaforge.workbench.replay;

import java.util.List;
import java.util.stream.IntStream;
import sigmaforge.modeldsl.graph.Nodes;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.runtime.Status;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.workbench.rows.Row;

/** Follows one input through a replay, for when it went stale and for signs that it lacks a word for its timing. */
final class InputWatch {

    /** A gap so many times the longest before it is a silence. */
    private static final int SILENCE = 5;

    /** How many stamps are kept, to tell whether a late reading fell on one. */
    private static final int RECENT = 1024;

    private final Model.Input input;
    private final boolean drivesTheStep;
    private final int first;
    private final int end;
    private final long[] recent = new long[RECENT];
    private long samples;
    private long longestGap;

    /** Readings since the last sample, which are between two if another comes. */
    private long since;

    private String firstSince = "";
    private long between;
    private String firstBetween = "";
    private long silence;
    private long gapBeforeSilence;
    private String silentAt = "";
    private long staleNanos;
    private long timesStale;
    private boolean stale;
    private String firstStale = "";

    /** @param first the index of its first component */
    InputWatch(Model model, Model.Input input, int first) {
        drivesTheStep = !Nodes.dependingOn(
                        input.variable().symbols(), model.step().block().values())
                .isEmpty();
        this.input = input;
        this.first = first;
        end = first + input.initial().size();
    }

    /** @param advanced whether the row moved the filter's time */
    void add(Row row, Replay replay, boolean advanced) {
        boolean sampled = false;
        long total = 0;
        for (int i = first; i < end; i++) {
            sampled |= !Double.isNaN(row.values()[i]) && replay.input(i) == Status.OK;
            total = Math.max(total, replay.staleNanos(i));
        }
        if (total > staleNanos && !stale && timesStale++ == 0) {
            firstStale = row.place();
        }
        stale = (stale || total > staleNanos) && !sampled;
        staleNanos = total;
        if (input.timing() != Model.Input.Timing.HELD || !drivesTheStep) {
            return;
        }
        if (sampled) {
            addSample(row.nanos());
        } else if (samples > 0) {
            addOther(row, replay, advanced);
        }
    }

    private long last() {
        return recent[(int) ((samples - 1) % RECENT)];
    }

    private void addSample(long stamp) {
        if (samples == 0 || stamp > last()) {
            longestGap = samples == 0 ? 0 : Math.max(longestGap, stamp - last());
            recent[(int) (samples++ % RECENT)] = stamp;
            firstBetween = between == 0 ? firstSince : firstBetween;
            between += since;
            since = 0;
        }
    }

    private void addOther(Row row, Replay replay, boolean advanced) {
        long age = row.nanos() - last();
        if (advanced && input.isPlain() && samples > 2 && age / SILENCE >= longestGap && age > silence) {
            silence = age;
            gapBeforeSilence = longestGap;
            silentAt = row.place();
        }
        if (age == 0 || !(advanced || replay.late()) || !cutsAStep(row, replay)) {
            return;
        }
        if (age > 0) {
            firstSince = since++ == 0 ? row.place() : firstSince;
        } else if (!isRecentStamp(row.nanos())) {
            firstBetween = between++ == 0 ? row.place() : firstBetween;
        }
    }

    private static boolean cutsAStep(Row row, Replay replay) {
        return IntStream.range(0, replay.filter().sensorCount())
                .anyMatch(sensor -> replay.late() ? replay.reading(sensor) == Status.OK : row.hasReading(sensor));
    }

    private boolean isRecentStamp(long stamp) {
        long i = samples - 1;
        while (i > Math.max(0, samples - RECENT) && recent[(int) (i % RECENT)] > stamp) {
            i--;
        }
        return recent[(int) (i % RECENT)] >= stamp;
    }

    void warn(List<String> warnings) {
        String name = "the input '" + input.variable().name() + "'";
        if (timesStale > 0) {
            warnings.add(name + " went stale " + Numbers.count(timesStale, "time") + ", for "
                    + Numbers.seconds(staleNanos) + " s in all, first before " + firstStale);
        }
        if (between > 0) {
            warnings.add(Numbers.count(between, "row") + " with a reading fell between samples of " + name
                    + ", first at "
                    + firstBetween + ", and cut its step in two; if a sample is a mean over its interval, declare it"
                    + " 'averaged', and if an amount, 'accumulated'");
        }
        if (silence > 0) {
            warnings.add(
                    name + " came at least every " + Numbers.seconds(gapBeforeSilence) + " s, and then was silent for "
                            + Numbers.seconds(silence) + " s, up to " + silentAt
                            + "; its last value held throughout, which 'stale after' would limit");
        }
    }
}
