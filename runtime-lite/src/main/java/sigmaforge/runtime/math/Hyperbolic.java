package sigmaforge.runtime.math;

/** Hyperbolic functions: polynomials where exponentials would cancel, and exponentials in two parts elsewhere. */
final class Hyperbolic {
    static final double SINH_REACH = 0.75;
    static final double TANH_REACH = 0.45;

    /** From here on e^-x is lost beside e^x. */
    private static final double ONE_SIDED = 20;

    private Hyperbolic() {}

    static double sinh(double x) {
        double size = Math.abs(x);
        return Exact.timesSignOf(size < SINH_REACH ? odd(size, Coefficients.SINH) : halfSum(size, -1), x);
    }

    static double cosh(double x) {
        return halfSum(Math.abs(x), 1);
    }

    static double tanh(double x) {
        double size = Math.abs(x);
        if (size < TANH_REACH) {
            return Exact.timesSignOf(odd(size, Coefficients.TANH), x);
        }
        return size < ONE_SIDED
                ? Exact.timesSignOf(oneLessQuotient(2 * size), x)
                : Double.isNaN(x) ? x : Exact.timesSignOf(1, x);
    }

    private static double odd(double x, double[] coefficients) {
        return x + x * (x * x) * Horner.at(x * x, coefficients);
    }

    /** (e^x + sign e^-x) / 2. */
    private static double halfSum(double x, double sign) {
        if (!(x < Exponential.LIMIT)) {
            return x * Double.POSITIVE_INFINITY;
        }
        double doublings = Exponential.doublings(x);
        double head = Exponential.head(x, doublings);
        double tail = Exponential.tail(head, doublings, 0);
        double high = 1 + (head + tail);
        double low = Exponential.error(head, tail);
        if (x < ONE_SIDED) {
            double numerator = sign * Exact.powerOfTwo(-2 * (int) doublings);
            double quotient = numerator / high;
            low += Exact.sumError(high, quotient) + Exact.quotientError(quotient, numerator, high, low);
            high += quotient;
        }
        return Exponential.scaled(high + low, (int) doublings - 1);
    }

    /** 1 - 2 / (e^x + 1). */
    private static double oneLessQuotient(double x) {
        double doublings = Exponential.doublings(x);
        double head = Exponential.head(x, doublings);
        double tail = Exponential.tail(head, doublings, 0);
        double growth = 1 + (head + tail);
        double unit = Exact.powerOfTwo(-(int) doublings);
        double low = Exponential.error(head, tail) + Exact.sumError(growth, unit);
        double quotient = -2 * unit / (growth + unit);
        return (1 + quotient)
                + (Exact.sumError(1, quotient) + Exact.quotientError(quotient, -2 * unit, growth + unit, low));
    }
}
