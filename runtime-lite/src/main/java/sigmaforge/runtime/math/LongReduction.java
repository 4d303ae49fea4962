package sigmaforge.runtime.math;

import static sigmaforge.runtime.math.Coefficients.TURNS_PER_RADIAN;

/**
 * Reduces any finite angle of at least 1 modulo π/2 (Payne and Hanek 1983). The angle's fraction of a turn
 * is formed in 128 bits, which leaves over 60 good ones for the double that lies nearest to a multiple of π/2.
 */
final class LongReduction {
    private static final long LOW_HALF = 0xffffffffL;

    private LongReduction() {}

    /** The nearest number of quarter turns, modulo 4. */
    static int quadrant(double angle) {
        return (int) ((upperWord(angle) + (1L << 61)) >>> 62);
    }

    /** The angle less those quarter turns, less {@code known}. Passing the first result back gives its error. */
    static double remainder(double angle, double known) {
        long lowerWord = lowerWord(angle);
        long upper = upperWord(angle) << 2 | lowerWord >>> 62;
        long lower = lowerWord << 2;
        double first = (double) (upper >> 22) * 0x1p-42;
        double second = (double) ((upper & ((1L << 22) - 1)) << 20 | lower >>> 44) * 0x1p-84;
        double third = (double) (lower & ((1L << 44) - 1)) * 0x1p-128;
        double high = (first + second) + third;
        double low = Exact.sumError(first, second) + Exact.sumError(first + second, third);
        double rest = low * (Math.PI / 2) + high * Coefficients.HALF_PI_ERROR;
        return (high * (Math.PI / 2) - known) + (Exact.productError(high, Math.PI / 2) + rest);
    }

    private static long upperWord(double angle) {
        long mantissa = mantissa(angle);
        long middle = window(angle, 1);
        boolean carry = lowerWord(angle) + Long.MIN_VALUE < mantissa * middle + Long.MIN_VALUE;
        return mantissa * window(angle, 0) + upperProduct(mantissa, middle) + (carry ? 1 : 0);
    }

    private static long lowerWord(double angle) {
        long mantissa = mantissa(angle);
        return mantissa * window(angle, 1) + upperProduct(mantissa, window(angle, 2));
    }

    private static long mantissa(double angle) {
        long unit = 1L << Exact.MANTISSA_BITS;
        return (Double.doubleToRawLongBits(angle) & (unit - 1)) | unit;
    }

    /** A word of the fractional part of ulp(angle) / 2π. Earlier bits only add whole turns. */
    private static long window(double angle, int word) {
        int start = Exact.exponent(angle) - Exact.MANTISSA_BITS + Long.SIZE * (word + 1);
        int index = start >> 6;
        int shift = start & 63;
        return TURNS_PER_RADIAN[index] << shift | TURNS_PER_RADIAN[index + 1] >>> 1 >>> (63 - shift);
    }

    /** The upper word of an unsigned product. */
    private static long upperProduct(long a, long b) {
        long lower = (a >>> 32) * (b & LOW_HALF) + (((a & LOW_HALF) * (b & LOW_HALF)) >>> 32);
        long middle = (a & LOW_HALF) * (b >>> 32) + (lower & LOW_HALF);
        return (a >>> 32) * (b >>> 32) + (lower >>> 32) + (middle >>> 32);
    }
}
