package sigmaforge.hil.benchmarks;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import sigmaforge.codegen.algorithm.rule.PointSet;

/** The sigma-point filter with EJML, on any rule's points. */
final class EjmlSigmaPoints extends EjmlFilter {
    private final DMatrixRMaj covariance = new DMatrixRMaj(cross.numCols, cross.numCols);
    private final DMatrixRMaj work = covariance.createLike();
    private final DMatrixRMaj spread = new DMatrixRMaj(cross.numRows, cross.numRows);
    private final DMatrixRMaj prior;
    private final PointImages stepped;
    private final PointImages seen;

    EjmlSigmaPoints(BenchmarkCase workload, PointSet points) {
        super(workload);
        this.prior = new DMatrixRMaj(workload.priorCovariance());
        this.stepped = new PointImages(step, points, false);
        this.seen = new PointImages(sensor, points, true);
    }

    @Override
    void resetCovariance() {
        covariance.setTo(prior);
    }

    @Override
    void predict() {
        stepped.find(state, upperFactor());
        System.arraycopy(stepped.mean, 0, state, 0, state.length);
        scatter(stepped, step.noise(), covariance);
    }

    @Override
    void update() {
        seen.find(state, upperFactor());
        seen.cross(cross);
        scatter(seen, sensor.noise(), spread);
        correct(seen.mean, factor(spread));
        CommonOps_DDRM.multInner(cross, work);
        CommonOps_DDRM.subtractEquals(covariance, work);
    }

    private DMatrixRMaj upperFactor() {
        work.setTo(covariance);
        CommonOps_DDRM.transpose(factor(work));
        return work;
    }

    private static void scatter(PointImages images, double[] noise, DMatrixRMaj sum) {
        DMatrixRMaj rows = images.deviations;
        CommonOps_DDRM.multInner(rows, sum);
        // That product, which finds only one triangle, has added the rows of negative weight too.
        for (int point = images.positive; point < rows.numRows; point++) {
            for (int i = 0; i < sum.numRows; i++) {
                for (int j = 0; j < sum.numCols; j++) {
                    sum.add(i, j, -2 * rows.unsafe_get(point, i) * rows.unsafe_get(point, j));
                }
            }
        }
        addDiagonal(sum, noise);
    }
}
