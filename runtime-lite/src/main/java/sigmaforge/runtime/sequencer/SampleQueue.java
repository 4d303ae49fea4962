package sigmaforge.runtime.sequencer;

import java.util.Arrays;
import sigmaforge.runtime.filter.InputTiming;

/**
 * Holds samples back until the averaged and accumulated inputs for their time have come, and hands them to a
 * {@link Sequencer} in the order of time, each with those inputs and the end of the interval that they are for.
 *
 * <p>An interval ends at each stamp of any such input. An input that is slower than another gives each interval its mean,
 * or its share of the amount. Nothing waits for an input that has gone stale, or that has let the queue fill, until it comes again.
 *
 * <p>Only the constructor allocates. After each {@link #offer}, {@link #poll} until there is nothing.
 */
public final class SampleQueue {

    /** What {@link #poll} gives while no sample is ready. */
    public static final int NONE = -1;

    private static final long NEVER = Long.MIN_VALUE;

    private final InputTiming timing;
    private final long longestGap;

    // For each slot.
    private final long[] stamps;
    private final double[][] values;
    private final boolean[] looksOnly;
    private final boolean[] hasInputs;

    /** The slots that wait, by their stamps, and then those that are free. */
    private final int[] order;

    // For each input.
    private final long[] newest;
    private final double[] newestValues;
    private final boolean[] silent;

    /** What came after its interval had begun without it, and joins the next; or NaN. */
    private final double[] overdue;

    private final double[] interval;

    private int size;
    private long intervalEnd = NEVER;
    private long released = NEVER;
    private long latest;
    private long until;
    private boolean closed;
    private int refusedInput = NONE;
    private int overflowedInput = NONE;

    /** @param longestGap in nanoseconds. A sample that is further ahead of the rest cannot be reached, and changes nothing here */
    public SampleQueue(InputTiming timing, int inputs, long longestGap, int capacity) {
        this.timing = timing;
        this.longestGap = longestGap;
        stamps = new long[capacity];
        values = new double[capacity][inputs];
        looksOnly = new boolean[capacity];
        hasInputs = new boolean[capacity];
        order = new int[capacity];
        newest = new long[inputs];
        newestValues = new double[inputs];
        silent = new boolean[inputs];
        overdue = new double[inputs];
        interval = new double[inputs];
        for (int slot = 0; slot < capacity; slot++) {
            order[slot] = slot;
        }
        Arrays.fill(newest, NEVER);
        Arrays.fill(overdue, Double.NaN);
    }

    /**
     * Adds a sample, and returns its slot. Only its inputs are kept here.
     *
     * @param onlyLooks whether it only asks for the estimate at its time, and must make no difference to the others
     */
    public int offer(long stamp, double[] sample, boolean onlyLooks) {
        int slot = order[size];
        stamps[slot] = stamp;
        looksOnly[slot] = onlyLooks;
        System.arraycopy(sample, 0, values[slot], 0, newest.length);
        hasInputs[slot] = false;
        for (double value : values[slot]) {
            hasInputs[slot] |= !Double.isNaN(value);
        }
        refusedInput = NONE;
        if (!onlyLooks && !isUnreachable(stamp)) {
            latest = Math.max(latest, stamp);
            for (int i = 0; i < newest.length; i++) {
                if (timing.isSampled(i) && !Double.isNaN(values[slot][i])) {
                    values[slot][i] = admitted(i, stamp, values[slot][i]);
                }
            }
        }
        int place = size++;
        for (; place > 0 && (stamps[order[place - 1]] > stamp || isUnreachable(stamp)); place--) {
            order[place] = order[place - 1];
        }
        order[place] = slot;
        return slot;
    }

    private boolean isUnreachable(long stamp) {
        return stamp > latest && stamp - latest > longestGap;
    }

    /** The value if it is to wait with its sample, else NaN. The same value at the same stamp is the same sample. */
    private double admitted(int input, long stamp, double value) {
        if (stamp <= newest[input] || Double.isInfinite(value)) {
            refusedInput = stamp == newest[input] && value == newestValues[input] ? refusedInput : input;
            return Double.NaN;
        }
        // Of an interval that straddles the prior, only the part after it counts.
        boolean straddles = timing.isAmount(input) && newest[input] != NEVER && newest[input] < 0 && stamp > 0;
        double counted = straddles ? value * ((double) stamp / ((double) stamp - (double) newest[input])) : value;
        newest[input] = stamp;
        newestValues[input] = value;
        silent[input] = false;
        if (stamp > intervalEnd) {
            return counted;
        }
        if (!timing.isAmount(input)) {
            overdue[input] = counted;
        } else if (stamp > 0) {
            overdue[input] = Double.isNaN(overdue[input]) ? counted : overdue[input] + counted;
        }
        return Double.NaN;
    }

    /** No more samples will come. Those after the last of any input's are then handed on as {@link Sequencer#NO_SAMPLE}. */
    public void close() {
        closed = true;
    }

