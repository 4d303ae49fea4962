package sigmaforge.runtime.sequencer;

import java.util.Arrays;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.runtime.filter.InputTiming;
import sigmaforge.runtime.filter.Stepping;

/**
 * Takes a filter forward in time, and gives it each input when that falls due. A prediction ends wherever an input starts
 * or ceases to be trusted, so that a listener sees only predictions under one set of inputs.
 */
final class Timeline {

    private static final double NANOS_PER_SECOND = 1e9;

    private final Estimator filter;
    private final Stepping stepping;
    private final InputTiming timing;
    private final Sequencer.Listener listener;

    /** The values that the filter is yet to get, or NaN, and the stamps that they are for. */
    private final double[] pending;

    private final long[] pendingStamps;

    /** The values that it last got, or NaN, and the stamps from which their trust runs. */
    private final double[] given;

    private final long[] givenStamps;

    /** For how long each input has been stale in all. */
    private final long[] staleNanos;

    private long now;

    /** The end of the newest sample's interval. */
    private long sampleEnd;

    /** The end of the interval that the filter has been told of. */
    private long intervalEnd;

    Timeline(Estimator filter, Stepping stepping, InputTiming timing, Sequencer.Listener listener) {
        this.filter = filter;
        this.stepping = stepping;
        this.timing = timing;
        this.listener = listener;
        pending = new double[filter.inputSize()];
        given = new double[pending.length];
        pendingStamps = new long[pending.length];
        givenStamps = new long[pending.length];
        staleNanos = new long[pending.length];
        reset();
    }

    void reset() {
        now = 0;
        sampleEnd = 0;
        intervalEnd = 0;
        Arrays.fill(pending, Double.NaN);
        Arrays.fill(given, Double.NaN);
        Arrays.fill(givenStamps, 0);
        Arrays.fill(staleNanos, 0);
    }

    long now() {
        return now;
    }

    double given(int input) {
        return given[input];
    }

    long staleNanos(int input) {
        return staleNanos[input];
    }

    /** Takes a sample's inputs. Those that are averaged or accumulated must be NaN unless their interval is a new one. */
    void take(long stamp, long until, double[] values) {
        if (timing.hasSamples() && until > sampleEnd) {
            sampleEnd = until;
            intervalEnd = now;
        }
        for (int i = 0; i < pending.length; i++) {
            long own = timing.isSampled(i) ? until : stamp;
            if (Double.isNaN(values[i]) || (timing.isAmount(i) && own <= now)) {
                continue;
            }
            if (own <= now || !(timing.isSampled(i) || timing.goesStale(i))) {
                give(i, values[i]);
                if (timing.isSampled(i) && timing.goesStale(i)) {
                    filter.beginInterval(0);
                }
            } else {
                pending[i] = values[i];
                pendingStamps[i] = own;
            }
        }
    }

    /** Forgets the sample that was taken last, whose stamp was wrong. */
    void abandon() {
        Arrays.fill(pending, Double.NaN);
        sampleEnd = now;
        intervalEnd = intervalEnd > now ? Long.MIN_VALUE : now;
        for (int i = 0; i < pending.length; i++) {
            givenStamps[i] = Math.min(givenStamps[i], now);
            if (timing.isAmount(i)) {
                give(i, 0);
            }
        }
    }

    void give(int input, double value) {
        filter.setInput(input, value);
        given[input] = value;
        givenStamps[input] = timing.isSampled(input) ? Math.max(now, intervalEnd) : now;
    }

    /** Goes to the stamp, or as far as the filter will. */
    Status advanceTo(long stamp) {
        if (timing.isPlain()) {
            return cover(stamp);
        }
        Status status = Status.OK;
        while (status == Status.OK && now < stamp) {
            long from = now;
            status = cover(beginPart(stamp));
            for (int i = 0; i < pending.length; i++) {
                staleNanos[i] += from - givenStamps[i] >= timing.trustedNanos(i) ? now - from : 0;
            }
        }
        // The filter trusts a held value from when it is set, and that must be its stamp.
        for (int i = 0; i < pending.length && status == Status.OK; i++) {
            if (!timing.isSampled(i) && !Double.isNaN(pending[i])) {
                give(i, given[i]);
                pending[i] = Double.NaN;
            }
        }
        return status;
    }

    /** Gives the filter what is due, and returns how far it may go with that. */
    private long beginPart(long stamp) {
        long end = stamp;
        if (timing.hasSamples()) {
            if (now >= intervalEnd) {
                beginSample(stamp);
            }
            end = Math.min(end, intervalEnd);
        }
        for (int i = 0; i < pending.length; i++) {
            if (!timing.isSampled(i) && !Double.isNaN(pending[i])) {
                end = Math.min(end, dueOr(i, end));
                if (isDue(i)) {
                    give(i, pending[i]);
                    pendingStamps[i] = Long.MIN_VALUE;
                }
            }
            long age = now - givenStamps[i];
            if (age < timing.trustedNanos(i) && end - givenStamps[i] > timing.trustedNanos(i)) {
                end = givenStamps[i] + timing.trustedNanos(i);
            }
        }
        boolean isCut = end < stamp || intervalEnd == Long.MIN_VALUE || intervalEnd > now;
        if (!timing.hasSamples() && isCut && intervalEnd != stamp) {
            beginInterval(stamp);
        }
        return end;
    }

    /** A value is trusted no further back from its stamp than forward. */
    private boolean isDue(int input) {
        return pendingStamps[input] > now && pendingStamps[input] - now <= timing.trustedNanos(input);
    }

    /** When a pending value falls due, if that is yet to come. */
    private long dueOr(int input, long otherwise) {
        return pendingStamps[input] <= now || isDue(input)
                ? otherwise
                : pendingStamps[input] - timing.trustedNanos(input);
    }

    /** Begins the newest sample's interval, or the part of it before one of its values falls due. */
    private void beginSample(long stamp) {
        sampleEnd = Math.max(sampleEnd, stamp);
        intervalEnd = sampleEnd;
        for (int i = 0; i < pending.length; i++) {
            if (timing.isSampled(i) && !Double.isNaN(pending[i])) {
                intervalEnd = Math.min(intervalEnd, dueOr(i, intervalEnd));
            }
        }
        double share = (double) (intervalEnd - now) / (double) (sampleEnd - now);
        for (int i = 0; i < pending.length; i++) {
            if (timing.isSampled(i) && !Double.isNaN(pending[i]) && isDue(i)) {
                give(i, timing.isAmount(i) ? pending[i] * share : pending[i]);
                pending[i] = intervalEnd == sampleEnd ? Double.NaN : pending[i] - (timing.isAmount(i) ? given[i] : 0);
            } else if (timing.isAmount(i)) {
                given[i] = 0;
            }
        }
        beginInterval(intervalEnd);
    }

    private void beginInterval(long end) {
        intervalEnd = end;
        filter.beginInterval((end - now) / NANOS_PER_SECOND);
    }

    /** Bridges a gap that is too long for one prediction in several. */
    private Status cover(long end) {
        Status status = predict(end - now);
        long longest = stepping.longestPrediction();
        if (status != Status.STEP_TOO_LONG || end - now <= longest || end - now > stepping.longestGap()) {
            return status;
        }
        status = Status.OK;
        while (status == Status.OK && now < end) {
            status = predict(Math.min(longest, end - now));
        }
        return status;
    }

    private Status predict(long nanos) {
        double interval = nanos / NANOS_PER_SECOND;
        listener.beforePrediction();
        Status status = filter.predict(interval);
        if (status == Status.OK) {
            now += nanos;
        }
        listener.afterPrediction(interval, status);
        return status;
    }
}
