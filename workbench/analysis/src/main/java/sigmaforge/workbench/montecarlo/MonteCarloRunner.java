package sigmaforge.workbench.montecarlo;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import sigmaforge.workbench.parallel.WorkerPool;

/** Shares numbered runs among threads. A run must depend only on its number, since any thread may get it. */
public final class MonteCarloRunner {
    /** The most that one run may add to a sum. Beyond it, the sum over many runs could overflow. */
    public static final double MAX_TERM = 1e250;

    /** Standard errors come from the scatter of this many groups of runs. Run r is in group r mod this. */
    public static final int GROUPS = 32;

    /**
     * The runs from one number up to another.
     *
     * @param isSequential whether each goes on from the one before, so that one thread must take them in order
     * @param newScorer makes what scores a run, with filters of its own, for each thread that takes part
     */
    public record Batch(long from, long to, boolean isSequential, Supplier<LongConsumer> newScorer) {}

    private MonteCarloRunner() {}

    /** Scores all the runs, and calls {@code progress} from any thread after each. */
    public static void run(WorkerPool pool, List<Batch> batches, Runnable progress) {
        List<Runnable> jobs = new ArrayList<>();
        for (Batch batch : batches) {
            AtomicLong next = new AtomicLong(batch.from());
            long threads = Math.min(batch.to() - batch.from(), batch.isSequential() ? 1 : pool.threads());
            for (int i = 0; i < threads; i++) {
                jobs.add(() -> {
                    LongConsumer scorer = batch.newScorer().get();
                    for (long run = next.getAndIncrement(); run < batch.to(); run = next.getAndIncrement()) {
                        scorer.accept(run);
                        progress.run();
                    }
                });
            }
        }
        pool.forEach(jobs.size(), (job, worker) -> jobs.get(job).run());
    }

    /** The sum of the squared deviations from the mean, from which each standard error is scaled. */
    public static double scatter(double[] values) {
        double mean = Arrays.stream(values).average().orElse(Double.NaN);
        return Arrays.stream(values).map(v -> (v - mean) * (v - mean)).sum();
    }
}
