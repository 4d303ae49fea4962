package sigmaforge.hil.benchmarks;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.qr.QRDecompositionHouseholderColumn_DDRM;
import sigmaforge.codegen.algorithm.rule.PointSet;

/** The square-root sigma-point filter of van der Merwe and Wan (2001) with EJML: QR, and Cholesky downdates. */
final class EjmlSquareRoot extends EjmlFilter {
    /** U, where the covariance is UᵀU. */
    private final DMatrixRMaj upper = covariance;

    private final DMatrixRMaj innovationFactor = innovationCovariance;
    private final Factoriser stateFactoriser;
    private final Factoriser readingFactoriser;

    EjmlSquareRoot(BenchmarkCase benchmark, PointSet points) {
        super(benchmark);
        CommonOps_DDRM.transpose(factor(prior));
        this.stateFactoriser = new Factoriser(new TransformedPoints(step, points, false));
        this.readingFactoriser = new Factoriser(new TransformedPoints(sensor, points, true));
    }

    @Override
    void predict() {
        stateFactoriser.points.transform(state, upper);
        System.arraycopy(stateFactoriser.points.mean, 0, state, 0, state.length);
        stateFactoriser.factorise(step.noise(), upper);
    }

    @Override
    void update() {
        readingFactoriser.points.transform(state, upper);
        readingFactoriser.points.crossCovariance(crossCovariance);
        readingFactoriser.factorise(sensor.noise(), innovationFactor);
        CommonOps_DDRM.transpose(innovationFactor);
        correct(readingFactoriser.points.mean, innovationFactor);
        downdate(upper, crossCovariance, 0);
    }

    /** Subtracts vᵀv from UᵀU for each row v from {@code first} on, and overwrites those rows. EJML has no downdate. */
    private static void downdate(DMatrixRMaj upper, DMatrixRMaj rows, int first) {
        int size = upper.numCols;
        double[] u = upper.data;
        double[] v = rows.data;
        for (int row = first * size; row < rows.getNumElements(); row += size) {
            for (int k = 0; k < size; k++) {
                double sine = v[row + k] / u[k * size + k];
                double cosine = Math.sqrt(1 - sine * sine);
                double secant = 1 / cosine;
                u[k * size + k] *= cosine;
                for (int i = k + 1; i < size; i++) {
                    double entry = (u[k * size + i] - sine * v[row + i]) * secant;
                    u[k * size + i] = entry;
                    v[row + i] = cosine * v[row + i] - sine * entry;
                }
            }
        }
    }

    /** Computes the upper Cholesky factor of the transformed points' covariance plus the noise's. */
    private static final class Factoriser {
        private final QRDecompositionHouseholderColumn_DDRM qr = new QRDecompositionHouseholderColumn_DDRM();
        private final TransformedPoints points;
        private final DMatrixRMaj stack;

        Factoriser(TransformedPoints points) {
            this.points = points;
            this.stack =
                    new DMatrixRMaj(points.nonNegativeCount + points.deviations.numCols, points.deviations.numCols);
        }

        void factorise(double[] noise, DMatrixRMaj upper) {
            int size = noise.length;
            System.arraycopy(points.deviations.data, 0, stack.data, 0, points.nonNegativeCount * size);
            for (int i = 0; i < size; i++) {
                stack.unsafe_set(points.nonNegativeCount + i, i, Math.sqrt(noise[i]));
            }
            if (!qr.decompose(stack)) {
                throw new IllegalStateException("a covariance is singular");
            }
            qr.getR(upper, true);
            // QR leaves the sign of each row open, and that sign moves the points of a rule that is not symmetric.
            for (int i = 0; i < size; i++) {
                if (upper.unsafe_get(i, i) < 0) {
                    for (int at = i * size + i; at < (i + 1) * size; at++) {
                        upper.data[at] = -upper.data[at];
                    }
                }
            }
            downdate(upper, points.deviations, points.nonNegativeCount);
        }
    }
}
