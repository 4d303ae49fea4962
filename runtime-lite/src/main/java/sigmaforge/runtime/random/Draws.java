package sigmaforge.runtime.random;

/**
 * Batches of random numbers, with the same bits on every processor and no allocation.
 *
 * <p>A generator's state is {@link #STATE_SIZE} whole numbers in an array: its seed, and the count of batches drawn.
 * Drawing only reads them. A routine advances the count when it stores its result, so a refused call leaves it alone.
 */
public final class Draws {
    /** The number of doubles in a generator's state. */
    public static final int STATE_SIZE = 2;

    private Draws() {}

    /** Loads all that draws use, which would otherwise allocate on the first of them. */
    public static void initialise() {
        normal(new double[STATE_SIZE], new double[1], 0, 0, 1);
    }

    /**
     * Fills the start of an array with numbers strictly between 0 and 1.
     *
     * @param at where the generator is in {@code memory}
     * @param ahead how many batches this routine has drawn already
     */
    public static void uniform(double[] memory, double[] draws, int at, int ahead, int count) {
        long counter = start(memory, at, ahead);
        for (int i = 0; i < count; i++) {
            counter += SplitMix.STRIDE;
            draws[i] = SplitMix.fraction(SplitMix.scrambled(counter));
        }
    }

    /** As {@link #uniform}, from N(0, 1). */
    public static void normal(double[] memory, double[] draws, int at, int ahead, int count) {
        long counter = start(memory, at, ahead);
        for (int i = 0; i < count; i++) {
            counter += SplitMix.STRIDE;
            draws[i] = Ziggurat.normal(SplitMix.scrambled(counter));
        }
    }

    static long start(double[] memory, int at, int ahead) {
        long batch = (long) memory[at + 1] + ahead;
        return SplitMix.scrambled(SplitMix.after((long) memory[at]) + batch * SplitMix.STRIDE);
    }
}
