package sigmaforge.runtime.random;

import sigmaforge.runtime.math.PortableMath;

/**
 * Chooses the ancestors of a new, equally weighted set of particles (Särkkä and Svensson 2023, algorithms 11.5 to
 * 11.7). Each scheme is one batch of {@link Draws}, and takes time in proportion to the count.
 *
 * <p>The weights sum to 1. While the effective sample size is at least {@code minEss[0]}, each particle is its own
 * ancestor. The entry after the last ancestor gets 1 if the particles were resampled, and else 0.
 */
public final class Resampling {
    private Resampling() {}

    /** Loads all that resampling uses, which would otherwise allocate the first time. */
    public static void initialise() {
        multinomial(new double[Draws.STATE_SIZE], new double[] {1}, new double[] {2}, new double[2], 0, 0, 1);
    }

    /** Independent choices, made in order from exponential gaps so that none needs a search. */
    public static void multinomial(
            double[] memory, double[] weights, double[] minEss, double[] ancestors, int at, int ahead, int count) {
        if (isDue(weights, minEss[0], ancestors, count)) {
            long counter = Draws.start(memory, at, ahead);
            double sum = 0;
            for (int i = 0; i < count; i++) {
                sum -= PortableMath.log(uniform(counter, i));
                ancestors[i] = sum;
            }
            sum -= PortableMath.log(uniform(counter, count));
            choose(weights, ancestors, sum, count);
        }
    }

    /** One independent choice in each of {@code count} equal strata of the cumulative weight. */
    public static void stratified(
            double[] memory, double[] weights, double[] minEss, double[] ancestors, int at, int ahead, int count) {
        if (isDue(weights, minEss[0], ancestors, count)) {
            long counter = Draws.start(memory, at, ahead);
            for (int i = 0; i < count; i++) {
                ancestors[i] = i + uniform(counter, i);
            }
            choose(weights, ancestors, count, count);
        }
    }

    /** The same offset in each of those strata. */
    public static void systematic(
            double[] memory, double[] weights, double[] minEss, double[] ancestors, int at, int ahead, int count) {
        if (isDue(weights, minEss[0], ancestors, count)) {
            double offset = uniform(Draws.start(memory, at, ahead), 0);
            for (int i = 0; i < count; i++) {
                ancestors[i] = i + offset;
            }
            choose(weights, ancestors, count, count);
        }
    }

    private static boolean isDue(double[] weights, double minEss, double[] ancestors, int count) {
        double squares = 0;
        for (int i = 0; i < count; i++) {
            squares += weights[i] * weights[i];
            ancestors[i] = i;
        }
        boolean due = minEss * squares > 1;
        ancestors[count] = due ? 1 : 0;
        return due;
    }

    /** Inverts the cumulative weight at rising positions from 0 to the span, in place. Never picks a weight of 0. */
    private static void choose(double[] weights, double[] positions, double span, int count) {
        int next = 0;
        int last = 0;
        double covered = 0;
        for (int particle = 0; particle < count; particle++) {
            covered += weights[particle] * span;
            last = weights[particle] > 0 ? particle : last;
            for (; next < count && positions[next] < covered; next++) {
                positions[next] = particle;
            }
        }
        for (; next < count; next++) {
            positions[next] = last;
        }
    }

    private static double uniform(long counter, int index) {
        return SplitMix.fraction(SplitMix.scrambled(counter + (index + 1) * SplitMix.STRIDE));
    }
}
