package sigmaforge.testing.textbook;

import java.util.List;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/** The matrix operations that Hipparchus lacks. */
final class Dense {
    private static final double NEGLIGIBLE_PIVOT = 1e-13;

    private Dense() {}

    /** The lower Cholesky factor, with a zero column wherever a singular matrix has no pivot. */
    static RealMatrix cholesky(RealMatrix matrix) {
        int size = matrix.getRowDimension();
        double[][] lower = new double[size][size];
        for (int column = 0; column < size; column++) {
            for (int row = column; row < size; row++) {
                double rest = matrix.getEntry(row, column);
                for (int k = 0; k < column; k++) {
                    rest -= lower[row][k] * lower[column][k];
                }
                if (row == column && rest <= NEGLIGIBLE_PIVOT * matrix.getEntry(row, row)) {
                    break;
                }
                lower[row][column] = row == column ? Math.sqrt(rest) : rest / lower[column][column];
            }
        }
        return MatrixUtils.createRealMatrix(lower);
    }

    static RealMatrix blockDiagonal(List<RealMatrix> blocks) {
        int size = blocks.stream().mapToInt(RealMatrix::getRowDimension).sum();
        RealMatrix whole = MatrixUtils.createRealMatrix(size, size);
        int at = 0;
        for (RealMatrix block : blocks) {
            whole.setSubMatrix(block.getData(), at, at);
            at += block.getRowDimension();
        }
        return whole;
    }

    /** A P Aᵀ. */
    static RealMatrix through(RealMatrix a, RealMatrix p) {
        return symmetric(a.multiply(p).multiplyTransposed(a));
    }

    static RealMatrix symmetric(RealMatrix matrix) {
        return matrix.add(matrix.transpose()).scalarMultiply(0.5);
    }
}
