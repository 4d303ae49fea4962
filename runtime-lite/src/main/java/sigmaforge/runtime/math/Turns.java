package sigmaforge.runtime.math;

/** Reduces an angle of at least π modulo 2π. Every subtraction is exact (Sterbenz 1974). */
final class Turns {
    private static final double TURN = 2 * Math.PI;

    private Turns() {}

    static double wrap(double angle) {
        double size = Math.abs(angle);
        double reduced = size < TURN ? size : longDivision(size);
        double wrapped = Exact.timesSignOf(reduced > Math.PI ? reduced - TURN : reduced, angle);
        return wrapped == Math.PI ? -Math.PI : wrapped;
    }

    private static double longDivision(double size) {
        if (!(size <= Double.MAX_VALUE)) {
            return Double.NaN;
        }
        double remainder = size;
        for (int doublings = Exact.exponent(size) - Exact.exponent(TURN); doublings >= 0; doublings--) {
            double turns = TURN * Exact.powerOfTwo(doublings);
            if (remainder >= turns) {
                remainder -= turns;
            }
        }
        return remainder;
    }
}
