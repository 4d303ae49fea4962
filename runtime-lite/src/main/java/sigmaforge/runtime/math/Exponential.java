package sigmaforge.runtime.math;

/** The exponential, as 2^doublings (1 + head + tail), where the head is exact and the tail is small. */
final class Exponential {
    /** Beyond this size every exponential is zero or infinite. */
    static final double LIMIT = 750;

    private Exponential() {}

    static double exp(double x) {
        if (!(Math.abs(x) < LIMIT)) {
            return x < 0 ? 0 : x * Double.POSITIVE_INFINITY;
        }
        double doublings = doublings(x);
        double head = head(x, doublings);
        return scaled(1 + (head + tail(head, doublings, 0)), (int) doublings);
    }

    static double doublings(double x) {
        return (x * (1 / (Coefficients.LN2_HEAD + Coefficients.LN2_TAIL)) + Exact.ROUNDER) - Exact.ROUNDER;
    }

    static double head(double x, double doublings) {
        return x - doublings * Coefficients.LN2_HEAD;
    }

    /** For an argument that is known to be {@code correction} larger than the one given to {@link #head}. */
    static double tail(double head, double doublings, double correction) {
        double low = correction - doublings * Coefficients.LN2_TAIL;
        double r = head + low;
        return low + (r * r) * Horner.at(r, Coefficients.EXP);
    }

    /** The rounding error of {@code 1 + (head + tail)}. */
    static double error(double head, double tail) {
        return Exact.sumError(1, head + tail) + Exact.sumError(head, tail);
    }

    /** Two factors reach past the exponent range, and only the second can round. */
    static double scaled(double value, int doublings) {
        int half = doublings >> 1;
        return value * Exact.powerOfTwo(half) * Exact.powerOfTwo(doublings - half);
    }
}
