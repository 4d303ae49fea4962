package sigmaforge.hil.benchmarks;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.workbench.rows.Row;

/** What the filters written with EJML share. They allocate every matrix and decomposition once, and check no input. */
abstract sealed class EjmlFilter implements BenchmarkedFilter permits EjmlExtended, EjmlSigmaPoints, EjmlSquareRoot {
    final Equations step;
    final Equations sensor;
    final double[] state;

    /** Pzx, the cross-covariance of the reading and the state, which {@link #correct} whitens. */
    final DMatrixRMaj crossCovariance;

    /** The covariances of the prior, the state and the innovation. The square-root filter holds factors in them. */
    final DMatrixRMaj prior;

    final DMatrixRMaj covariance;
    final DMatrixRMaj innovationCovariance;

    private final CholeskyDecompositionInner_DDRM cholesky = new CholeskyDecompositionInner_DDRM(true);
    private final double[] priorMean;
    private final Row[] log;
    private final int inputs;
    private final double[] reading;
    private final DMatrixRMaj innovation;
    private final DMatrixRMaj correction;

    EjmlFilter(BenchmarkCase benchmark) {
        Model model = benchmark.model();
        this.step = new Equations(model, model.step().block());
        this.sensor = new Equations(model, model.sensors().get(0).block());
        this.priorMean = benchmark.priorMean();
        this.state = priorMean.clone();
        this.log = benchmark.log().toArray(Row[]::new);
        this.inputs = benchmark.inputSize();
        this.reading = new double[sensor.range.size()];
        this.crossCovariance = new DMatrixRMaj(sensor.range.errorSize(), step.range.errorSize());
        this.prior = new DMatrixRMaj(benchmark.priorCovariance());
        this.covariance = prior.createLike();
        this.innovationCovariance = new DMatrixRMaj(crossCovariance.numRows, crossCovariance.numRows);
        this.innovation = new DMatrixRMaj(crossCovariance.numRows, 1);
        this.correction = new DMatrixRMaj(crossCovariance.numCols, 1);
    }

    abstract void predict();

    abstract void update();

    @Override
    public final double[] pass() {
        System.arraycopy(priorMean, 0, state, 0, state.length);
        covariance.setTo(prior);
        double time = 0;
        for (Row row : log) {
            step.setStep(row.seconds() - time, row.values());
            predict();
            System.arraycopy(row.values(), inputs, reading, 0, reading.length);
            update();
            time = row.seconds();
        }
        return state;
    }

    /**
     * Corrects the state by the innovation. With L the lower factor of the innovation's covariance, it leaves
     * W = L⁻¹ Pzx in {@link #crossCovariance}. The gain is Wᵀ L⁻¹, and the caller must subtract WᵀW from the
     * covariance.
     */
    final void correct(double[] predictedReading, DMatrixRMaj innovationFactor) {
        sensor.range.minus(reading, predictedReading, innovation.data);
        TriangularSolver_DDRM.solveL(innovationFactor.data, innovation.data, innovationFactor.numRows);
        TriangularSolver_DDRM.solveL(
                innovationFactor.data, crossCovariance.data, crossCovariance.numRows, crossCovariance.numCols);
        CommonOps_DDRM.multTransA(crossCovariance, innovation, correction);
        step.range.plus(state, correction.data, state);
    }

    /** Replaces the matrix by its lower Cholesky factor. */
    final DMatrixRMaj factor(DMatrixRMaj matrix) {
        if (!cholesky.decompose(matrix)) {
            throw new IllegalStateException("a covariance is not positive definite");
        }
        return matrix;
    }

    static void addDiagonal(DMatrixRMaj matrix, double[] diagonal) {
        for (int i = 0; i < diagonal.length; i++) {
            matrix.data[i * (diagonal.length + 1)] += diagonal[i];
        }
    }
}
