package sigmaforge.workbench.simulate;

import org.hipparchus.random.MersenneTwister;
import org.hipparchus.random.RandomDataGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Random numbers that are the same on every machine and JDK: SplitMix64 (Steele, Lea and Flood 2014), and normals by
 * Marsaglia's polar method. They are apart from the runtime's, so that a seed's truth stays when a filter's draws change.
 */
final class SeededRandom {
    private static final long GOLDEN_GAMMA = 0x9E3779B97F4A7C15L;

    /** From here on a count is normal to five digits, and soon too large for an int. */
    private static final double LARGE_COUNT = 1e9;

    private long state;
    private @Nullable RandomDataGenerator library;
    private double spare = Double.NaN;

    /** Each seed, run and purpose has a stream of its own, so that a new fault or sensor leaves the rest as it was. */
    SeededRandom(long seed, long run, int purpose) {
        state = mix(mix(mix(seed + GOLDEN_GAMMA) + run) + purpose);
    }

    /** In [0, 1). */
    double uniform() {
        state += GOLDEN_GAMMA;
        return (mix(state) >>> 11) * 0x1p-53;
    }

    double normal() {
        if (!Double.isNaN(spare)) {
            double second = spare;
            spare = Double.NaN;
            return second;
        }
        while (true) {
            double u = 2 * uniform() - 1;
            double v = 2 * uniform() - 1;
            double square = u * u + v * v;
            if (square > 0 && square < 1) {
                double scale = Math.sqrt(-2 * StrictMath.log(square) / square);
                spare = v * scale;
                return u * scale;
            }
        }
    }

    double chiSquared(double dof) {
        return dof > 0 && Double.isFinite(dof) ? library().nextGamma(dof / 2, 2) : Double.NaN;
    }

    double poisson(double rate) {
        if (!(rate > 0)) {
            return rate == 0 ? 0 : Double.NaN;
        }
        return rate < LARGE_COUNT ? library().nextPoisson(rate) : Math.rint(rate + Math.sqrt(rate) * normal());
    }

    /** Hipparchus' samplers, seeded from this stream when they are first needed. */
    private RandomDataGenerator library() {
        if (library == null) {
            library = RandomDataGenerator.of(new MersenneTwister(mix(~state)));
        }
        return library;
    }

    private static long mix(long value) {
        long z = (value ^ (value >>> 30)) * 0xBF58476D1CE4E5B9L;
        z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
        return z ^ (z >>> 31);
    }
}
