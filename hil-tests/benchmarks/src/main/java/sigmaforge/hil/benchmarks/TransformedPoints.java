package sigmaforge.hil.benchmarks;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import sigmaforge.codegen.algorithm.rule.Point;
import sigmaforge.codegen.algorithm.rule.PointSet;

/** A rule's sigma points transformed by a step or a sensor, as EJML matrices with a row for each point. */
final class TransformedPoints {
    final double[] mean;

    /** Each transformed point less the mean, times √|weight|. Those of negative weight come last. */
    final DMatrixRMaj deviations;

    /** How many points have a covariance weight of 0 or more. */
    final int nonNegativeCount;

    private final Equations equations;
    private final boolean storesOffsets;
    private final CompiledEquation function;
    private final double[] weights;
    private final double[] rootWeights;

    /** Only the coordinates that are not zero are kept, so a point on an axis costs one row of the factor. */
    private final int[][] axes;

    private final double[][] coordinates;
    private final DMatrixRMaj offsets;
    private final double[] offset;
    private final double[] origin;
    private final double[] meanOffset;

    /** {@link #crossCovariance} needs {@code storesOffsets}. A prediction does without both. */
    TransformedPoints(Equations equations, PointSet rule, boolean storesOffsets) {
        List<Point> points = rule.points().stream()
                .sorted(Comparator.comparing(point -> point.covarianceWeight() < 0))
                .toList();
        this.equations = equations;
        this.storesOffsets = storesOffsets;
        this.function = equations.compileValue();
        this.nonNegativeCount = (int)
                points.stream().filter(point -> point.covarianceWeight() >= 0).count();
        this.weights = points.stream().mapToDouble(Point::weight).toArray();
        this.rootWeights = points.stream()
                .mapToDouble(point -> Math.sqrt(Math.abs(point.covarianceWeight())))
                .toArray();
        this.axes = points.stream()
                .map(point -> IntStream.range(0, rule.dimension())
                        .filter(axis -> point.at().get(axis) != 0)
                        .toArray())
                .toArray(int[][]::new);
        this.coordinates = points.stream()
                .map(point -> point.at().stream()
                        .mapToDouble(Double::doubleValue)
                        .filter(coordinate -> coordinate != 0)
                        .toArray())
                .toArray(double[][]::new);
        this.offsets = new DMatrixRMaj(points.size(), rule.dimension());
        this.deviations = new DMatrixRMaj(points.size(), equations.range.errorSize());
        this.offset = new double[rule.dimension()];
        this.mean = new double[equations.range.size()];
        this.origin = new double[mean.length];
        this.meanOffset = new double[deviations.numCols];
    }

    /** Transforms the points of the Gaussian with this mean and the covariance UᵀU. */
    void transform(double[] state, DMatrixRMaj upper) {
        int size = meanOffset.length;
        boolean nonEuclidean = equations.range instanceof ManifoldArithmetic.NonEuclidean;
        if (nonEuclidean) {
            System.arraycopy(function.at(state), 0, origin, 0, origin.length);
        }
        Arrays.fill(meanOffset, 0);
        for (int point = 0; point < weights.length; point++) {
            computeOffset(point, upper);
            if (storesOffsets) {
                storeOffset(point);
            }
            equations.domain.plus(state, offset, function.arguments);
            double[] value = function.evaluate();
            if (nonEuclidean) {
                equations.range.minus(value, origin, value);
            }
            for (int i = 0; i < size; i++) {
                deviations.data[point * size + i] = value[i];
                meanOffset[i] += weights[point] * value[i];
            }
        }
        equations.range.plus(origin, meanOffset, mean);
        for (int point = 0; point < weights.length; point++) {
            for (int i = 0; i < size; i++) {
                deviations.data[point * size + i] =
                        rootWeights[point] * (deviations.data[point * size + i] - meanOffset[i]);
            }
        }
    }

    /** The cross-covariance of the transformed points and the state. */
    void crossCovariance(DMatrixRMaj crossCovariance) {
        CommonOps_DDRM.multTransA(deviations, offsets, crossCovariance);
    }

    private void storeOffset(int point) {
        double root = point < nonNegativeCount ? rootWeights[point] : -rootWeights[point];
        for (int i = 0; i < offset.length; i++) {
            offsets.data[point * offset.length + i] = root * offset[i];
        }
    }

    private void computeOffset(int point, DMatrixRMaj upper) {
        Arrays.fill(offset, 0);
        for (int k = 0; k < axes[point].length; k++) {
            int axis = axes[point][k];
            double coordinate = coordinates[point][k];
            for (int i = axis; i < offset.length; i++) {
                offset[i] += coordinate * upper.data[axis * offset.length + i];
            }
        }
    }
}