    /** Removes the next sample that is ready, and returns its slot, or {@link #NONE}. */
    public int poll() {
        overflowedInput = NONE;
        if (size == 0) {
            return NONE;
        }
        int slot = order[0];
        long stamp = stamps[slot];
        until = stamp;
        if (isUnreachable(stamp)) {
            return remove(0);
        }
        if (stamp > intervalEnd && awaited(stamp) != NONE) {
            if (!closed && size < order.length) {
                return NONE;
            }
            int look = closed ? (looksOnly[slot] ? 0 : NONE) : firstThatOnlyLooks();
            if (look != NONE) {
                until = stamps[order[look]];
                return remove(look);
            }
            if (closed && isAfterEverySample(stamp)) {
                until = Sequencer.NO_SAMPLE;
                return remove(0);
            }
            giveUpOn(stamp);
        }
        if (stamp > intervalEnd && !beginInterval(slot)) {
            return remove(0);
        }
        if (stamp > released && !hasInputs[slot]) {
            borrowHeldInputs(slot);
        }
        boolean late = stamp < released;
        for (int i = 0; i < newest.length; i++) {
            values[slot][i] = !timing.isSampled(i) ? values[slot][i] : late ? Double.NaN : interval[i];
        }
        until = late ? stamp : intervalEnd;
        released = late || looksOnly[slot] ? released : stamp;
        return remove(0);
    }

    /** Gives a reading inside an interval the held inputs that would drive its time if it were not there. */
    private void borrowHeldInputs(int slot) {
        int place = 1;
        while (place < size && !hasInputs[order[place]]) {
            place++;
        }
        for (int i = 0; i < newest.length && place < size && stamps[order[place]] <= intervalEnd; i++) {
            if (!timing.isSampled(i) && !timing.goesStale(i) && Double.isFinite(values[order[place]][i])) {
                values[slot][i] = values[order[place]][i];
            }
        }
    }

    /** The first input that a sample with this stamp must wait for. */
    private int awaited(long stamp) {
        for (int i = 0; i < newest.length; i++) {
            long last = Math.max(newest[i], 0);
            if (timing.isSampled(i) && last < stamp && !silent[i] && latest - last <= timing.trustedNanos(i)) {
                return i;
            }
        }
        return NONE;
    }

    private void giveUpOn(long stamp) {
        overflowedInput = closed ? NONE : awaited(stamp);
        for (int input = awaited(stamp); input != NONE; input = awaited(stamp)) {
            silent[input] = true;
        }
    }

    private int firstThatOnlyLooks() {
        for (int place = 0; place < size; place++) {
            if (looksOnly[order[place]]) {
                return place;
            }
        }
        return NONE;
    }

    private boolean isAfterEverySample(long stamp) {
        long last = NEVER;
        for (long own : newest) {
            last = Math.max(last, own);
        }
        return last != NEVER && stamp > last;
    }

    /** Begins the interval that ends at the next sample of any input, or else at this slot's stamp unless that only looks. */
    private boolean beginInterval(int slot) {
        long end = Long.MAX_VALUE;
        for (int i = 0; i < newest.length; i++) {
            int next = nextSample(i);
            end = next == NONE ? end : Math.min(end, stamps[next]);
        }
        if (end == Long.MAX_VALUE && looksOnly[slot]) {
            return false;
        }
        end = end == Long.MAX_VALUE ? stamps[slot] : end;
        long start = Math.max(intervalEnd, 0);
        for (int i = 0; i < newest.length; i++) {
            int next = nextSample(i);
            double value = next == NONE ? Double.NaN : values[next][i];
            if (next != NONE && timing.isAmount(i) && stamps[next] > end) {
                value = end <= 0 ? 0 : value * ((double) (end - start) / (double) (stamps[next] - start));
                values[next][i] -= value;
            }
            boolean adds = timing.isAmount(i) && !Double.isNaN(overdue[i]);
            interval[i] = Double.isNaN(value) ? overdue[i] : adds ? value + overdue[i] : value;
            overdue[i] = Double.NaN;
        }
        intervalEnd = end;
        return true;
    }

    private int nextSample(int input) {
        for (int place = 0; place < size && newest[input] > intervalEnd; place++) {
            if (!Double.isNaN(values[order[place]][input])) {
                return order[place];
            }
        }
        return NONE;
    }

    private int remove(int place) {
        int slot = order[place];
        size--;
        System.arraycopy(order, place + 1, order, place, size - place);
        order[size] = slot;
        return slot;
    }

    /** Writes the inputs of the sample that was just polled to the start of the array. */
    public void inputs(int slot, double[] sample) {
        System.arraycopy(values[slot], 0, sample, 0, newest.length);
    }

    /** The end of the interval of the sample that was just polled, for {@link Sequencer#accept}. */
    public long until() {
        return until;
    }

    /** An input whose value the last offer dropped, as infinite or as no newer than its last; or {@link #NONE}. */
    public int refusedInput() {
        return refusedInput;
    }

    /** An input that the last poll stopped waiting for, because the queue was full; or {@link #NONE}. */
    public int overflowedInput() {
        return overflowedInput;
    }
}
