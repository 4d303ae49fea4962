package sigmaforge.codegen.offline.gradient;

import java.util.Arrays;
import sigmaforge.runtime.filter.InformationKernels;
import sigmaforge.runtime.filter.Kernels;
import sigmaforge.runtime.filter.SmootherKernels;

/**
 * Loops that only scored filters call, most of them the derivatives of the runtime's {@link Kernels}. A name that starts
 * with d is the derivative of the rest of it. These never fly, so they allocate as they please.
 */
public final class SensitivityKernels {
    private SensitivityKernels() {}

    /** A generated constructor calls this of every class of kernels. */
    public static void initialise() {}

    /** The log of what weights were divided by, read off the heaviest. */
    public static void logOfSum(double[] logs, double[] weights, double[] result, int count) {
        int heaviest = 0;
        for (int i = 1; i < count; i++) {
            heaviest = weights[i] > weights[heaviest] ? i : heaviest;
        }
        result[0] = logs[heaviest] - weights[count + heaviest];
    }

    public static void logOfSumSensitivity(
            double[] logs,
            double[] weights,
            double[] result,
            double[] dLogs,
            double[] dWeights,
            double[] dResult,
            int count) {
        dResult[0] = weightedMean(weights, dLogs, count);
    }

    public static void normaliseSensitivity(
            double[] logs, double[] weights, double[] dLogs, double[] dWeights, int count) {
        double dLogSum = weightedMean(weights, dLogs, count);
        for (int i = 0; i < count; i++) {
            dWeights[count + i] = weights[i] > 0 ? dLogs[i] - dLogSum : 0;
            dWeights[i] = weights[i] * dWeights[count + i];
        }
    }

    private static double weightedMean(double[] weights, double[] values, int count) {
        double sum = 0;
        for (int i = 0; i < count; i++) {
            sum += weights[i] > 0 ? weights[i] * values[i] : 0;
        }
        return sum;
    }

    public static void meansSensitivity(
            double[] points, double[] means, double[] dPoints, double[] dMeans, int width, int count) {
        double total = Arrays.stream(points, 0, count).sum();
        for (int j = 0; j < width; j++) {
            double sum = 0;
            for (int i = 0, at = (j + 1) * count; i < count; i++, at++) {
                sum += dPoints[i] * (points[at] - means[j]) + points[i] * dPoints[at];
            }
            dMeans[j] = sum / total;
        }
    }

    public static void momentsSensitivity(
            double[] points,
            double[] means,
            double[] dPoints,
            double[] dMeans,
            double[] dCovariance,
            int width,
            int count) {
        meansSensitivity(points, means, dPoints, dMeans, width, count);
        double total = Arrays.stream(points, 0, count).sum();
        double dTotal = Arrays.stream(dPoints, 0, count).sum();
        for (int j = 0; j < width; j++) {
            for (int k = 0; k < width; k++) {
                double sum = 0;
                for (int i = 0, a = (j + 1) * count, b = (k + 1) * count; i < count; i++, a++, b++) {
                    double x = points[a] - means[j];
                    double y = points[b] - means[k];
                    sum += (dPoints[i] - points[i] * dTotal / total) * x * y
                            + points[i] * (dPoints[a] * y + x * dPoints[b]);
                }
                dCovariance[j * width + k] = sum / total;
            }
        }
    }

