package sigmaforge.runtime.math;

/** Arcsine and arccosine: a polynomial up to 1/2, and beyond it acos x = 2 asin √((1 - x)/2). */
final class Arcsine {
    private Arcsine() {}

    static double asin(double x) {
        double size = Math.abs(x);
        double angle = size <= 0.5 ? size + size * excess(size * size) : -acosLessQuarterTurns(size, 1);
        return Exact.timesSignOf(angle, x);
    }

    static double acos(double x) {
        if (Math.abs(x) <= 0.5) {
            return Math.PI / 2 - (x + (x * excess(x * x) - Coefficients.HALF_PI_ERROR));
        }
        return x > 0 ? acosLessQuarterTurns(x, 0) : -acosLessQuarterTurns(-x, 2);
    }

    private static double acosLessQuarterTurns(double x, int turns) {
        double z = (1 - x) / 2;
        double root = Math.sqrt(z);
        double rootError = root > 0 ? ((z - root * root) - Exact.productError(root, root)) / (2 * root) : 0;
        double offset = -turns * (Math.PI / 2);
        double rest = 2 * (root * excess(z) + rootError) - turns * Coefficients.HALF_PI_ERROR;
        return (2 * root + offset) + (Exact.sumError(2 * root, offset) + rest);
    }

    /** asin(x)/x - 1, of z = x². */
    private static double excess(double z) {
        return z * Horner.at(z, Coefficients.ASIN);
    }
}
