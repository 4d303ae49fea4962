package sigmaforge.hil.benchmarks;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import sigmaforge.codegen.algorithm.rule.PointSet;

/** The sigma-point filter with EJML, on any rule's points. */
final class EjmlSigmaPoints extends EjmlFilter {
    private final DMatrixRMaj work = covariance.createLike();
    private final TransformedPoints statePoints;
    private final TransformedPoints readingPoints;

    EjmlSigmaPoints(BenchmarkCase benchmark, PointSet points) {
        super(benchmark);
        this.statePoints = new TransformedPoints(step, points, false);
        this.readingPoints = new TransformedPoints(sensor, points, true);
    }

    @Override
    void predict() {
        statePoints.transform(state, upperFactor());
        System.arraycopy(statePoints.mean, 0, state, 0, state.length);
        weightedCovariance(statePoints, step.noise(), covariance);
    }

    @Override
    void update() {
        readingPoints.transform(state, upperFactor());
        readingPoints.crossCovariance(crossCovariance);
        weightedCovariance(readingPoints, sensor.noise(), innovationCovariance);
        correct(readingPoints.mean, factor(innovationCovariance));
        CommonOps_DDRM.multInner(crossCovariance, work);
        CommonOps_DDRM.subtractEquals(covariance, work);
    }

    private DMatrixRMaj upperFactor() {
        work.setTo(covariance);
        CommonOps_DDRM.transpose(factor(work));
        return work;
    }

    private static void weightedCovariance(TransformedPoints points, double[] noise, DMatrixRMaj sum) {
        DMatrixRMaj rows = points.deviations;
        CommonOps_DDRM.multInner(rows, sum);
        // That product adds every row, so those of negative weight are subtracted twice.
        for (int point = points.nonNegativeCount; point < rows.numRows; point++) {
            for (int i = 0; i < sum.numRows; i++) {
                for (int j = 0; j < sum.numCols; j++) {
                    sum.add(i, j, -2 * rows.unsafe_get(point, i) * rows.unsafe_get(point, j));
                }
            }
        }
        addDiagonal(sum, noise);
    }
}
