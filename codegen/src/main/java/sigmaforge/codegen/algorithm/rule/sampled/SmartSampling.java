package sigmaforge.codegen.algorithm.rule.sampled;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.random.RandomGenerator;
import org.hipparchus.random.Well19937c;
import sigmaforge.codegen.algorithm.rule.Point;
import sigmaforge.codegen.algorithm.rule.PointSet;
import sigmaforge.codegen.algorithm.rule.Profile;
import sigmaforge.codegen.algorithm.rule.Rule;
import sigmaforge.codegen.algorithm.rule.UnsuitableException;
import sigmaforge.codegen.support.Progress;

/**
 * Equally weighted ± pairs, moved from a random start to where they most resemble N(0, I), and then given the exact
 * covariance (Steinbring et al.).
 *
 * @param count by default 10n + 1
 */
public record SmartSampling(OptionalInt count, int seed, SampleCache cache, Progress progress) implements Rule {
    /** Changes whenever the optimiser's results do. */
    private static final int VERSION = 1;

    /** Fewer points take a fraction of a second, and are worth neither a file nor a progress bar. */
    private static final int FEW = 100;

    @Override
    public Profile profile() {
        return Profile.of(count.isPresent() ? String.valueOf(count.getAsInt()) : "10n + 1", this::size)
                .positive();
    }

    private int size(int dimension) {
        return count.orElse(10 * dimension + 1);
    }

    @Override
    public PointSet points(int dimension) {
        int size = size(dimension);
        if (size < 2 * dimension) {
            throw new UnsuitableException(
                    "in " + dimension + " dimensions, 'points' must be " + 2 * dimension + " or more",
                    "leave it out, to get " + (10 * dimension + 1));
        }
        String key = "s2kf-v" + VERSION + "-n" + dimension + "-m" + size + "-seed" + seed;
        double[] samples = size < FEW
                ? optimised(dimension, Progress.UNSEEN)
                : cache.get(key, size / 2 * dimension, () -> optimised(dimension, progress));
        double[][] rows = new double[size / 2][];
        Arrays.setAll(rows, i -> Arrays.copyOfRange(samples, i * dimension, (i + 1) * dimension));
        RealMatrix white = MomentMatching.of(MatrixUtils.createRealMatrix(rows), 2.0 / size)
                .orElseThrow(() -> new UnsuitableException(
                        "the optimised points do not span " + dimension + " dimensions",
                        "use more points or another seed"));

        List<Point> points = new ArrayList<>();
        if (size % 2 == 1) {
            points.add(Point.centre(dimension, 1.0 / size));
        }
        for (int i = 0; i < rows.length; i++) {
            points.addAll(Point.along(white.getRowVector(i), 1, 1.0 / size).bothWays());
        }
        return new PointSet(dimension, points);
    }

    /** One point of each pair, before whitening. */
    double[] optimised(int dimension, Progress watcher) {
        int size = size(dimension);
        RandomGenerator random = new Well19937c(seed);
        double[] start = new double[size / 2 * dimension];
        Arrays.setAll(start, i -> random.nextGaussian());
        String title = "Placing " + size + " points in " + dimension + " dimensions";
        try (Progress.Task task = watcher.start(title, Lbfgs.MAX_ITERATIONS)) {
            return Lbfgs.minimum(new LcdDistance(dimension, size), new ArrayRealVector(start), task)
                    .toArray();
        }
    }
}
