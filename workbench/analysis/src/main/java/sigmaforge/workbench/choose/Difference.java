package sigmaforge.workbench.choose;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.TDistribution;
import org.hipparchus.distribution.discrete.BinomialDistribution;
import sigmaforge.workbench.choose.dataset.Dataset;

/**
 * How much worse one recipe is than another, over the laps that both have run. They saw the same rows, so most of the
 * chance cancels.
 *
 * @param value the log of the ratio of their RMSEs, averaged over the components; or else of their likelihoods, for one
 *     channel of a reading
 * @param error its standard error, to first order
 * @param jackknife its standard error by the jackknife, which is far larger where one lap makes all the difference
 * @param onlyLost the laps that only the one lost
 * @param onlyKept the laps that only the other lost
 */
record Difference(double value, double error, double jackknife, int groups, int onlyLost, int onlyKept) {
    private static final int GROUPS = 32;

    static Difference of(Dataset.Criterion criterion, List<Marks> one, List<Marks> other) {
        int replicates = Math.min(one.size(), other.size());
        int groups = Math.min(GROUPS, replicates);
        int size = one.get(0).losses.length;
        double[][] own = new double[size][groups];
        double[][] rival = new double[size][groups];
        double[][] counts = new double[size][groups];
        int onlyLost = 0;
        int onlyKept = 0;
        for (int replicate = 0; replicate < replicates; replicate++) {
            Marks a = one.get(replicate);
            Marks b = other.get(replicate);
            onlyLost += a.lost && !b.lost ? 1 : 0;
            onlyKept += b.lost && !a.lost ? 1 : 0;
            for (int i = 0; i < size; i++) {
                if (Double.isFinite(a.losses[i] + b.losses[i])) {
                    own[i][replicate % groups] += a.losses[i];
                    rival[i][replicate % groups] += b.losses[i];
                    counts[i][replicate % groups] += a.counts[i];
                }
            }
        }
        List<Figure> figures = IntStream.range(0, size)
                .mapToObj(i -> criterion == Dataset.Criterion.ERROR
                        ? Figure.logRatio(own[i], rival[i])
                        : Figure.meanExcess(own[i], rival[i], counts[i]))
                .filter(figure -> Double.isFinite(figure.value()))
                .toList();
        return new Difference(
                figures.stream().mapToDouble(Figure::value).average().orElse(0),
                spread(figures, Figure::shares, groups) * Math.sqrt(groups / (groups - 1.0)),
                spread(figures, Figure::without, groups) * Math.sqrt((groups - 1.0) / groups),
                groups,
                onlyLost,
                onlyKept);
    }

    /** A function of sums over the groups, with each group's share of it to first order, and its value without each. */
    private record Figure(double value, IntToDoubleFunction shares, IntToDoubleFunction without) {
        static Figure logRatio(double[] own, double[] rival) {
            double a = sum(own);
            double b = sum(rival);
            return new Figure(
                    (Math.log(a) - Math.log(b)) / 2,
                    g -> (own[g] / a - rival[g] / b) / 2,
                    g -> (Math.log(a - own[g]) - Math.log(b - rival[g])) / 2);
        }

        static Figure meanExcess(double[] own, double[] rival, double[] counts) {
            double excess = sum(own) - sum(rival);
            double count = sum(counts);
            return new Figure(
                    excess / count,
                    g -> (own[g] - rival[g] - excess / count * counts[g]) / count,
                    g -> (excess - own[g] + rival[g]) / (count - counts[g]));
        }

        private static double sum(double[] values) {
            return Arrays.stream(values).sum();
        }
    }

    /** The root of the sum of squares over the groups, about their mean. */
    private static double spread(List<Figure> figures, Function<Figure, IntToDoubleFunction> part, int groups) {
        double[] values = IntStream.range(0, groups)
                .mapToDouble(g -> figures.stream()
                        .mapToDouble(figure -> part.apply(figure).applyAsDouble(g))
                        .average()
                        .orElse(0))
                .toArray();
        double mean = Arrays.stream(values).average().orElseThrow();
        return Math.sqrt(Arrays.stream(values).map(v -> (v - mean) * (v - mean)).sum());
    }

    /** The chance of a value so large in these standard errors if the two are equal, by Student's t. */
    double chance(double standardError) {
        double t = value / standardError;
        if (!Double.isFinite(t)) {
            return t > 0 ? 0 : 1;
        }
        return new TDistribution(groups - 1).cumulativeProbability(-t);
    }

    /** The chance of losing so many more laps if the two are equal, by McNemar's exact test. */
    double chanceOfLosses() {
        return onlyLost <= onlyKept ? 1 : chanceOfAtMost(onlyKept);
    }

    /** The chance of losing so many fewer. */
    double chanceOfGains() {
        return onlyKept <= onlyLost ? 1 : chanceOfAtMost(onlyLost);
    }

    private double chanceOfAtMost(int replicates) {
        return new BinomialDistribution(onlyLost + onlyKept, 0.5).cumulativeProbability(replicates);
    }
}
