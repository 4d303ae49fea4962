package sigmaforge.runtime.math;

/** Polynomials with coefficients in rising order. Estrin's scheme keeps the chains of dependent operations short. */
final class Horner {
    private Horner() {}

    static double cubic(double x, double c0, double c1, double c2, double c3) {
        return (c0 + c1 * x) + (x * x) * (c2 + c3 * x);
    }

    /** Horner's rule on pairs of terms, for an even number of coefficients. The constant term is added last. */
    static double at(double x, double[] coefficients) {
        double square = x * x;
        double sum = 0;
        for (int i = coefficients.length - 2; i > 0; i -= 2) {
            sum = (sum + (coefficients[i] + coefficients[i + 1] * x)) * square;
        }
        return coefficients[0] + (coefficients[1] * x + sum);
    }
}
