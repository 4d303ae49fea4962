package sigmaforge.workbench.compare;

import java.util.Arrays;
import java.util.List;
import sigmaforge.workbench.montecarlo.MonteCarloRunner;

/** One filter's sums over many runs. They are kept for each group of runs, from which come standard errors. */
final class Totals {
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

    /** The sums of each group that has runs, as doubles. */
    List<double[]> rounded() {
        return Arrays.stream(groups)
                .map(group -> Arrays.stream(group).mapToDouble(ExactSum::value).toArray())
                .filter(group -> group[Tally.RUNS] > 0)
                .toList();
    }
}