    public static void substituteSensitivity(
            double[] b, double[] lower, double[] x, double[] dB, double[] dLower, double[] dX, int rows, int n) {
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < n; j++) {
                double sum = dB[i * n + j];
                for (int k = 0; k < j; k++) {
                    sum -= dX[i * n + k] * lower[j * n + k] + x[i * n + k] * dLower[j * n + k];
                }
                dX[i * n + j] = sum;
            }
        }
    }

    /** For X = A⁻¹ B, dX = A⁻¹ (dB - dA X). */
    public static void eliminateSensitivity(
            double[] system, double[] solved, double[] dSystem, double[] dSolved, int n, int width) {
        double[] other = system.clone();
        for (int i = 0; i < n; i++) {
            for (int j = n; j < width; j++) {
                other[i * width + j] = dSystem[i * width + j];
                for (int k = 0; k < n; k++) {
                    other[i * width + j] -= dSystem[i * width + k] * solved[k * width + j];
                }
            }
        }
        InformationKernels.eliminate(other, dSolved, n, width);
        for (int i = 0; i < n; i++) {
            Arrays.fill(dSolved, i * width, i * width + n, 0);
        }
    }

    public static void decomposeSensitivity(
            double[] a, double[] lower, double[] pivots, double[] dA, double[] dLower, double[] dPivots, int n) {
        Arrays.fill(dLower, 0);
        for (int j = 0; j < n; j++) {
            for (int i = j; i < n; i++) {
                double rest = dA[i * n + j];
                for (int k = 0; k < j; k++) {
                    double dWeighted = dLower[j * n + k] * pivots[k] + lower[j * n + k] * dPivots[k];
                    rest -= dLower[i * n + k] * lower[j * n + k] * pivots[k] + lower[i * n + k] * dWeighted;
                }
                if (i == j) {
                    dPivots[j] = pivots[j] > 0 ? rest : 0;
                } else {
                    dLower[i * n + j] = (rest - lower[i * n + j] * dPivots[j]) * pseudoInverse(pivots[j]);
                }
            }
        }
    }

    /** Follows the Gram-Schmidt process again, since the derivative of A W Aᵀ would lose what the square root keeps. */
    public static void orthogonaliseSensitivity(
            double[] a,
            double[] weights,
            double[] lower,
            double[] pivots,
            double[] dA,
            double[] dWeights,
            double[] dLower,
            double[] dPivots,
            int n,
            int width) {
        double[] rest = a.clone();
        double[] dRest = dA.clone();
        double[] weighted = new double[width];
        double[] dWeighted = new double[width];
        Arrays.fill(dLower, 0);
        for (int j = 0; j < n; j++) {
            int axis = j * width;
            for (int k = 0; k < width; k++) {
                weighted[k] = rest[axis + k] * weights[k];
                dWeighted[k] = dRest[axis + k] * weights[k] + rest[axis + k] * dWeights[k];
            }
            dPivots[j] = pivots[j] > 0 ? dotSensitivity(rest, dRest, axis, weighted, dWeighted) : 0;
            for (int i = j + 1; i < n; i++) {
                int row = i * width;
                double share = lower[i * n + j];
                double dShare = (dotSensitivity(rest, dRest, row, weighted, dWeighted) - share * dPivots[j])
                        * pseudoInverse(pivots[j]);
                dLower[i * n + j] = dShare;
                subtract(rest, dRest, row, axis, share, dShare, width);
            }
        }
    }

    public static void orthogonaliseToRankSensitivity(
            double[] a,
            double[] lower,
            double[] pivots,
            double[] dA,
            double[] dLower,
            double[] dPivots,
            int n,
            int width) {
        double[] ones = new double[width];
        Arrays.fill(ones, 1);
        orthogonaliseSensitivity(a, ones, lower, pivots, dA, new double[width], dLower, dPivots, n, width);
    }

    public static void regressSensitivity(
            double[] a,
            double[] weights,
            double[] means,
            double[] dA,
            double[] dWeights,
            double[] dMeans,
            double[] dShares,
            double[] dRest,
            int n,
            int width) {
        double[] rest = a.clone();
        double[] shares = new double[2 * n * n];
        double[] weighted = new double[width];
        double[] dWeighted = new double[width];
        System.arraycopy(dA, 0, dRest, 0, 2 * n * width);
        for (int j = 0; j < n; j++) {
            int axis = j * width;
            for (int k = 0; k < width; k++) {
                weighted[k] = rest[axis + k] * weights[k];
                dWeighted[k] = dRest[axis + k] * weights[k] + rest[axis + k] * dWeights[k];
            }
            double inverse = SmootherKernels.inversePivot(a, weights, means, rest, j, width);
            double dPivot = dotSensitivity(rest, dRest, axis, weighted, dWeighted);
            for (int i = j + 1, at = i * n + j; i < 2 * n; i++, at += n) {
                for (int k = 0; k < width; k++) {
                    shares[at] += rest[i * width + k] * weighted[k] * inverse;
                }
                dShares[at] =
                        (dotSensitivity(rest, dRest, i * width, weighted, dWeighted) - shares[at] * dPivot) * inverse;
                subtract(rest, dRest, i * width, axis, shares[at], dShares[at], width);
            }
        }
        for (int i = n; i < 2 * n; i++) {
            for (int k = n - 1; k > 0; k--) {
                subtract(shares, dShares, i * n, k * n, shares[i * n + k], dShares[i * n + k], k);
            }
        }
    }

    /** Takes a share of one row from another. */
    private static void subtract(
            double[] rows, double[] dRows, int row, int other, double share, double dShare, int width) {
        for (int k = 0; k < width; k++) {
            dRows[row + k] -= dShare * rows[other + k] + share * dRows[other + k];
            rows[row + k] -= share * rows[other + k];
        }
    }

    private static double dotSensitivity(double[] a, double[] dA, int start, double[] b, double[] dB) {
        double sum = 0;
        for (int k = 0; k < b.length; k++) {
            sum += dA[start + k] * b[k] + a[start + k] * dB[k];
        }
        return sum;
    }

    /** Bierman's update again, with each value's derivative beside it. */
    public static void conditionSensitivity(
            double[] a,
            double[] noise,
            double[] dA,
            double[] dNoise,
            double[] dGains,
            double[] dVariances,
            double[] dRest,
            double[] dWeights,
            int readings,
            int rows,
            int width) {
        double[] rest = a.clone();
        double[] weights = new double[width];
        Arrays.fill(weights, 1);
        Arrays.fill(dWeights, 0);
        System.arraycopy(dA, 0, dRest, 0, rows * width);
        for (int r = 0; r < readings; r++) {
            double variance = noise[r];
            double dVariance = dNoise[r];
            double[] cross = new double[rows];
            double[] dCross = new double[rows];
            for (int j = width - 1; j >= 0; j--) {
                double sensitivity = rest[r * width + j];
                double dSensitivity = dRest[r * width + j];
                double weighted = sensitivity * weights[j];
                double dWeighted = dSensitivity * weights[j] + sensitivity * dWeights[j];
                double share = sensitivity * pseudoInverse(variance);
                double dShare = (dSensitivity - share * dVariance) * pseudoInverse(variance);
                for (int i = r + 1, at = i * width + j; i < rows; i++, at += width) {
                    double entry = rest[at];
                    double dEntry = dRest[at];
                    rest[at] -= share * cross[i];
                    dRest[at] -= dShare * cross[i] + share * dCross[i];
                    cross[i] += weighted * entry;
                    dCross[i] += dWeighted * entry + weighted * dEntry;
                }
                double grown = variance + sensitivity * weighted;
                double dGrown = dVariance + dSensitivity * weighted + sensitivity * dWeighted;
                double left = grown > Double.MIN_NORMAL ? variance / grown : 1;
                dWeights[j] = dWeights[j] * left + weights[j] * (dVariance - left * dGrown) * pseudoInverse(grown);
                weights[j] *= left;
                variance = grown;
                dVariance = dGrown;
            }
            dVariances[r] = dVariance;
            double inverse = pseudoInverse(variance);
            for (int i = 0; i < rows; i++) {
                dGains[i * readings + r] = (dCross[i] - cross[i] * inverse * dVariance) * inverse;
            }
        }
    }

    /**
     * A flow's derivative y obeys y' = dA x + A y, so the two together are a linear flow of twice the size. The
     * derivative of the covariance of x is its covariance with y, plus the transpose of that.
     */
    public static void discretiseSensitivity(
            double[] a,
            double[] density,
            double[] dt,
            double[] dA,
            double[] dDensity,
            double[] dDt,
            double[] dChange,
            double[] dIntegral,
            double[] dNoise,
            int n) {
        int m = 2 * n;
        double[] jointA = new double[m * m];
        double[] jointDensity = new double[m * m];
        // The unit of a param is arbitrary, and must not set the number of doublings.
        double scale = Math.max(1, largest(dA) * dt[0]);
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                int top = i * m + j;
                int bottom = top + n * m;
                jointA[top] = a[i * n + j];
                jointA[bottom] = dA[i * n + j] / scale;
                jointA[bottom + n] = a[i * n + j];
                jointDensity[top] = density[i * n + j];
                jointDensity[top + n] = dDensity[i * n + j] / (2 * scale);
                jointDensity[bottom] = jointDensity[top + n];
            }
        }
        double[][] joint = new double[5][m * m];
        Kernels.discretise(jointA, jointDensity, dt, joint[0], joint[1], joint[2], joint[3], joint[4], m);
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                int bottom = (n + i) * m + j;
                dChange[i * n + j] = scale * joint[0][bottom];
                dIntegral[i * n + j] = scale * joint[1][bottom];
                dNoise[i * n + j] = scale * (joint[2][bottom] + joint[2][(n + j) * m + i]);
            }
        }
    }

    private static double largest(double[] values) {
        return Arrays.stream(values).map(Math::abs).max().orElse(0);
    }

    private static double pseudoInverse(double variance) {
        return variance > Double.MIN_NORMAL ? 1 / variance : 0;
    }
}
