package sigmaforge.workbench.montecarlo;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.workbench.replay.Replay;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.rows.RowLayout;
import sigmaforge.workbench.rows.StoredRows;

/**
 * Times filters on rows that are in memory, apart from simulating, reading and scoring. A step is a time at which there
 * are rows: a prediction, and the readings that follow it.
 */
public final class FilterTimer {
    private static final int MAX_ROWS = 2000;
    private static final int MIN_ROWS = 20;
    private static final double MAX_PASS_NANOS = 20e6;
    private static final long QUIET_NANOS = 200_000_000;
    private static final long MAX_WARM_UP_NANOS = 1_500_000_000;
    private static final int BATCHES = 10;
    private static final long BATCH_NANOS = 8_000_000;

    private final ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    private final RowLayout layout;
    private final List<List<Row>> runs = new ArrayList<>();
    private final long steps;

    /** Takes so many rows from the first of these runs, each of which starts from the prior. */
    public FilterTimer(RowLayout layout, long count, LongFunction<StoredRows> run, int rows) {
        this.layout = layout;
        int taken = 0;
        for (long number = 0; number < Math.min(count, rows) && taken < rows; number++) {
            StoredRows stored = run.apply(number);
            List<Row> own = new ArrayList<>();
            for (; own.size() < stored.size() && taken < rows; taken++) {
                Row row = new Row(layout);
                stored.fill(row, own.size());
                own.add(row);
            }
            runs.add(own);
        }
        long times = runs.stream()
                .flatMap(own -> own.stream().map(Row::nanos).distinct())
                .filter(nanos -> nanos > 0)
                .count();
        steps = times > 0 ? times : Math.max(1, taken);
    }

    /** How many rows to time on, for a filter whose step is guessed to take so long. Slow filters get fewer. */
    public static int rowsFor(double nanosPerStep) {
        int rows = MAX_ROWS;
        while (rows > MIN_ROWS && rows * nanosPerStep > MAX_PASS_NANOS) {
            rows /= 10;
        }
        return rows;
    }

    /** For each filter, the nanoseconds of a step in each batch. The filters take turns, so that drift hits all alike. */
    public List<List<Double>> time(List<CompiledFilter> filters) {
        List<Replay> replays = filters.stream()
                .map(filter -> new Replay(layout, filter.newInstance()))
                .toList();
        List<List<Double>> batches = new ArrayList<>();
        filters.forEach(filter -> batches.add(new ArrayList<>()));
        warmUp(replays);
        for (int batch = 0; batch < BATCHES; batch++) {
            for (int i = 0; i < replays.size(); i++) {
                batches.get(i).add(batch(replays.get(i)));
            }
        }
        return batches;
    }

    /** Runs the filters until the JIT has had nothing to do for a while. */
    private void warmUp(List<Replay> replays) {
        CompilationMXBean jit = ManagementFactory.getCompilationMXBean();
        boolean watched = jit != null && jit.isCompilationTimeMonitoringSupported();
        long start = System.nanoTime();
        long lastBusy = start;
        long spent = 0;
        while (System.nanoTime() - lastBusy < QUIET_NANOS && System.nanoTime() - start < MAX_WARM_UP_NANOS) {
            replays.forEach(this::batch);
            if (watched && jit.getTotalCompilationTime() != spent) {
                spent = jit.getTotalCompilationTime();
                lastBusy = System.nanoTime();
            }
        }
    }

    private double batch(Replay replay) {
        long deadline = System.nanoTime() + BATCH_NANOS;
        long start = now();
        long passes = 0;
        do {
            for (List<Row> rows : runs) {
                replay.reset();
                rows.forEach(replay::apply);
            }
            passes++;
        } while (System.nanoTime() < deadline);
        return (now() - start) / (double) (passes * steps);
    }

    /** The thread's own time leaves out what other processes take. */
    private long now() {
        return threads.isCurrentThreadCpuTimeSupported() ? threads.getCurrentThreadCpuTime() : System.nanoTime();
    }
}
