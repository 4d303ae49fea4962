package sigmaforge.hil.benchmarks;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.qr.QRDecompositionHouseholderColumn_DDRM;
import sigmaforge.codegen.algorithm.rule.PointSet;

/** The square-root sigma-point filter of van der Merwe and Wan (2001) with EJML: QR, and Cholesky downdates. */
final class EjmlSquareRoot extends EjmlFilter {
    /** U, where the covariance is UᵀU. */
    private final DMatrixRMaj upper = new DMatrixRMaj(cross.numCols, cross.numCols);

    private final DMatrixRMaj spread = new DMatrixRMaj(cross.numRows, cross.numRows);
    private final DMatrixRMaj prior;
    private final Root stepped;
    private final Root seen;

    EjmlSquareRoot(BenchmarkCase workload, PointSet points) {
        super(workload);
        this.prior = CommonOps_DDRM.transpose(factor(new DMatrixRMaj(workload.priorCovariance())), null);
        this.stepped = new Root(new PointImages(step, points, false));
        this.seen = new Root(new PointImages(sensor, points, true));
    }

    @Override
    void resetCovariance() {
        upper.setTo(prior);
    }

    @Override
    void predict() {
        stepped.images.find(state, upper);
        System.arraycopy(stepped.images.mean, 0, state, 0, state.length);
        stepped.find(step.noise(), upper);
    }

    @Override
    void update() {
        seen.images.find(state, upper);
        seen.images.cross(cross);
        seen.find(sensor.noise(), spread);
        CommonOps_DDRM.transpose(spread);
        correct(seen.images.mean, spread);
        downdate(upper, cross, 0);
    }

    /** Takes vᵀv from UᵀU for each row v from the first on, and spoils those rows. EJML has no downdate of its own. */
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

    /** Finds the upper factor of the covariance of images and noise. */
    private static final class Root {
        private final QRDecompositionHouseholderColumn_DDRM qr = new QRDecompositionHouseholderColumn_DDRM();
        private final PointImages images;
        private final DMatrixRMaj stack;

        Root(PointImages images) {
            this.images = images;
            this.stack = new DMatrixRMaj(images.positive + images.deviations.numCols, images.deviations.numCols);
        }

        void find(double[] noise, DMatrixRMaj upper) {
            int size = noise.length;
            System.arraycopy(images.deviations.data, 0, stack.data, 0, images.positive * size);
            for (int i = 0; i < size; i++) {
                stack.unsafe_set(images.positive + i, i, Math.sqrt(noise[i]));
            }
            if (!qr.decompose(stack)) {
                throw new IllegalStateException("a covariance is singular");
            }
            qr.getR(upper, true);
            // A rule whose points are not symmetric tells a row of the factor from its negative.
            for (int i = 0; i < size; i++) {
                if (upper.unsafe_get(i, i) < 0) {
                    for (int at = i * size + i; at < (i + 1) * size; at++) {
                        upper.data[at] = -upper.data[at];
                    }
                }
            }
            downdate(upper, images.deviations, images.positive);
        }
    }
}
