package sigmaforge.workbench.compare;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import sigmaforge.workbench.montecarlo.MonteCarloRunner;

/** One filter's sums over many runs. They are kept for each group of runs, from which come standard errors. */
final class Totals {

    /** A figure and its standard error; NaN where there is none. */
    record Figure(double value, double error) {}

    private final ExactSum[][] groups;

    /** Empty totals for each filter. */
    static List<Totals> of(Plan plan) {
        int size = new Tally(plan).size();
        return plan.filters().stream().map(filter -> new Totals(size)).toList();
    }

    private Totals(int size) {
        groups = new ExactSum[MonteCarloRunner.GROUPS][size];
        for (ExactSum[] group : groups) {
            Arrays.setAll(group, i -> new ExactSum());
        }
    }

    /** Safe for concurrent use. */
    void add(long run, double[] sums) {
        ExactSum[] group = groups[(int) (run % MonteCarloRunner.GROUPS)];
        synchronized (group) {
            for (int i = 0; i < sums.length; i++) {
                group[i].add(sums[i]);
            }
        }
    }

    /** The exact parts of each sum, group after group. */
    List<double[]> parts() {
        return Arrays.stream(groups)
                .flatMap(Arrays::stream)
                .map(ExactSum::parts)
                .toList();
    }

    /** Adds the {@link #parts} of other totals. */
    void addParts(List<double[]> parts) {
        int size = groups[0].length;
        for (int i = 0; i < parts.size(); i++) {
            for (double part : parts.get(i)) {
                groups[i / size][i % size].add(part);
            }
        }
    }

    Sums rounded() {
        List<double[]> values = Arrays.stream(groups)
                .map(group -> Arrays.stream(group).mapToDouble(ExactSum::value).toArray())
                .filter(group -> group[Tally.RUNS] > 0)
                .toList();
        return new Sums(values, groups[0].length);
    }

    /** The totals as doubles: of all runs, and of all but each group. */
    static final class Sums {
        private final double[] all;
        private final List<double[]> allButOne;

        private Sums(List<double[]> groups, int size) {
            all = sum(groups, -1, size);
            allButOne = IntStream.range(0, groups.size())
                    .mapToObj(left -> sum(groups, left, size))
                    .toList();
        }

        double[] all() {
            return all;
        }

        /** Any smooth function of the sums, with the jackknife's standard error. */
        Figure estimate(ToDoubleFunction<double[]> figure) {
            double[] values = allButOne.stream().mapToDouble(figure).toArray();
            double squares = MonteCarloRunner.scatter(values);
            return new Figure(figure.applyAsDouble(all), Math.sqrt(squares * (values.length - 1) / values.length));
        }

        private static double[] sum(List<double[]> groups, int leftOut, int size) {
            double[] sum = new double[size];
            for (int g = 0; g < groups.size(); g++) {
                for (int i = 0; i < size && g != leftOut; i++) {
                    sum[i] += groups.get(g)[i];
                }
            }
            return sum;
        }
    }
}
