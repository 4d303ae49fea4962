package sigmaforge.workbench.tune.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.workbench.tune.objective.Objective;
import sigmaforge.workbench.tune.objective.TunedParam;

/**
 * Draws from exp(-objective) within the bounds, by robust adaptive Metropolis (Vihola 2012; Särkkä and Svensson
 * 2023, algorithm 16.6). The chain keeps the value at which it accepted a point, so a particle filter's unbiased
 * estimate of the likelihood gives the right posterior too.
 */
public final class Metropolis {
    private static final double TARGET_RATE = 0.234;

    /** The adaptation dies away with this power of the step's number. */
    private static final double ADAPTATION_DECAY = 0.6;

    /** With fewer independent draws than this, a mean and a standard deviation are not to be trusted. */
    private static final int ENOUGH = 50;

    /**
     * The draws after the burn-in.
     *
     * @param draws a row for each unknown
     * @param rate the share of proposals that were accepted
     */
    public record Chain(RealMatrix draws, double rate, FittedValues estimate) {}

    private final Objective objective;
    private final List<TunedParam> unknowns;
    private final Random random;

    public Metropolis(Objective objective, List<TunedParam> unknowns, Random random) {
        this.objective = objective;
        this.unknowns = unknowns;
        this.random = random;
    }

    /** Draws so many samples, after half as many that are thrown away. The walk is in the logarithms of the scales. */
    public Chain run(FittedValues start, int samples, DoubleConsumer watcher) {
        int n = unknowns.size();
        RealVector point = new ArrayRealVector(n);
        RealMatrix factor = MatrixUtils.createRealMatrix(n, n);
        for (int i = 0; i < n; i++) {
            TunedParam unknown = unknowns.get(i);
            double sd = start.sds()[i];
            double value = start.values()[i];
            // A scale that is smaller than its standard error has its mass near that, and not at its mode.
            value = unknown.clamped(
                    unknown.isScale() && Double.isFinite(sd)
                            ? Math.max(value, sd / 2)
                            : value == 0 ? unknown.searchStart() : value);
            double guess = Double.isFinite(sd) ? sd : value == 0 ? 0.1 : Math.abs(value) / 5;
            point.setEntry(i, unknown.isScale() ? StrictMath.log(value) : value);
            factor.setEntry(i, i, (unknown.isScale() ? guess / value : guess) * 2 / Math.sqrt(n));
        }
        double current = negativeLogPosterior(point);
        double[][] draws = new double[n][samples];
        int accepted = 0;
        for (int step = 1, kept = -burnIn(samples); kept < samples; step++, kept++) {
            RealVector noise = new ArrayRealVector(
                    DoubleStream.generate(random::nextGaussian).limit(n).toArray());
            RealVector move = factor.operate(noise);
            double proposed = negativeLogPosterior(point.add(move));
            double acceptance = Double.isFinite(proposed) ? Math.min(1, StrictMath.exp(current - proposed)) : 0;
            if (random.nextDouble() < acceptance) {
                point = point.add(move);
                current = proposed;
                accepted += kept >= 0 ? 1 : 0;
            }
            double gain = Math.min(1, n * StrictMath.pow(step, -ADAPTATION_DECAY))
                    * (acceptance - TARGET_RATE)
                    / noise.dotProduct(noise);
            RealMatrix shape = MatrixUtils.createRealIdentityMatrix(n)
                    .add(noise.outerProduct(noise).scalarMultiply(gain));
            factor = factor.multiply(new CholeskyDecomposition(shape).getL());
            for (int i = 0; i < n && kept >= 0; i++) {
                draws[i][kept] = unknowns.get(i).clamped(value(point, i));
            }
            watcher.accept(current);
        }
        return new Chain(new Array2DRowRealMatrix(draws, false), (double) accepted / samples, summary(draws));
    }

    public static int burnIn(int samples) {
        return samples / 2;
    }

    private double value(RealVector point, int i) {
        return unknowns.get(i).isScale() ? StrictMath.exp(point.getEntry(i)) : point.getEntry(i);
    }

    /** With the Jacobian of the logarithms, so that no prior means a flat one between the bounds. */
    private double negativeLogPosterior(RealVector point) {
        double[] values = new double[unknowns.size()];
        double jacobian = 0;
        for (int i = 0; i < values.length; i++) {
            TunedParam unknown = unknowns.get(i);
            double value = value(point, i);
            values[i] = unknown.clamped(value);
            if (!Double.isFinite(value) || Math.abs(value - values[i]) > 1e-14 * Math.abs(value)) {
                return Double.POSITIVE_INFINITY;
            }
            jacobian += unknown.isScale() ? point.getEntry(i) : 0;
        }
        return objective.value(values) - jacobian;
    }

    private FittedValues summary(double[][] draws) {
        int n = draws.length;
        double[] means = Arrays.stream(draws).mapToDouble(Metropolis::mean).toArray();
        RealMatrix centred = MatrixUtils.createRealMatrix(draws);
        IntStream.range(0, n)
                .forEach(i -> centred.setRowVector(i, centred.getRowVector(i).mapSubtract(means[i])));
        RealMatrix covariance = centred.multiplyTransposed(centred).scalarMultiply(1.0 / (draws[0].length - 1));
        double[] sds = IntStream.range(0, n)
                .mapToDouble(i -> Math.sqrt(covariance.getEntry(i, i)))
                .toArray();
        List<String> warnings = new ArrayList<>();
        for (int i = 0; i < n; i++) {
            TunedParam unknown = unknowns.get(i);
            double effective = effectiveSize(centred.getRow(i));
            if (effective < ENOUGH) {
                warnings.add("the chain is worth only " + Numbers.count(Math.round(effective), "independent draw")
                        + " of '" + unknown.name() + "'; take more --samples, or more particles");
            }
            if (sds[i] > 0.25 * (unknown.max() - unknown.min())) {
                warnings.add("'" + unknown.name() + "' is not identified: its draws fill its bounds");
            } else if (Math.min(means[i] - unknown.min(), unknown.max() - means[i]) < 1.5 * sds[i]) {
                warnings.add("the draws of '" + unknown.name() + "' lean on a bound");
            }
        }
        return new FittedValues(means, sds, FittedValues.correlations(covariance), warnings);
    }

    private static double mean(double[] values) {
        return Arrays.stream(values).average().orElseThrow();
    }

    /** The length over the autocorrelation time, which is summed until it first turns negative. */
    private static double effectiveSize(double[] centred) {
        double variance = lagged(centred, 0);
        double time = 1;
        for (int lag = 1; lag < centred.length / 2 && variance > 0; lag++) {
            double correlation = lagged(centred, lag) / variance;
            if (correlation <= 0) {
                break;
            }
            time += 2 * correlation;
        }
        return variance > 0 ? centred.length / time : 1;
    }

    private static double lagged(double[] centred, int lag) {
        return IntStream.range(lag, centred.length)
                .mapToDouble(k -> centred[k] * centred[k - lag])
                .sum();
    }
}
