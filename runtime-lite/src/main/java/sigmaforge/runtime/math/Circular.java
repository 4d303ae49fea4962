package sigmaforge.runtime.math;

import static sigmaforge.runtime.math.Coefficients.QUADRANTS;
import static sigmaforge.runtime.math.Coefficients.QUARTER_TURN_HEAD;
import static sigmaforge.runtime.math.Coefficients.QUARTER_TURN_TAIL;
import static sigmaforge.runtime.math.Coefficients.SMALL_COS_0;
import static sigmaforge.runtime.math.Coefficients.SMALL_COS_1;
import static sigmaforge.runtime.math.Coefficients.SMALL_COS_2;
import static sigmaforge.runtime.math.Coefficients.SMALL_COS_3;
import static sigmaforge.runtime.math.Coefficients.SMALL_COS_4;
import static sigmaforge.runtime.math.Coefficients.SMALL_SIN_0;
import static sigmaforge.runtime.math.Coefficients.SMALL_SIN_1;
import static sigmaforge.runtime.math.Coefficients.SMALL_SIN_2;
import static sigmaforge.runtime.math.Coefficients.SMALL_SIN_3;
import static sigmaforge.runtime.math.Coefficients.SMALL_SIN_4;

/** Sine, cosine and tangent. */
final class Circular {
    /** Below this square an angle needs no reduction, and five coefficients. */
    static final double SMALL_SQUARE = 0.375 * 0.375;

    /** Subtracting quarter turns in two parts is accurate while the remainder is this large a share of the angle. */
    private static final double MIN_REMAINDER = 0x1p-22;

    private static final double QUARTER_TURNS_PER_RADIAN = 2 / Math.PI;
    private static final int QUADRANT_LENGTH = 9;

    private Circular() {}

    /** sin(x)/x, of z = x². */
    static double smallSinc(double z) {
        double z2 = z * z;
        return 1
                + (z * (SMALL_SIN_0 + SMALL_SIN_1 * z)
                        + (z2 * z) * ((SMALL_SIN_2 + SMALL_SIN_3 * z) + SMALL_SIN_4 * z2));
    }

    /** cos x, of z = x². */
    static double smallCos(double z) {
        double z2 = z * z;
        return 1
                + (z * (SMALL_COS_0 + SMALL_COS_1 * z)
                        + (z2 * z) * ((SMALL_COS_2 + SMALL_COS_3 * z) + SMALL_COS_4 * z2));
    }

    /** sin(x + quarterTurns π/2). The reduction does not depend on the shift, so a JIT shares it between calls. */
    static double sine(double x, int quarterTurns) {
        double rounded = x * QUARTER_TURNS_PER_RADIAN + Exact.ROUNDER;
        double turns = rounded - Exact.ROUNDER;
        double remainder = (x - turns * QUARTER_TURN_HEAD) - turns * QUARTER_TURN_TAIL;
        if (Math.abs(remainder) > Math.abs(x) * MIN_REMAINDER) {
            return inQuadrant(remainder, (int) Double.doubleToRawLongBits(rounded) + quarterTurns);
        }
        return sineByLongReduction(x, quarterTurns);
    }

    static double tan(double x) {
        double size = Math.abs(x);
        double turns = (size * QUARTER_TURNS_PER_RADIAN + Exact.ROUNDER) - Exact.ROUNDER;
        double head = size - turns * QUARTER_TURN_HEAD;
        double tail = -turns * QUARTER_TURN_TAIL;
        if (Math.abs(head + tail) >= size * MIN_REMAINDER && size < 1 / MIN_REMAINDER) {
            return Exact.timesSignOf(tanInQuadrant(head + tail, Exact.sumError(head, tail), (int) turns), x);
        }
        if (!(size <= Double.MAX_VALUE)) {
            return Double.NaN;
        }
        double remainder = LongReduction.remainder(size, 0);
        double low = LongReduction.remainder(size, remainder);
        return Exact.timesSignOf(tanInQuadrant(remainder, low, LongReduction.quadrant(size)), x);
    }

    private static double sineByLongReduction(double x, int quarterTurns) {
        double size = Math.abs(x);
        if (!(size <= Double.MAX_VALUE)) {
            return Double.NaN;
        }
        double remainder = LongReduction.remainder(size, 0);
        int quadrant = LongReduction.quadrant(size);
        return x < 0 ? inQuadrant(-remainder, quarterTurns - quadrant) : inQuadrant(remainder, quarterTurns + quadrant);
    }

    /** A table picks the sign, and the sine's or the cosine's polynomial, so there is no branch to mispredict. */
    private static double inQuadrant(double r, int quadrant) {
        double[] c = QUADRANTS;
        int at = (quadrant & 3) * QUADRANT_LENGTH;
        double z = r * r;
        double z2 = z * z;
        double leading = c[at] + c[at + 1] * r;
        double lower = (c[at + 2] + c[at + 3] * z) + z2 * (c[at + 4] + c[at + 5] * z);
        double upper = (c[at + 6] + c[at + 7] * z) + z2 * c[at + 8];
        double cubic = leading * z;
        return leading + (cubic * lower + (cubic * (z2 * z2)) * upper);
    }

    private static double tanInQuadrant(double r, double low, int quadrant) {
        double z = r * r;
        double cubic = r * z * Horner.at(z, Coefficients.TAN);
        double rest = cubic + low * (1 + (r + cubic) * (r + cubic));
        double tan = r + rest;
        if ((quadrant & 1) == 0) {
            return tan;
        }
        double quotient = -1 / tan;
        return quotient + Exact.quotientError(quotient, -1, tan, (r - tan) + rest);
    }
}
