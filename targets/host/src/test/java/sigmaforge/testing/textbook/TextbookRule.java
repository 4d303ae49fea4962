package sigmaforge.testing.textbook;

import java.util.ArrayList;
import java.util.List;
import org.hipparchus.analysis.polynomials.PolynomialFunction;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealVector;
import org.hipparchus.special.Gamma;
import org.hipparchus.util.CombinatoricsUtils;

/** Weighted points that stand for a standard normal distribution. */
interface TextbookRule {
    record Point(RealVector position, double weight, double covarianceWeight) {}

    List<Point> points(int dimension);

    /** Arasaratnam and Haykin 2009. */
    static TextbookRule cubature() {
        return n -> onAxes(n, Math.sqrt(n), 0.5 / n);
    }

    /** Wan and van der Merwe 2000. */
    static TextbookRule unscented(double alpha, double beta, double kappa) {
        return n -> {
            double squaredRadius = alpha * alpha * (n + kappa);
            double centre = 1 - n / squaredRadius;
            List<Point> points = onAxes(n, Math.sqrt(squaredRadius), 0.5 / squaredRadius);
            points.add(new Point(new ArrayRealVector(n), centre, centre + 1 - alpha * alpha + beta));
            return points;
        };
    }

    /** Bhaumik and Swati 2013, from the roots and the derivative of the monic Laguerre polynomial. */
    static TextbookRule cubatureQuadrature(int order) {
        return n -> {
            double a = n / 2.0 - 1;
            double[] coefficients = new double[order + 1];
            coefficients[order] = 1;
            for (int k = order; k > 0; k--) {
                coefficients[k - 1] = -coefficients[k] * k * (k + a) / (order - k + 1);
            }
            PolynomialFunction laguerre = new PolynomialFunction(coefficients);
            double scale =
                    CombinatoricsUtils.factorial(order) * Gamma.gamma(a + order + 1) / (2 * n * Gamma.gamma(n / 2.0));
            List<Point> points = new ArrayList<>();
            double stride = Math.sqrt(0.005);
            for (double t = 0; t < 4 * order + 2 * a + 2; t += stride) {
                if (laguerre.value(t) * laguerre.value(t + stride) < 0) {
                    double root = new BrentSolver(1e-16, 1e-16, 0).solve(200, laguerre, t, t + stride);
                    double derivative = laguerre.polynomialDerivative().value(root);
                    points.addAll(onAxes(n, Math.sqrt(2 * root), scale / (root * derivative * derivative)));
                }
            }
            return points;
        };
    }

    private static List<Point> onAxes(int dimension, double radius, double weight) {
        List<Point> points = new ArrayList<>();
        for (int i = 0; i < 2 * dimension; i++) {
            RealVector position = new ArrayRealVector(dimension);
            position.setEntry(i / 2, i % 2 == 0 ? radius : -radius);
            points.add(new Point(position, weight, weight));
        }
        return points;
    }
}
