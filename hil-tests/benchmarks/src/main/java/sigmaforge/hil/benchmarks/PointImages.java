package sigmaforge.hil.benchmarks;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import sigmaforge.codegen.algorithm.rule.Point;
import sigmaforge.codegen.algorithm.rule.PointSet;

/** A rule's points through a step or a sensor, as EJML matrices with a row for each point. */
final class PointImages {
    final double[] mean;

    /** Each image less the mean, times the root of its weight's size. Those of negative weight come last. */
    final DMatrixRMaj deviations;

    /** How many points have no negative weight in covariances. */
    final int positive;

    private final Equations equations;
    private final boolean keepsOffsets;
    private final CompiledEquation function;
    private final double[] weights;
    private final double[] roots;

    /** Only the coordinates that are not zero are kept, so a point on an axis costs one row of the factor. */
    private final int[][] axes;

    private final double[][] coordinates;
    private final DMatrixRMaj offsets;
    private final double[] offset;
    private final double[] origin;
    private final double[] shift;

    /** Only with {@code keepsOffsets} is there a {@link #cross}, which a step does not need. */
    PointImages(Equations equations, PointSet rule, boolean keepsOffsets) {
        List<Point> points = rule.points().stream()
                .sorted(Comparator.comparing(point -> point.covarianceWeight() < 0))
                .toList();
        this.equations = equations;
        this.keepsOffsets = keepsOffsets;
        this.function = equations.compileValue();
        this.positive = (int)
                points.stream().filter(point -> point.covarianceWeight() >= 0).count();
        this.weights = points.stream().mapToDouble(Point::weight).toArray();
        this.roots = points.stream()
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
        this.deviations = new DMatrixRMaj(points.size(), equations.to.errorSize());
        this.offset = new double[rule.dimension()];
        this.mean = new double[equations.to.size()];
        this.origin = new double[mean.length];
        this.shift = new double[deviations.numCols];
    }

    /** Takes the Gaussian with this mean and the covariance UᵀU through the function. */
    void find(double[] state, DMatrixRMaj upper) {
        int size = shift.length;
        boolean curved = equations.to instanceof ManifoldArithmetic.Curved;
        if (curved) {
            System.arraycopy(function.at(state), 0, origin, 0, origin.length);
        }
        Arrays.fill(shift, 0);
        for (int point = 0; point < weights.length; point++) {
            place(point, upper);
            if (keepsOffsets) {
                keepOffset(point);
            }
            equations.from.plus(state, offset, function.arguments);
            double[] image = function.evaluate();
            if (curved) {
                equations.to.minus(image, origin, image);
            }
            for (int i = 0; i < size; i++) {
                deviations.data[point * size + i] = image[i];
                shift[i] += weights[point] * image[i];
            }
        }
        equations.to.plus(origin, shift, mean);
        for (int point = 0; point < weights.length; point++) {
            for (int i = 0; i < size; i++) {
                deviations.data[point * size + i] = roots[point] * (deviations.data[point * size + i] - shift[i]);
            }
        }
    }

    /** The covariance of the last images with the state. */
    void cross(DMatrixRMaj cross) {
        CommonOps_DDRM.multTransA(deviations, offsets, cross);
    }

    private void keepOffset(int point) {
        double root = point < positive ? roots[point] : -roots[point];
        for (int i = 0; i < offset.length; i++) {
            offsets.data[point * offset.length + i] = root * offset[i];
        }
    }

    private void place(int point, DMatrixRMaj upper) {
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
