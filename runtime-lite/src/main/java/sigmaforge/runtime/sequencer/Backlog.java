package sigmaforge.runtime.sequencer;

import java.util.Arrays;
import sigmaforge.runtime.Status;
import sigmaforge.runtime.filter.InputTiming;

/**
 * The samples whose predictions were refused. Each later sample tries them again, each under its own inputs but for those
 * that the filter will not take: a newer value stands in for such a one, or 0 for an amount.
 */
final class Backlog {

    /** Past this, the newest two samples become one. */
    private static final int CAPACITY = 64;

    private final Timeline timeline;
    private final InputTiming timing;
    private final long[] stamps = new long[CAPACITY];
    private final long[] untils = new long[CAPACITY];
    private final double[][] values;

    /** What may stand in for each input, or NaN. */
    private final double[] standIns;

    private final double[] own;
    private int size;
    private Status refusal = Status.OK;

    Backlog(Timeline timeline, InputTiming timing, int inputs) {
        this.timeline = timeline;
        this.timing = timing;
        values = new double[CAPACITY][inputs];
        standIns = new double[inputs];
        own = new double[inputs];
    }

    void clear() {
        size = 0;
    }

    boolean reachesPast(long stamp) {
        return size > 0 && stamps[size - 1] > stamp;
    }

    /** Forgets the samples after this stamp, and returns the end of the last interval that is left. */
    long dropAfter(long stamp) {
        while (reachesPast(stamp)) {
            size--;
        }
        if (size == 0) {
            timeline.abandon();
        }
        return size == 0 ? timeline.now() : untils[size - 1];
    }

    /** Takes the filter through the backlog and then to this sample, which joins the backlog if it does not get there. */
    Status advanceTo(long stamp, long until, double[] inputs) {
        if (reachesPast(stamp)) {
            return refusal;
        }
        if (size == 0) {
            timeline.take(stamp, until, inputs);
            refusal = timeline.advanceTo(stamp);
            if (refusal != Status.OK) {
                add(stamp, until, inputs);
            }
            return refusal;
        }
        add(stamp, until, inputs);
        refusal = repairFirst();
        while (refusal == Status.OK && removeFirst()) {
            timeline.take(stamps[0], untils[0], values[0]);
            refusal = timeline.advanceTo(stamps[0]);
            refusal = refusal != Status.OK && size > 1 ? repairFirst() : refusal;
        }
        return refusal;
    }

    private void add(long stamp, long until, double[] inputs) {
        if (size == 0) {
            Arrays.fill(standIns, Double.NaN);
        }
        boolean joins = size == CAPACITY;
        size += joins ? 0 : 1;
        double[] last = values[size - 1];
        for (int i = 0; i < inputs.length; i++) {
            if (!joins || Double.isNaN(last[i])) {
                last[i] = inputs[i];
            } else if (!Double.isNaN(inputs[i])) {
                last[i] = timing.isAmount(i) ? last[i] + inputs[i] : inputs[i];
            }
            standIns[i] = timing.isAmount(i) ? 0 : Double.isNaN(inputs[i]) ? standIns[i] : inputs[i];
        }
        stamps[size - 1] = stamp;
        untils[size - 1] = until;
    }

    /** Returns whether any is left. */
    private boolean removeFirst() {
        double[] first = values[0];
        size--;
        System.arraycopy(stamps, 1, stamps, 0, size);
        System.arraycopy(untils, 1, untils, 0, size);
        System.arraycopy(values, 1, values, 0, size);
        values[size] = first;
        return size > 0;
    }

    /** Tries a stand-in for one input at a time, amounts last, and then for all. A refused trial changes nothing. */
    private Status repairFirst() {
        int suspects = 0;
        for (int i = 0; i < own.length; i++) {
            own[i] = timeline.given(i);
            suspects += isSuspect(i) ? 1 : 0;
        }
        boolean mayKeepSome = !timing.isPlain() || suspects > 1 || (size > 2 && own.length > 1);
        for (int trial = 0; trial < 2 * own.length && mayKeepSome; trial++) {
            int input = trial % own.length;
            if (isSuspect(input) && timing.isAmount(input) == (trial >= own.length)) {
                if (tryWith(input, input + 1, true, stamps[0]) == Status.OK) {
                    return Status.OK;
                }
            }
        }
        if (timing.isPlain()) {
            return coverAllAtOnce(mayKeepSome);
        }
        Status status = tryWith(0, own.length, false, stamps[0]);
        return status == Status.OK || !timing.hasSamples() ? status : tryWith(0, own.length, true, stamps[0]);
    }

    /** Where no input can be kept, one prediction covers the whole backlog under the newest values. */
    private Status coverAllAtOnce(boolean mayKeepSome) {
        if (mayKeepSome && size > 2 && tryWith(0, own.length, true, stamps[0]) == Status.OK) {
            return Status.OK;
        }
        Status status = tryWith(0, own.length, true, stamps[size - 1]);
        size = status == Status.OK ? 1 : size;
        return status;
    }

    private boolean isSuspect(int input) {
        return !Double.isNaN(standIns[input]) && standIns[input] != own[input];
    }

    private Status tryWith(int from, int to, boolean amountsToo, long stamp) {
        for (int i = from; i < to; i++) {
            if (isSuspect(i) && (amountsToo || !timing.isAmount(i))) {
                timeline.give(i, standIns[i]);
            }
        }
        Status status = timeline.advanceTo(stamp);
        for (int i = from; i < to && status != Status.OK; i++) {
            if (isSuspect(i) && !Double.isNaN(own[i])) {
                timeline.give(i, own[i]);
            }
        }
        return status;
    }
}
