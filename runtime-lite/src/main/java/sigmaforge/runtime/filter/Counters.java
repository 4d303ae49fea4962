package sigmaforge.runtime.filter;

import sigmaforge.runtime.Estimator;

/**
 * The events that a filter's recipe counts, by name. Each counter is a number in the auxiliary state that generated
 * routines add to, so reset, undo, late readings and snapshots treat it as they treat the estimate.
 */
public final class Counters {
    private static final Counters NONE = new Counters(new Layout(), new double[0]);

    private final String[] names;
    private final int[] indices;
    private final double[] auxiliary;

    Counters(Layout layout, double[] auxiliary) {
        names = layout.counterNames;
        indices = layout.counterIndices;
        this.auxiliary = auxiliary;
    }

    /** A view that follows the filter. It is empty for a stand-in, such as the proxy of a device. */
    public static Counters of(Estimator filter) {
        return filter instanceof Recursion generated ? generated.counters : NONE;
    }

    public int size() {
        return names.length;
    }

    /** What is counted, in words. */
    public String name(int counter) {
        return names[counter];
    }

    /** The count since the last reset. */
    public long value(int counter) {
        return (long) auxiliary[indices[counter]];
    }
}
