package sigmaforge.runtime.math;

/** Operations without rounding error, and the errors of those that round (Dekker 1971). */
final class Exact {
    static final int MANTISSA_BITS = 52;
    static final int EXPONENT_BIAS = 1023;

    /** Adding this rounds a number to an integer, which then stands in the low bits of the sum. */
    static final double ROUNDER = 0x1.8p52;

    private static final double SPLITTER = 0x1p27 + 1;

    private Exact() {}

    /** The rounding error of {@code a + b}: the exact sum less the computed one. */
    static double sumError(double a, double b) {
        double sum = a + b;
        double partOfB = sum - a;
        return (a - (sum - partOfB)) + (b - partOfB);
    }

    /** The rounding error of {@code a * b}, for factors far from overflow. */
    static double productError(double a, double b) {
        double aHigh = upperHalf(a);
        double bHigh = upperHalf(b);
        double aLow = a - aHigh;
        double bLow = b - bHigh;
        return ((aHigh * bHigh - a * b) + aHigh * bLow + aLow * bHigh) + aLow * bLow;
    }

    /** {@code numerator / (high + low)} less {@code quotient}, to first order. */
    static double quotientError(double quotient, double numerator, double high, double low) {
        return ((numerator - quotient * high) - productError(quotient, high) - quotient * low) / high;
    }

    /** For an exponent of a normal number. */
    static double powerOfTwo(int exponent) {
        return Double.longBitsToDouble((long) (exponent + EXPONENT_BIAS) << MANTISSA_BITS);
    }

    /** The exponent of a positive normal number. */
    static int exponent(double x) {
        return (int) (Double.doubleToRawLongBits(x) >> MANTISSA_BITS) - EXPONENT_BIAS;
    }

    /** The value, negated if {@code sign} is negative or -0. Looking at its bits would keep it out of a register. */
    static double timesSignOf(double value, double sign) {
        return sign < 0 || (sign == 0 && 1 / sign < 0) ? -value : value;
    }

    private static double upperHalf(double x) {
        double scaled = x * SPLITTER;
        return scaled - (scaled - x);
    }
}
