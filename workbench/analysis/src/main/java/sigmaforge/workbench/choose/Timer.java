package sigmaforge.workbench.choose;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import sigmaforge.codegen.support.Progress;
import sigmaforge.workbench.choose.dataset.Dataset;
import sigmaforge.workbench.compare.Stopwatch;
import sigmaforge.workbench.rows.Row;

/** Measures what a step of each recipe costs, on the course's first rows and with nothing else running. */
final class Timer {
    private static final int MAX_ROWS = 2000;
    private static final int FEWEST_ROWS = 20;
    private static final double NANOS_PER_PASS = 2e6;
    private static final int MAX_TRIES = 8;

    /** A cost has settled once a whole try takes less than this share off it. */
    private static final double GAIN = 0.05;

    private final Dataset dataset;

    Timer(Dataset dataset) {
        this.dataset = dataset;
    }

    /** One try. Where the JIT has not finished with a filter, its cost comes out high. */
    void time(List<Candidate> candidates) {
        Map<Integer, List<Candidate>> byRows = new TreeMap<>();
        candidates.forEach(candidate -> byRows.computeIfAbsent(rows(candidate), rows -> new ArrayList<>())
                .add(candidate));
        byRows.forEach((rows, group) -> {
            List<List<Double>> batches = stopwatch(rows)
                    .time(group.stream().map(one -> one.filter.newInstance()).toList());
            for (int i = 0; i < group.size(); i++) {
                List<Double> sorted = batches.get(i).stream().sorted().toList();
                group.get(i).cost = Math.min(group.get(i).cost, sorted.get(sorted.size() / 2));
            }
        });
    }

    /** Tries until the costs stop falling. */
    void settle(List<Candidate> candidates, Progress progress) {
        try (Progress.Task task = progress.start("timing the leaders", MAX_TRIES)) {
            for (int tries = 0, calm = 0; tries < MAX_TRIES && calm < 2; tries++) {
                double[] before =
                        candidates.stream().mapToDouble(one -> one.cost).toArray();
                time(candidates);
                boolean fell = IntStream.range(0, before.length)
                        .anyMatch(i -> candidates.get(i).cost < (1 - GAIN) * before[i]);
                calm = fell ? 0 : calm + 1;
                task.step();
            }
        }
        candidates.forEach(candidate -> candidate.isSettled = true);
    }

    private static int rows(Candidate candidate) {
        int rows = MAX_ROWS;
        while (rows > FEWEST_ROWS && rows * candidate.generated.stepWork() > 10 * NANOS_PER_PASS) {
            rows /= 10;
        }
        return rows;
    }

    /** A step is a time at which there are rows: a prediction, and the readings that follow it. */
    private Stopwatch stopwatch(int wanted) {
        List<List<Row>> runs = new ArrayList<>();
        int taken = 0;
        for (int replicate = 0; replicate < dataset.replicates() && taken < wanted; replicate++) {
            if (replicate == 0 || !dataset.isContinuous()) {
                runs.add(new ArrayList<>());
            }
            List<Row> rows = dataset.replicate(replicate);
            rows = rows.subList(0, Math.min(rows.size(), wanted - taken));
            runs.get(runs.size() - 1).addAll(rows);
            taken += rows.size();
        }
        long steps = runs.stream()
                .mapToLong(run -> run.stream()
                        .mapToLong(Row::nanos)
                        .filter(time -> time > 0)
                        .distinct()
                        .count())
                .sum();
        return new Stopwatch(dataset.layout(), runs, steps > 0 ? steps : taken);
    }
}
