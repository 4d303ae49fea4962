package sigmaforge.workbench.choose;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.TDistribution;
import org.hipparchus.distribution.discrete.BinomialDistribution;
import sigmaforge.workbench.choose.dataset.Dataset;
import sigmaforge.workbench.montecarlo.MonteCarloRunner;

/**
 * How much worse one recipe is than another, over the replicates that both have run. They saw the same rows, so most of the
 * sampling error cancels.
 *
 * @param value the log of the ratio of their RMSEs, averaged over the components; or else of their likelihoods, for one
 *     channel of a reading
 * @param error its standard error, to first order
 * @param jackknife its standard error by the jackknife, which is far larger where one replicate makes all the difference
 * @param onlyOneLost the replicates that only the one lost
 * @param onlyOtherLost the replicates that only the other lost
 */
record Difference(double value, double error, double jackknife, int groups, int onlyOneLost, int onlyOtherLost) {

    static Difference of(Dataset.Criterion criterion, List<ReplicateScore> one, List<ReplicateScore> other) {
        int replicates = Math.min(one.size(), other.size());
        int groups = Math.min(MonteCarloRunner.GROUPS, replicates);
        int size = one.get(0).losses.length;
        double[][] own = new double[size][groups];
        double[][] theirs = new double[size][groups];
        double[][] counts = new double[size][groups];
        int onlyOneLost = 0;
        int onlyOtherLost = 0;
        for (int replicate = 0; replicate < replicates; replicate++) {
            ReplicateScore a = one.get(replicate);
            ReplicateScore b = other.get(replicate);
            onlyOneLost += a.lost && !b.lost ? 1 : 0;
            onlyOtherLost += b.lost && !a.lost ? 1 : 0;
            // A condition may depend on the estimate, and a recipe must not gain by skipping what the other takes.
            boolean skipAlike = a.skippedCount == b.skippedCount;
            for (int i = 0; i < size; i++) {
                double ownLoss = a.losses[i] + (skipAlike ? 0 : a.skippedLoss);
                double theirLoss = b.losses[i] + (skipAlike ? 0 : b.skippedLoss);
                if (Double.isFinite(ownLoss + theirLoss)) {
                    own[i][replicate % groups] += ownLoss;
                    theirs[i][replicate % groups] += theirLoss;
                    counts[i][replicate % groups] += a.counts[i] + (skipAlike ? 0 : a.skippedCount);
                }
            }
        }
        List<Contrast> contrasts = IntStream.range(0, size)
                .mapToObj(i -> criterion == Dataset.Criterion.ERROR
                        ? Contrast.logRatio(own[i], theirs[i])
                        : Contrast.meanExcess(own[i], theirs[i], counts[i]))
                .filter(contrast -> Double.isFinite(contrast.value()))
                .toList();
        return new Difference(
                contrasts.stream().mapToDouble(Contrast::value).average().orElse(0),
                rootScatter(contrasts, Contrast::shares, groups) * Math.sqrt(groups / (groups - 1.0)),
                rootScatter(contrasts, Contrast::without, groups) * Math.sqrt((groups - 1.0) / groups),
                groups,
                onlyOneLost,
                onlyOtherLost);
    }

    /** A function of sums over the groups, with each group's share of it to first order, and its value without each. */
    private record Contrast(double value, IntToDoubleFunction shares, IntToDoubleFunction without) {
        static Contrast logRatio(double[] own, double[] theirs) {
            double a = sum(own);
            double b = sum(theirs);
            return new Contrast(
                    (Math.log(a) - Math.log(b)) / 2,
                    g -> (own[g] / a - theirs[g] / b) / 2,
                    g -> (Math.log(a - own[g]) - Math.log(b - theirs[g])) / 2);
        }

        static Contrast meanExcess(double[] own, double[] theirs, double[] counts) {
            double excess = sum(own) - sum(theirs);
            double count = sum(counts);
            return new Contrast(
                    excess / count,
                    g -> (own[g] - theirs[g] - excess / count * counts[g]) / count,
                    g -> (excess - own[g] + theirs[g]) / (count - counts[g]));
        }

        private static double sum(double[] values) {
            return Arrays.stream(values).sum();
        }
    }

    /** The root of the sum of squares over the groups, about their mean. */
    private static double rootScatter(
            List<Contrast> contrasts, Function<Contrast, IntToDoubleFunction> part, int groups) {
        double[] values = IntStream.range(0, groups)
                .mapToDouble(g -> contrasts.stream()
                        .mapToDouble(contrast -> part.apply(contrast).applyAsDouble(g))
                        .average()
                        .orElse(0))
                .toArray();
        return Math.sqrt(MonteCarloRunner.scatter(values));
    }

    /** The one-sided p-value of the difference, given this standard error, by Student's t. */
    double pValue(double standardError) {
        double t = value / standardError;
        if (!Double.isFinite(t)) {
            return t > 0 ? 0 : 1;
        }
        return new TDistribution(groups - 1).cumulativeProbability(-t);
    }

    /** The one-sided p-value of the one's losing more replicates than the other, by McNemar's exact test. */
    double pValueOfMoreLosses() {
        return onlyOneLost <= onlyOtherLost ? 1 : binomialTail(onlyOtherLost);
    }

    double pValueOfFewerLosses() {
        return onlyOtherLost <= onlyOneLost ? 1 : binomialTail(onlyOneLost);
    }

    private double binomialTail(int replicates) {
        return new BinomialDistribution(onlyOneLost + onlyOtherLost, 0.5).cumulativeProbability(replicates);
    }
}
