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

    private final int[] kinds;
    private final double[] trusted;
    private final int[] flags;
    private final int flagCount;
    private final boolean sampled;

    /** Every input holds for ever. */
    public InputTiming() {
        kinds = new int[0];
        trusted = new double[0];
        flags = new int[0];
        flagCount = 0;
        sampled = false;
    }

    /** A copy that covers at least so many components. */
    private InputTiming(InputTiming other, int components, int flagCount, boolean sampled) {
        int size = Math.max(components, other.kinds.length);
        kinds = Arrays.copyOf(other.kinds, size);
        flags = Arrays.copyOf(other.flags, size);
        trusted = Arrays.copyOf(other.trusted, size);
        Arrays.fill(trusted, other.kinds.length, size, Double.POSITIVE_INFINITY);
        this.flagCount = flagCount;
        this.sampled = sampled;
    }

    /** A copy in which these components are means over the interval that ends at their sample. */
    public InputTiming averaged(int first, int count) {
        return sampled(first, count, AVERAGED);
    }

    /** A copy in which these components are amounts gained over the interval that ends at their sample. */
    public InputTiming accumulated(int first, int count) {
        return sampled(first, count, ACCUMULATED);
    }

    /** A copy in which these components are one input, which is trusted for so long. Inputs must come in their order. */
    public InputTiming staleAfter(int first, int count, double seconds) {
        InputTiming copy = new InputTiming(this, first + count, flagCount + 1, sampled);
        Arrays.fill(copy.trusted, first, first + count, seconds);
        Arrays.fill(copy.flags, first, first + count, flagCount);
        return copy;
    }

    private InputTiming sampled(int first, int count, int kind) {
        InputTiming copy = new InputTiming(this, first + count, flagCount, true);
        Arrays.fill(copy.kinds, first, first + count, kind);
        return copy;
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
