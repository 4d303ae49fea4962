package sigmaforge.workbench.smooth.particle;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Threads that share out a range of indices, each with functions of its own. */
final class WorkerPool implements AutoCloseable {
    /** The work on one index. */
    interface Job {
        void run(int index, LoadedFunctions functions);
    }

    private final List<LoadedFunctions> functions;
    private final ExecutorService pool = Executors.newCachedThreadPool();

    WorkerPool(int threads, Supplier<LoadedFunctions> load) {
        functions = Stream.generate(load).limit(threads).toList();
    }

    /** Those of the calling thread. */
    LoadedFunctions own() {
        return functions.get(0);
    }

    void each(int count, Job job) {
        int threads = Math.min(count, functions.size());
        IntConsumer share = thread -> {
            for (int i = (int) ((long) thread * count / threads); i < (thread + 1L) * count / threads; i++) {
                job.run(i, functions.get(thread));
            }
        };
        List<CompletableFuture<Void>> others = IntStream.range(1, threads)
                .mapToObj(thread -> CompletableFuture.runAsync(() -> share.accept(thread), pool))
                .toList();
        share.accept(0);
        others.forEach(CompletableFuture::join);
    }

    @Override
    public void close() {
        pool.shutdownNow();
    }
}
