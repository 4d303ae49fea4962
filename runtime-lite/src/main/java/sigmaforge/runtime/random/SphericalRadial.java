package sigmaforge.runtime.random;

/**
 * The stochastic spherical-radial rule of degree 3: sets of orthogonal axes, each rotated and scaled at random, so that
 * the mean of any function is unbiased (Huang and Zhang).
 */
public final class SphericalRadial {
    /** Keeps the radius finite under the heaviest tails. */
    private static final double MIN_DIVISOR = 1e-100;

    private SphericalRadial() {}

    /** Loads all that a draw uses, which would otherwise allocate on the first one. */
    public static void initialise() {
        draw(new double[Draws.STATE_SIZE], new double[] {3}, new double[1], new double[1], 1, 1);
    }

    /**
     * Draws one batch, for a distribution of mean 0 and covariance I. Each point ξ stands for the pair ±ξ,
     * and the centre has the weight that is left.
     *
     * @param memory ends in the generator
     * @param dof holds the degrees of freedom of Student's t, or 0 for the normal distribution
     * @param points gets n rows of n for each draw
     * @param roots gets the square root of each point's weight
     */
    public static void draw(double[] memory, double[] dof, double[] points, double[] roots, int n, int draws) {
        int generator = memory.length - Draws.STATE_SIZE;
        Draws.normal(memory, points, generator, 0, draws * n * n);
        long counter = ~Draws.start(memory, generator, 0);
        for (int draw = 0; draw < draws; draw++) {
            counter += SplitMix.STRIDE;
            double squaredRadius = ChiSquared.of(n + 2, SplitMix.scrambled(counter));
            if (dof[0] > 0) {
                counter += SplitMix.STRIDE;
                double divisor = ChiSquared.of(dof[0] - 2, SplitMix.scrambled(counter));
                squaredRadius *= (dof[0] - 2) / Math.max(divisor, MIN_DIVISOR);
            }
            for (int axis = 0; axis < n; axis++) {
                orthogonalise(points, draw * n * n, axis, n, squaredRadius);
                roots[draw * n + axis] = Math.sqrt(0.5 / (draws * squaredRadius));
            }
        }
    }

    /** Gram-Schmidt, run twice so that rows which happen to be nearly parallel still end at right angles. */
    private static void orthogonalise(double[] points, int first, int axis, int n, double squaredRadius) {
        int row = first + axis * n;
        for (int pass = 0; pass < 2 * axis; pass++) {
            int earlier = first + pass % axis * n;
            double projection = dot(points, row, earlier, n) / squaredRadius;
            for (int j = 0; j < n; j++) {
                points[row + j] -= projection * points[earlier + j];
            }
        }
        double scale = Math.sqrt(squaredRadius / dot(points, row, row, n));
        for (int j = 0; j < n; j++) {
            points[row + j] *= scale;
        }
    }

    private static double dot(double[] points, int one, int other, int n) {
        double sum = 0;
        for (int j = 0; j < n; j++) {
            sum += points[one + j] * points[other + j];
        }
        return sum;
    }
}
