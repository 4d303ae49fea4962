package sigmaforge.workbench.experiments;

import java.util.function.BiFunction;
import java.util.function.Function;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/** The moment equations as Särkkä (2007) prints them, on the mean and covariance, in many Runge-Kutta steps. */
record PrintedEquations(BiFunction<double[], Double, double[]> drift, Function<double[], double[]> densities) {
    private static final int STEPS = 2000;

    /** From and to a matrix whose first column is the mean, with the covariance beside it. The rule is the cubature. */
    RealMatrix solve(RealMatrix start, double duration) {
        double h = duration / STEPS;
        RealMatrix y = start;
        for (int i = 0; i < STEPS; i++) {
            RealMatrix k1 = rates(y, i * h);
            RealMatrix k2 = rates(y.add(k1.scalarMultiply(h / 2)), (i + 0.5) * h);
            RealMatrix k3 = rates(y.add(k2.scalarMultiply(h / 2)), (i + 0.5) * h);
            RealMatrix k4 = rates(y.add(k3.scalarMultiply(h)), (i + 1) * h);
            y = y.add(k1.add(k4).add(k2.add(k3).scalarMultiply(2)).scalarMultiply(h / 6));
        }
        return y;
    }

    private RealMatrix rates(RealMatrix y, double t) {
        int n = y.getRowDimension();
        RealMatrix factor = new CholeskyDecomposition(y.getSubMatrix(0, n - 1, 1, n), 1e-9, 0).getL();
        RealMatrix rates = MatrixUtils.createRealMatrix(n, n + 1);
        for (int point = 0; point < 2 * n; point++) {
            RealVector offset = factor.getColumnVector(point / 2).mapMultiply((point % 2 * 2 - 1) * Math.sqrt(n));
            double[] x = y.getColumnVector(0).add(offset).toArray();
            double[] f = drift.apply(x, t);
            double[] q = densities.apply(x);
            for (int i = 0; i < n; i++) {
                rates.addToEntry(i, 0, f[i]);
                rates.addToEntry(i, i + 1, q[i]);
                for (int j = 0; j < n; j++) {
                    rates.addToEntry(i, j + 1, offset.getEntry(i) * f[j] + f[i] * offset.getEntry(j));
                }
            }
        }
        return rates.scalarMultiply(0.5 / n);
    }
}
