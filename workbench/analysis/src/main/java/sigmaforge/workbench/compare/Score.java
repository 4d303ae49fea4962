package sigmaforge.workbench.compare;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import sigmaforge.workbench.montecarlo.MonteCarloRunner;
import sigmaforge.workbench.report.Band;

/** The figures of one filter. Errors, NEES and NIS are those of the runs that did not fail. */
final class Score {
    /** A figure and its standard error; NaN where there is none. */
    record Figure(double value, double error) {}

    /** The mean of NEES or NIS, what it should be, and the band of the mean over the runs at one time. */
    record Statistic(Figure mean, double expected, Band band) {}

    private final String filter;
    private final Plan plan;
    private final Tally tally;
    private final List<Double> costs;

    /** The sums over all runs, and over all but each group of them. */
    private final double[] all;

    private final List<double[]> allButOne;

    Score(String filter, Plan plan, Totals totals, List<Double> costs) {
        this.filter = filter;
        this.plan = plan;
        this.tally = new Tally(plan);
        this.costs = costs;
        List<double[]> groups = totals.rounded();
        this.all = sumOfGroups(groups, -1);
        this.allButOne = IntStream.range(0, groups.size())
                .mapToObj(left -> sumOfGroups(groups, left))
                .toList();
    }

    String filter() {
        return filter;
    }

    /** One of the counters of {@link Tally}. */
    long count(int counter) {
        return (long) all[counter];
    }

    long failed() {
        return (long) Tally.failed(all);
    }

    boolean isScored() {
        return Tally.completed(all) > 0;
    }

    /** A count as a percentage of the runs, with its binomial standard error. */
    Figure percentage(long count) {
        double runs = all[Tally.RUNS];
        double share = (double) count / runs;
        return new Figure(100 * share, 100 * Math.sqrt(share * (1 - share) / runs));
    }

    /** The RMSE over the runs, averaged over time, as papers give it. */
    Figure rmse(int state) {
        return estimate(totals -> IntStream.range(0, plan.spans())
                        .mapToDouble(span -> rmse(totals, span, state) * (double) plan.ticksIn(span))
                        .sum()
                / (double) plan.ticks());
    }

    Figure finalRmse(int state) {
        return estimate(totals -> Math.sqrt(totals[tally.finalSquare(state)] / Tally.completed(totals)));
    }

    List<Double> rmseOverTime(int state) {
        return IntStream.range(0, plan.spans())
                .mapToObj(span -> rmse(all, span, state))
                .toList();
    }

    List<Double> neesOverTime() {
        return IntStream.range(0, plan.spans())
                .mapToObj(span -> all[tally.nees(span)] / all[tally.nees(span) + Tally.COUNT])
                .toList();
    }

    Statistic nees() {
        return statistic(IntStream.range(0, plan.spans()).map(tally::nees).toArray());
    }

    Statistic nis(int sensor) {
        return statistic(tally.nis(sensor));
    }

    /** Nanoseconds for one tick: a prediction and its updates. */
    Figure cost() {
        double[] batches = costs.stream().mapToDouble(cost -> cost).toArray();
        double mean = Arrays.stream(batches).average().orElse(Double.NaN);
        return new Figure(mean, Math.sqrt(MonteCarloRunner.scatter(batches) / (batches.length - 1) / batches.length));
    }

    /** Any smooth function of the sums, with the jackknife's standard error. */
    private Figure estimate(ToDoubleFunction<double[]> figure) {
        double[] values = allButOne.stream().mapToDouble(figure).toArray();
        double squares = MonteCarloRunner.scatter(values);
        return new Figure(figure.applyAsDouble(all), Math.sqrt(squares * (values.length - 1) / values.length));
    }

    private double[] sumOfGroups(List<double[]> groups, int leftOut) {
        double[] sum = new double[tally.size()];
        for (int g = 0; g < groups.size(); g++) {
            for (int i = 0; i < sum.length && g != leftOut; i++) {
                sum[i] += groups.get(g)[i];
            }
        }
        return sum;
    }

    private double rmse(double[] totals, int span, int state) {
        return Math.sqrt(totals[tally.square(span, state)] / (Tally.completed(totals) * (double) plan.ticksIn(span)));
    }

    private Statistic statistic(int... places) {
        double expected = sum(all, places, Tally.DEGREES) / sum(all, places, Tally.COUNT);
        return new Statistic(
                estimate(totals -> sum(totals, places, 0) / sum(totals, places, Tally.COUNT)),
                expected,
                Band.of(expected, Tally.completed(all)));
    }

    private static double sum(double[] totals, int[] places, int offset) {
        return IntStream.of(places).mapToDouble(place -> totals[place + offset]).sum();
    }
}
