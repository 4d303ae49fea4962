package sigmaforge.hil.benchmarks;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The extended filter with EJML. With a quaternion among the states it is the error-state filter. */
final class EjmlExtended extends EjmlFilter {
    private final CompiledEquation linearStep = step.compileLinearisation();
    private final CompiledEquation linearSensor = sensor.compileLinearisation();
    private final int size = cross.numCols;
    private final DMatrixRMaj transition = DMatrixRMaj.wrap(size, size, linearStep.results);
    private final DMatrixRMaj view = DMatrixRMaj.wrap(cross.numRows, size, linearSensor.results);
    private final DMatrixRMaj covariance = new DMatrixRMaj(size, size);
    private final DMatrixRMaj product = new DMatrixRMaj(size, size);
    private final DMatrixRMaj spread = new DMatrixRMaj(cross.numRows, cross.numRows);
    private final double[] expected = new double[sensor.to.size()];
    private final DMatrixRMaj prior;

    EjmlExtended(BenchmarkCase workload) {
        super(workload);
        this.prior = new DMatrixRMaj(workload.priorCovariance());
    }

    @Override
    void resetCovariance() {
        covariance.setTo(prior);
    }

    @Override
    void predict() {
        System.arraycopy(linearStep.at(state), transition.getNumElements(), state, 0, state.length);
        CommonOps_DDRM.mult(transition, covariance, product);
        CommonOps_DDRM.multTransB(product, transition, covariance);
        addDiagonal(covariance, step.noise());
        // No update damps the asymmetry that rounding leaves, so an unstable step would let it grow.
        CommonOps_DDRM.symmLowerToFull(covariance);
    }

    @Override
    void update() {
        System.arraycopy(linearSensor.at(state), view.getNumElements(), expected, 0, expected.length);
        CommonOps_DDRM.mult(view, covariance, cross);
        CommonOps_DDRM.multTransB(cross, view, spread);
        addDiagonal(spread, sensor.noise());
        correct(expected, factor(spread));
        CommonOps_DDRM.multInner(cross, product);
        CommonOps_DDRM.subtractEquals(covariance, product);
    }
}
