package sigmaforge.workbench.compare;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.List;
import sigmaforge.runtime.Estimator;
import sigmaforge.workbench.replay.Replay;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.rows.RowLayout;
import sigmaforge.workbench.simulate.Simulation;

/** Times filters on recorded rows, apart from the simulation and the scoring. */
public final class Stopwatch {
    private static final int ROWS = 2000;
    private static final long QUIET_NANOS = 200_000_000;
    private static final long LONGEST_WARM_UP_NANOS = 1_500_000_000;
    private static final int BATCHES = 10;
    private static final long BATCH_NANOS = 8_000_000;

    private final ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    private final RowLayout layout;
    private final List<List<Row>> runs;
    private final long ticks;

    /** Each of the runs starts from the prior, and together they have so many ticks. */
    public Stopwatch(RowLayout layout, List<List<Row>> runs, long ticks) {
        this.layout = layout;
        this.runs = runs;
        this.ticks = ticks;
    }

    /** Records rows from the campaign's first runs. Slow filters get fewer, by the time that a tick has taken. */
    static Stopwatch of(Simulation simulation, long seed, double nanosPerTick) {
        List<List<Row>> runs = new ArrayList<>();
        long ticks = 0;
        double wanted = Math.max(10, Math.min(ROWS, BATCH_NANOS / nanosPerTick));
        for (int recorded = 0; recorded < wanted; recorded++) {
            simulation.restart(seed, runs.size());
            List<Row> rows = new ArrayList<>();
            for (; recorded < wanted && simulation.advance(); recorded++) {
                rows.add(simulation.row().copy());
            }
            ticks += simulation.tick();
            runs.add(rows);
        }
        return new Stopwatch(simulation.layout(), runs, ticks);
    }

    /** For each filter, the nanoseconds of a tick in each batch. The filters take turns, so that drift hits all alike. */
    public List<List<Double>> time(List<Estimator> filters) {
        List<Replay> replays =
                filters.stream().map(filter -> new Replay(layout, filter)).toList();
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
        while (System.nanoTime() - lastBusy < QUIET_NANOS && System.nanoTime() - start < LONGEST_WARM_UP_NANOS) {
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
        return (now() - start) / (double) Math.max(1, passes * ticks);
    }

    /** The thread's own time leaves out what other processes take. */
    private long now() {
        return threads.isCurrentThreadCpuTimeSupported() ? threads.getCurrentThreadCpuTime() : System.nanoTime();
    }
}
