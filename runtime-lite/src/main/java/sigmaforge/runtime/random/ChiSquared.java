package sigmaforge.runtime.random;

import sigmaforge.runtime.math.PortableMath;

/** χ² variates, as twice a gamma variate (Marsaglia and Tsang 2000). */
final class ChiSquared {
    /** Fewer than 5 tries in 100 fail, so all of them do less often than once in 10^41 draws. */
    private static final int MAX_TRIES = 32;

    private ChiSquared() {}

    /** The variate that these bits stand for, with any positive degrees of freedom. */
    static double of(double dof, long bits) {
        double shape = dof / 2;
        if (shape >= 1) {
            return 2 * gamma(shape, bits);
        }
        return 2 * gamma(shape + 1, bits) * PortableMath.pow(SplitMix.fraction(bits), 1 / shape);
    }

    private static double gamma(double shape, long first) {
        double scale = shape - 1.0 / 3;
        long bits = first;
        for (int tries = 0; tries < MAX_TRIES; tries++) {
            bits = SplitMix.after(bits);
            double x = Ziggurat.normal(SplitMix.scrambled(bits));
            double root = 1 + x / Math.sqrt(9 * scale);
            double cube = root * root * root;
            bits = SplitMix.after(bits);
            double bound = x * x / 2 + scale * (1 - cube + PortableMath.log(cube));
            if (PortableMath.log(SplitMix.fraction(bits)) < bound) {
                return scale * cube;
            }
        }
        return scale;
    }
}
