package sigmaforge.runtime.random;

import sigmaforge.runtime.math.PortableMath;

/** Batches of {@link Draws} in which each number has an argument of its own. One that is not valid gives NaN. */
public final class Variates {
    /** From this rate on, rejection is quicker than summing probabilities. */
    private static final double LARGE_RATE = 10;

    /** Beyond this count lies less than 1e-29 of any smaller rate's probability. */
    private static final int MAX_SMALL_COUNT = 64;

    /** Fewer than 3 tries in 10 fail, so all of them do less often than once in 10^33 draws. */
    private static final int MAX_TRIES = 64;

    private static final double HALF_LOG_TWO_PI = 0.9189385332046728;

    private Variates() {}

    /** Loads all that these draws use, which would otherwise allocate on the first of them. */
    public static void initialise() {
        double[] generator = new double[Draws.STATE_SIZE];
        chiSquared(generator, new double[] {1}, new double[1], 0, 0, 1);
        poisson(generator, new double[] {1, LARGE_RATE}, new double[2], 0, 0, 2);
    }

    public static void chiSquared(double[] memory, double[] dofs, double[] draws, int at, int ahead, int count) {
        long counter = Draws.start(memory, at, ahead);
        for (int i = 0; i < count; i++) {
            counter += SplitMix.STRIDE;
            draws[i] = dofs[i] > 0 ? ChiSquared.of(dofs[i], SplitMix.scrambled(counter)) : Double.NaN;
        }
    }

    public static void poisson(double[] memory, double[] rates, double[] draws, int at, int ahead, int count) {
        long counter = Draws.start(memory, at, ahead);
        for (int i = 0; i < count; i++) {
            counter += SplitMix.STRIDE;
            long bits = SplitMix.scrambled(counter);
            double rate = rates[i];
            draws[i] = rate >= LARGE_RATE ? byRejection(rate, bits) : rate >= 0 ? bySum(rate, bits) : Double.NaN;
        }
    }

    private static double bySum(double rate, long bits) {
        double term = PortableMath.exp(-rate);
        double rest = SplitMix.fraction(bits) - term;
        int count = 0;
        for (; count < MAX_SMALL_COUNT && rest > 0; count++) {
            term *= rate / (count + 1);
            rest -= term;
        }
        return count;
    }

    /** Transformed rejection (Hörmann 1993). */
    private static double byRejection(double rate, long first) {
        double b = 0.931 + 2.53 * Math.sqrt(rate);
        double a = -0.059 + 0.02483 * b;
        long bits = first;
        for (int tries = 0; tries < MAX_TRIES; tries++) {
            double u = SplitMix.fraction(bits) - 0.5;
            bits = SplitMix.after(bits);
            double v = SplitMix.fraction(bits);
            bits = SplitMix.after(bits);
            double edge = 0.5 - Math.abs(u);
            double count = Math.floor((2 * a / edge + b) * u + rate + 0.43);
            if (edge >= 0.07 && v <= 0.9277 - 3.6224 / (b - 2)) {
                return count;
            }
            double height = v * (1.1239 + 1.1328 / (b - 3.4)) / (a / (edge * edge) + b);
            if (count >= 0 && PortableMath.log(height) <= count * PortableMath.log(rate) - rate - logFactorial(count)) {
                return count;
            }
        }
        return Math.floor(rate);
    }

    /** Stirling's series, eight further on, where its error is under 2e-10. */
    private static double logFactorial(double count) {
        double x = count + 9;
        double skipped = 1;
        for (int i = 1; i < 9; i++) {
            skipped *= count + i;
        }
        double series = (1.0 / 12 - (1.0 / 360 - 1 / (1260 * x * x)) / (x * x)) / x;
        return (x - 0.5) * PortableMath.log(x) - x + HALF_LOG_TWO_PI + series - PortableMath.log(skipped);
    }
}
