package sigmaforge.hil.benchmarks;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.workbench.rows.Row;

/** What the filters written with EJML share. They make every matrix and decomposition once, and check no input. */
abstract sealed class EjmlFilter implements Contender permits EjmlExtended, EjmlSigmaPoints, EjmlSquareRoot {
    final Equations step;
    final Equations sensor;
    final double[] state;

    /** The covariance of the reading with the state, which {@link #correct} whitens. */
    final DMatrixRMaj cross;

    private final CholeskyDecompositionInner_DDRM cholesky = new CholeskyDecompositionInner_DDRM(true);
    private final double[] priorMean;
    private final Row[] log;
    private final int inputs;
    private final double[] reading;
    private final DMatrixRMaj innovation;
    private final DMatrixRMaj correction;

    EjmlFilter(BenchmarkCase workload) {
        Model model = workload.model();
        this.step = new Equations(model, model.step().block());
        this.sensor = new Equations(model, model.sensors().get(0).block());
        this.priorMean = workload.priorMean();
        this.state = priorMean.clone();
        this.log = workload.log().toArray(Row[]::new);
        this.inputs = workload.inputs();
        this.reading = new double[sensor.to.size()];
        this.cross = new DMatrixRMaj(sensor.to.errorSize(), step.to.errorSize());
        this.innovation = new DMatrixRMaj(cross.numRows, 1);
        this.correction = new DMatrixRMaj(cross.numCols, 1);
    }

    abstract void resetCovariance();

    abstract void predict();

    abstract void update();

    @Override
    public final double[] pass() {
        System.arraycopy(priorMean, 0, state, 0, state.length);
        resetCovariance();
        double time = 0;
        for (Row row : log) {
            step.drive(row.seconds() - time, row.values());
            predict();
            System.arraycopy(row.values(), inputs, reading, 0, reading.length);
            update();
            time = row.seconds();
        }
        return state;
    }

    /**
     * Moves the state by the reading. With L the lower factor of the innovation's covariance, it leaves W = L⁻¹ Pzx in
     * {@link #cross}. The gain is Wᵀ L⁻¹, and the covariance has yet to lose WᵀW.
     */
    final void correct(double[] expected, DMatrixRMaj lower) {
        sensor.to.minus(reading, expected, innovation.data);
        TriangularSolver_DDRM.solveL(lower.data, innovation.data, lower.numRows);
        TriangularSolver_DDRM.solveL(lower.data, cross.data, cross.numRows, cross.numCols);
        CommonOps_DDRM.multTransA(cross, innovation, correction);
        step.to.plus(state, correction.data, state);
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
