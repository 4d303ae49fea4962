package sigmaforge.runtime.filter;

import java.util.Arrays;

/**
 * What time each input speaks of, and for how long it is trusted. Indices count components, as those of
 * {@code setInput} do. An input of which nothing is said holds for ever.
 *
 * <p>If anything is said, the model's routines read hidden inputs after the declared ones: the share of the sample's
 * interval that the step covers, the share that lies before the step, and a flag for each input that can go stale.
 */
public final class InputTiming {

    // Offsets among the hidden inputs.
    public static final int SHARE = 0;
    static final int SHARE_BEFORE = 1;
    static final int STALE_FLAGS = 2;

    private static final int AVERAGED = 1;
    private static final int ACCUMULATED = 2;

    private int[] kinds = {};
    private double[] trusted = {};
    private int[] flags = {};
    private int flagCount;
    private boolean sampled;

    /** Every input holds for ever. */
    public InputTiming() {}

    /** These components are means over the interval that ends at their sample. */
    public InputTiming averaged(int first, int count) {
        return sampled(first, count, AVERAGED);
    }

    /** These components are amounts gained over the interval that ends at their sample. */
    public InputTiming accumulated(int first, int count) {
        return sampled(first, count, ACCUMULATED);
    }

    /** These components are one input, which is trusted for so long. Inputs must come in their order. */
    public InputTiming staleAfter(int first, int count, double seconds) {
        grow(first + count);
        Arrays.fill(trusted, first, first + count, seconds);
        Arrays.fill(flags, first, first + count, flagCount++);
        return this;
    }

    private InputTiming sampled(int first, int count, int kind) {
        grow(first + count);
        Arrays.fill(kinds, first, first + count, kind);
        sampled = true;
        return this;
    }

    private void grow(int size) {
        int old = kinds.length;
        if (size > old) {
            kinds = Arrays.copyOf(kinds, size);
            flags = Arrays.copyOf(flags, size);
            trusted = Arrays.copyOf(trusted, size);
            Arrays.fill(trusted, old, size, Double.POSITIVE_INFINITY);
        }
    }

    /** Whether every input holds for ever. */
    public boolean isPlain() {
        return kinds.length == 0;
    }

    /** Whether any input is averaged or accumulated, so that a step is one sample's interval. */
    public boolean hasSamples() {
        return sampled;
    }

    /** Whether the input is averaged or accumulated. */
    public boolean isSampled(int input) {
        return input < kinds.length && kinds[input] != 0;
    }

    public boolean isAmount(int input) {
        return input < kinds.length && kinds[input] == ACCUMULATED;
    }

    public boolean goesStale(int input) {
        return trustedSeconds(input) < Double.POSITIVE_INFINITY;
    }

    double trustedSeconds(int input) {
        return input < trusted.length ? trusted[input] : Double.POSITIVE_INFINITY;
    }

    /** For how long a value is trusted: at least 1, and {@code Long.MAX_VALUE} if for ever. */
    public long trustedNanos(int input) {
        return Math.max(1, Math.round(trustedSeconds(input) * 1e9));
    }

    /** The offset among the hidden inputs of the flag of an input that {@link #goesStale}. */
    int flag(int input) {
        return STALE_FLAGS + flags[input];
    }

    /** How many hidden inputs the routines read. */
    public int hiddenSize() {
        return isPlain() ? 0 : STALE_FLAGS + flagCount;
    }
}
