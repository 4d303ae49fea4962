package sigmaforge.workbench.bound;

import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/** Divides by the Cholesky factor of a covariance that may be singular. */
final class Whitener {
    private static final double SINGULAR = 1e-12;
    private static final double ROUNDING = 1e-9;

    private final double[][] factor;
    private final String noise;

    /** Of the noise with this name, for messages. */
    Whitener(RealMatrix covariance, String noise) {
        this.noise = noise;
        factor = covariance.getData();
        for (int i = 0; i < factor.length; i++) {
            for (int j = 0; j <= i; j++) {
                double rest = factor[i][j];
                for (int k = 0; k < j; k++) {
                    rest -= factor[i][k] * factor[j][k];
                }
                if (j < i) {
                    factor[i][j] = factor[j][j] > 0 ? rest / factor[j][j] : 0;
                } else {
                    factor[i][i] = rest > SINGULAR * factor[i][i] ? Math.sqrt(rest) : 0;
                }
            }
        }
    }

    /** L⁻¹ M. Where M reaches into a direction without noise the information is infinite, and there is no bound. */
    RealMatrix whiten(RealMatrix matrix) {
        double[][] rows = matrix.getData();
        for (int i = 0; i < rows.length; i++) {
            for (int c = 0; c < rows[i].length; c++) {
                double rest = rows[i][c];
                double size = Math.abs(rest);
                for (int k = 0; k < i; k++) {
                    rest -= factor[i][k] * rows[k][c];
                    size += Math.abs(factor[i][k] * rows[k][c]);
                }
                if (factor[i][i] == 0 && Math.abs(rest) > ROUNDING * size) {
                    throw new NoBoundException(noise + " is singular in a direction that depends on the state");
                }
                rows[i][c] = factor[i][i] == 0 ? 0 : rest / factor[i][i];
            }
        }
        return MatrixUtils.createRealMatrix(rows);
    }
}
