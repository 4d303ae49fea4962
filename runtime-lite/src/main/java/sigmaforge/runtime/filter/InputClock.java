package sigmaforge.runtime.filter;

import java.util.Arrays;

/**
 * Keeps the time of inputs that are averaged, accumulated or can go stale, and sets the hidden inputs from it.
 *
 * <p>All that it remembers follows the hidden inputs in the filter's array of inputs, so undo, late readings and snapshots
 * cover it. Times are those of the filter's clock, so a step that a late reading cuts finds its own share.
 */
final class InputClock {

    // The sample's interval, and the time covered by earlier samples for which no fixed step has yet been due.
    private static final int START = 0;
    private static final int END = 1;
    private static final int LENGTH = 2;
    private static final int CARRIED_TIME = 3;
    private static final int SCALARS = 4;

    private final InputTiming timing;
    private final double[] inputs;
    private final double[] initial;
    private final int declared;

    // Offsets in the inputs. For each declared one there is the time that its value is for, whether it was set since
    // the last step, and its value over the carried time.
    private final int scalars;
    private final int stamps;
    private final int fresh;
    private final int carried;

    InputClock(Layout layout, double[] inputs) {
        this.inputs = inputs;
        timing = layout.timing;
        initial = layout.inputs;
        declared = initial.length;
        scalars = declared + timing.hiddenSize();
        stamps = scalars + SCALARS;
        fresh = stamps + declared;
        carried = fresh + declared;
    }

    /** The length of a filter's array of inputs. */
    static int size(InputTiming timing, int declared) {
        return timing.isPlain() ? declared : 4 * declared + timing.hiddenSize() + SCALARS;
    }

    /** Times closer than half a nanosecond are the same time: cutting a step there would count its noise twice. */
    static double slack(double time) {
        return 0.5e-9 + 4 * Math.ulp(time);
    }

    boolean hasSamples() {
        return timing.hasSamples();
    }

    /** The initial values count as set at time 0. */
    void reset() {
        Arrays.fill(inputs, declared, inputs.length, 0);
        inputs[declared + InputTiming.SHARE] = 1;
        for (int i = 0; i < declared; i++) {
            inputs[fresh + i] = timing.isAmount(i) ? 1 : 0;
        }
    }

    void wasSet(int input, double now) {
        inputs[fresh + input] = 1;
        inputs[stamps + input] = timing.isSampled(input) && isOpen(now) ? end() : now;
        if (timing.goesStale(input)) {
            expireBefore(now);
        }
    }

    /** Whether a sample's interval has begun, and is not yet over. */
    boolean isOpen(double now) {
        return now < end() - slack(now);
    }

    double end() {
        return inputs[scalars + END];
    }

    double length() {
        return inputs[scalars + LENGTH];
    }

    /** Begins the interval that the samples are for. An amount that was not set since the last step is spent. */
    void open(double start, double end, double length) {
        inputs[scalars + START] = start;
        inputs[scalars + END] = end;
        inputs[scalars + LENGTH] = length;
        for (int i = 0; i < declared; i++) {
            if (timing.isSampled(i) && inputs[fresh + i] != 0) {
                inputs[stamps + i] = end;
            } else if (timing.isAmount(i)) {
                inputs[i] = 0;
            }
        }
    }

    /** The means that are set are for an interval that has passed, and their trust runs from when they were set. */
    void meansEndNow() {
        for (int i = 0; i < declared; i++) {
            inputs[fresh + i] = timing.isAmount(i) ? inputs[fresh + i] : 0;
        }
    }

    /** Spreads the interval that was just opened over so many fixed steps. If none is due, it joins the next one. */
    void spreadOver(double steps) {
        double earlier = inputs[scalars + CARRIED_TIME];
        for (int i = 0; i < declared; i++) {
            if (earlier > 0 && timing.isAmount(i)) {
                inputs[i] += inputs[carried + i];
            } else if (earlier > 0 && timing.isSampled(i)) {
                inputs[i] += (inputs[carried + i] - inputs[i]) * (earlier / (earlier + length()));
            }
            inputs[carried + i] = inputs[i];
        }
        inputs[scalars + CARRIED_TIME] = steps == 0 ? earlier + length() : 0;
        inputs[declared + InputTiming.SHARE] = 1 / Math.max(1, steps);
    }

    /** Readies the inputs for a step from now, and returns how much of the interval passes before another goes stale. */
    double beginPart(double now, double interval) {
        double slack = slack(now + interval);
        expire(now + slack);
        double part = interval;
        for (int i = 0; i < declared; i++) {
            double left = inputs[stamps + i] + timing.trustedSeconds(i) - now;
            part = left > slack && left < part - slack ? left : part;
            inputs[fresh + i] = 0;
        }
        return part;
    }

    /** Gives a step of this length from now its share of the interval. */
    void share(double now, double part) {
        inputs[declared + InputTiming.SHARE] = part / length();
        inputs[declared + InputTiming.SHARE_BEFORE] = (now - inputs[scalars + START]) / length();
    }

    /** Leaves the inputs as a reading at this time sees them: one is still trusted at the very end of its time. */
    void expireBefore(double now) {
        expire(now - slack(now));
    }

    private void expire(double time) {
        Arrays.fill(inputs, declared + InputTiming.STALE_FLAGS, scalars, 0);
        for (int i = 0; i < declared; i++) {
            if (inputs[stamps + i] + timing.trustedSeconds(i) <= time) {
                inputs[declared + timing.flag(i)] = 1;
                inputs[i] = timing.isAmount(i) ? inputs[i] : initial[i];
            }
        }
    }
}
