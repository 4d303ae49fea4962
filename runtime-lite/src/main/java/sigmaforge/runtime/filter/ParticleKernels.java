package sigmaforge.runtime.filter;

import java.util.Arrays;
import sigmaforge.runtime.math.PortableMath;

/**
 * Loops over a cloud of weighted points that are the same for every model. A cloud lies in an array by columns: one
 * quantity of all its points, then the next. Arguments come as for {@link Kernels}.
 */
public final class ParticleKernels {
    /** The logarithm of no weight at all. It is finite, as all that a filter keeps must be. */
    public static final double IMPOSSIBLE = -1e300;

    /** An eigenvalue of 1e-16 takes 50 turns of {@link #inverseRoot}. */
    private static final int MAX_TURNS = 64;

    private ParticleKernels() {}

    /** Loads and links this class, which would otherwise allocate on its first use. */
    public static void initialise() {
        normalise(new double[1], new double[2], new double[1], 1);
        inverseRoot(new double[] {0.5}, new double[1], new double[3], 1);
    }

    /**
     * Scales weights, given as logarithms, to a sum of 1. A logarithm that is NaN or infinite stands for no weight.
     *
     * @param weights gets a column of the weights, and one of their logarithms
     * @param total gets their sum in units of the largest, which is 0 if all have vanished
     */
    public static void normalise(double[] logs, double[] weights, double[] total, int count) {
        double largest = IMPOSSIBLE;
        for (int i = 0; i < count; i++) {
            largest = logs[i] > largest && isPossible(logs[i]) ? logs[i] : largest;
        }
        double sum = 0;
        for (int i = 0; i < count; i++) {
            double log = isPossible(logs[i]) ? logs[i] - largest : IMPOSSIBLE;
            weights[i] = log == 0 ? 1 : PortableMath.exp(log);
            weights[count + i] = log;
            sum += weights[i];
        }
        total[0] = sum;
        double scale = 1 / sum;
        double shift = PortableMath.log(sum);
        for (int i = 0; i < count; i++) {
            weights[i] *= scale;
            weights[count + i] -= shift;
        }
    }

    private static boolean isPossible(double log) {
        return Math.abs(log) < -IMPOSSIBLE / 2;
    }

    /** The mean of each column after the first, which holds weights of any sum. */
    public static void means(double[] cloud, double[] means, int width, int count) {
        double total = total(cloud, count);
        for (int j = 0; j < width; j++) {
            means[j] = Kernels.dot(cloud, 0, cloud, (j + 1) * count, count) / total;
        }
    }

    /**
     * As {@link #means}, with the covariance about them.
     *
     * @param centred has room for the cloud
     */
    public static void moments(
            double[] cloud, double[] means, double[] covariance, double[] centred, int width, int count) {
        means(cloud, means, width, count);
        double total = total(cloud, count);
        for (int j = 0; j < width; j++) {
            int column = (j + 1) * count;
            double mean = means[j];
            for (int i = 0; i < count; i++) {
                centred[column + i] = cloud[column + i] - mean;
                centred[i] = cloud[i] * centred[column + i];
            }
            for (int k = 0; k <= j; k++) {
                covariance[j * width + k] = Kernels.dot(centred, 0, centred, (k + 1) * count, count) / total;
                covariance[k * width + j] = covariance[j * width + k];
            }
        }
    }

    private static double total(double[] weights, int count) {
        double total = 0;
        for (int i = 0; i < count; i++) {
            total += weights[i];
        }
        return total;
    }

    /** Gives each point the values of its ancestor, in so many columns from the {@code first} on. */
    public static void gather(double[] cloud, double[] ancestors, double[] heirs, int first, int width, int count) {
        for (int j = 0; j < width; j++) {
            int from = (first + j) * count;
            int to = j * count;
            for (int i = 0; i < count; i++) {
                heirs[to + i] = cloud[from + (int) ancestors[i]];
            }
        }
    }

    /**
     * The symmetric inverse square root of a matrix with eigenvalues in (0, 1], by the coupled Newton-Schulz iteration.
     *
     * @param scratch has room for three such matrices
     */
    public static void inverseRoot(double[] a, double[] inverse, double[] scratch, int n) {
        int size = n * n;
        int step = size;
        int product = 2 * size;
        System.arraycopy(a, 0, scratch, 0, size);
        Arrays.fill(inverse, 0, size, 0);
        for (int i = 0; i < n; i++) {
            inverse[i * n + i] = 1;
        }
        double error = 1;
        for (int turn = 0; turn < MAX_TURNS && error > 1e-9; turn++) {
            multiply(inverse, 0, scratch, 0, scratch, step, n);
            error = 0;
            for (int i = 0; i < size; i++) {
                double identity = i % (n + 1) == 0 ? 1 : 0;
                error += Math.abs(identity - scratch[step + i]);
                scratch[step + i] = 1.5 * identity - 0.5 * scratch[step + i];
            }
            multiply(scratch, 0, scratch, step, scratch, product, n);
            System.arraycopy(scratch, product, scratch, 0, size);
            multiply(scratch, step, inverse, 0, scratch, product, n);
            System.arraycopy(scratch, product, inverse, 0, size);
        }
    }

    private static void multiply(double[] a, int atA, double[] b, int atB, double[] product, int at, int n) {
        Arrays.fill(product, at, at + n * n, 0);
        for (int i = 0; i < n; i++) {
            for (int k = 0; k < n; k++) {
                double factor = a[atA + i * n + k];
                for (int j = 0; j < n; j++) {
                    product[at + i * n + j] += factor * b[atB + k * n + j];
                }
            }
        }
    }
}
