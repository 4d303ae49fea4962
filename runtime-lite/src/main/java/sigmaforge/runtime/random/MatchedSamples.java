package sigmaforge.runtime.random;

/** Antithetic normal samples, whitened to have exactly mean 0 and covariance I. */
public final class MatchedSamples {
    private MatchedSamples() {}

    /** Loads all that a draw uses, which would otherwise allocate on the first one. */
    public static void initialise() {
        draw(new double[Draws.STATE_SIZE], new double[1], new double[1], 1, 1);
    }

    /**
     * Draws one batch of at least n pairs. Each point ξ stands for the pair ±ξ.
     *
     * @param memory ends in the generator
     * @param points gets a row of n for each pair
     * @param roots gets the square root of each point's weight
     */
    public static void draw(double[] memory, double[] points, double[] roots, int n, int pairs) {
        Draws.normal(memory, points, memory.length - Draws.STATE_SIZE, 0, pairs * n);
        for (int axis = 0; axis < n; axis++) {
            // Gram-Schmidt on the columns, twice, in case some happen to be nearly parallel.
            for (int pass = 0; pass < 2 * axis; pass++) {
                double projection = meanProduct(points, axis, pass % axis, n, pairs);
                for (int i = 0; i < pairs; i++) {
                    points[i * n + axis] -= projection * points[i * n + pass % axis];
                }
            }
            double scale = 1 / Math.sqrt(meanProduct(points, axis, axis, n, pairs));
            for (int i = 0; i < pairs; i++) {
                points[i * n + axis] *= scale;
            }
        }
        double root = Math.sqrt(0.5 / pairs);
        for (int i = 0; i < pairs; i++) {
            roots[i] = root;
        }
    }

    private static double meanProduct(double[] points, int one, int other, int n, int pairs) {
        double sum = 0;
        for (int i = 0; i < pairs; i++) {
            sum += points[i * n + one] * points[i * n + other];
        }
        return sum / pairs;
    }
}
