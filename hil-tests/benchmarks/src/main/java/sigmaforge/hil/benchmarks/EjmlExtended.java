package sigmaforge.hil.benchmarks;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The extended Kalman filter with EJML. With a quaternion among the states it is the error-state filter. */
final class EjmlExtended extends EjmlFilter {
    private final CompiledEquation linearStep = step.compileLinearisation();
    private final CompiledEquation linearSensor = sensor.compileLinearisation();
    private final int size = crossCovariance.numCols;
    private final DMatrixRMaj stepJacobian = DMatrixRMaj.wrap(size, size, linearStep.results);
    private final DMatrixRMaj sensorJacobian = DMatrixRMaj.wrap(crossCovariance.numRows, size, linearSensor.results);
    private final DMatrixRMaj product = new DMatrixRMaj(size, size);
    private final double[] predictedReading = new double[sensor.range.size()];

    EjmlExtended(BenchmarkCase benchmark) {
        super(benchmark);
    }

    @Override
    void predict() {
        System.arraycopy(linearStep.at(state), stepJacobian.getNumElements(), state, 0, state.length);
        CommonOps_DDRM.mult(stepJacobian, covariance, product);
        CommonOps_DDRM.multTransB(product, stepJacobian, covariance);
        addDiagonal(covariance, step.noise());
        // No update damps the asymmetry that rounding leaves, so an unstable step would let it grow.
        CommonOps_DDRM.symmLowerToFull(covariance);
    }

    @Override
    void update() {
        System.arraycopy(
                linearSensor.at(state), sensorJacobian.getNumElements(), predictedReading, 0, predictedReading.length);
        CommonOps_DDRM.mult(sensorJacobian, covariance, crossCovariance);
        CommonOps_DDRM.multTransB(crossCovariance, sensorJacobian, innovationCovariance);
        addDiagonal(innovationCovariance, sensor.noise());
        correct(predictedReading, factor(innovationCovariance));
        CommonOps_DDRM.multInner(crossCovariance, product);
        CommonOps_DDRM.subtractEquals(covariance, product);
    }
}
