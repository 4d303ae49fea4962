package sigmaforge.runtime.math;

import static sigmaforge.runtime.math.Coefficients.ATAN_0;
import static sigmaforge.runtime.math.Coefficients.ATAN_1;
import static sigmaforge.runtime.math.Coefficients.ATAN_2;
import static sigmaforge.runtime.math.Coefficients.ATAN_3;
import static sigmaforge.runtime.math.Coefficients.ATAN_4;
import static sigmaforge.runtime.math.Coefficients.ATAN_5;
import static sigmaforge.runtime.math.Coefficients.ATAN_6;
import static sigmaforge.runtime.math.Coefficients.ATAN_7;
import static sigmaforge.runtime.math.Coefficients.ATAN_8;
import static sigmaforge.runtime.math.Coefficients.DIRECTIONS;

/**
 * The angle of a point, as that of the nearest direction of slope 0, 1/2, 1, 2 or ∞ plus a small arctangent. Those
 * slopes make the cross product with the point exact, and the whole takes one division.
 */
final class Arctangent {
    /** The largest tangent of an angle to the direction chosen. */
    static final double REACH = 0.28;

    private static final double NEARER_DIAGONAL = 0.72;
    private static final int LEFT = 5;

    private Arctangent() {}

    static double atan2(double y, double x) {
        double size = Math.abs(x) + Math.abs(y);
        return size > 0x1p-900 && size < 0x1p1000 ? ordinary(y, x) : extreme(y, x);
    }

    private static double ordinary(double y, double x) {
        double run = Math.abs(x);
        double rise = Math.abs(y);
        int direction;
        double tangent;
        if (rise <= REACH * run) {
            direction = 0;
            tangent = rise / run;
        } else if (rise <= NEARER_DIAGONAL * run) {
            direction = 1;
            tangent = ((rise + rise) - run) / ((run + run) + rise);
        } else if (NEARER_DIAGONAL * rise <= run) {
            direction = 2;
            tangent = (rise - run) / (run + rise);
        } else if (REACH * rise <= run) {
            direction = 3;
            tangent = (rise - (run + run)) / (run + (rise + rise));
        } else {
            direction = 4;
            tangent = -run / rise;
        }
        // On the left the table holds the direction less π, so the sum is the angle's negative.
        return Exact.timesSignOf(Math.abs(beside(x < 0 ? direction + LEFT : direction, tangent)), y);
    }

    private static double beside(int direction, double t) {
        double z = t * t;
        double z4 = (z * z) * (z * z);
        double lower = Horner.cubic(z, ATAN_0, ATAN_1, ATAN_2, ATAN_3);
        double upper = Horner.cubic(z, ATAN_4, ATAN_5, ATAN_6, ATAN_7) + ATAN_8 * z4;
        double rest = (DIRECTIONS[2 * direction + 1] + (t * z) * lower) + (t * z * z4) * upper;
        return DIRECTIONS[2 * direction] + (t + rest);
    }

    /** Moves the point along its ray to where sums neither overflow nor underflow. */
    private static double extreme(double y, double x) {
        double size = Math.abs(x) + Math.abs(y);
        if (Double.isNaN(size)) {
            return Double.NaN;
        }
        if (size == 0) {
            return ordinary(y, Exact.timesSignOf(1, x));
        }
        if (Math.abs(x) > Double.MAX_VALUE || Math.abs(y) > Double.MAX_VALUE) {
            return ordinary(atInfinity(y), atInfinity(x));
        }
        double scale = size < 1 ? 0x1p200 : 0x1p-4;
        return ordinary(y * scale, x * scale);
    }

    private static double atInfinity(double coordinate) {
        return Exact.timesSignOf(Math.abs(coordinate) > Double.MAX_VALUE ? 1 : 0, coordinate);
    }
}
