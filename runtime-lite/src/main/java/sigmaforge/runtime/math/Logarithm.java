package sigmaforge.runtime.math;

/** The logarithm of 2^doublings (1 + f), from log(1 + f) = 2 atanh s with s = f / (2 + f). */
final class Logarithm {
    private static final long ROOT_HALF_BITS = Double.doubleToRawLongBits(Math.sqrt(0.5));
    private static final int SUBNORMAL_SHIFT = 54;

    private Logarithm() {}

    static double log(double x) {
        if (!(x > 0 && x <= Double.MAX_VALUE)) {
            return x == 0 ? Double.NEGATIVE_INFINITY : x > 0 ? x : Double.NaN;
        }
        int doublings = doublings(x);
        double f = fraction(x, doublings);
        double s = f / (2 + f);
        double z = s * s;
        // 2s = f - sf, which leaves the rounding of s in a small term.
        double rest = s * (f - z * (2.0 / 3 + z * Horner.at(z, Coefficients.LOG)));
        return (doublings * Coefficients.LN2_HEAD + f) + (doublings * Coefficients.LN2_TAIL - rest);
    }

    /** log x less {@code estimate}, for a positive finite x, to 2^-64 of the logarithm. */
    static double error(double x, double estimate) {
        int doublings = doublings(x);
        double f = fraction(x, doublings);
        double s = f / (2 + f);
        double sError = Exact.quotientError(s, f, 2 + f, Exact.sumError(2, f));
        double z = s * s;
        double cube = z * s;
        double cubeError = Exact.productError(z, s) + Exact.productError(s, s) * s;
        double third = cube / 3;
        double thirdError = Exact.quotientError(third, cube, 3, 0) + cubeError / 3;
        double whole = doublings * Coefficients.LN2_HEAD;
        double series = 2 * (s + third);
        double seriesError = 2 * (Exact.sumError(s, third) + thirdError + sError * (1 + z + z * z));
        double higher = cube * z * Horner.at(z, Coefficients.LOG);
        double low = Exact.sumError(whole, series) + seriesError + doublings * Coefficients.LN2_TAIL;
        return (((whole + series) - estimate) + higher) + low;
    }

    /** The power of two that brings the number between √½ and √2. */
    private static int doublings(double x) {
        int shift = x < Double.MIN_NORMAL ? SUBNORMAL_SHIFT : 0;
        long bits = Double.doubleToRawLongBits(x * Exact.powerOfTwo(shift));
        return (int) ((bits - ROOT_HALF_BITS) >> Exact.MANTISSA_BITS) - shift;
    }

    private static double fraction(double x, int doublings) {
        return Exponential.scaled(x, -doublings) - 1;
    }
}
