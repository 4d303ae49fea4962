package sigmaforge.workbench.parallel;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Shares jobs among so many threads, of which the caller's is one. It needs no closing, and a job may use a pool
 * itself. What a job throws reaches the caller unwrapped.
 */
public record WorkerPool(int threads) {
    /** Jobs are claimed in batches, about so many to a thread: few for cheap jobs, yet enough to even out the load. */
    private static final int BATCHES = 64;

    private static final Executor THREADS = Executors.newCachedThreadPool(work -> {
        Thread thread = new Thread(work, "worker");
        thread.setDaemon(true);
        return thread;
    });

    /** The work on one index. */
    public interface Job {
        /** No two jobs of one call run at once with the same {@code worker}, so it can select scratch memory. */
        void run(int index, int worker);
    }

    /** Work that is under way on another thread. */
    public static final class Task<T> {
        private final CompletableFuture<T> future;

        private Task(Supplier<T> work) {
            future = CompletableFuture.supplyAsync(work, THREADS);
        }

        /** Waits for the work, and returns its result or throws what it threw. */
        public T result() {
            try {
                return future.join();
            } catch (CompletionException e) {
                throw unchecked(e.getCause() == null ? e : e.getCause());
            }
        }

        /** Waits until the work has ended, however it does. */
        public void await() {
            future.handle((result, thrown) -> true).join();
        }
    }

    private record Failure(int index, Throwable thrown) {}

    public WorkerPool {
        if (threads < 1) {
            throw new IllegalArgumentException("a pool needs a thread, and was given " + threads);
        }
    }

    public static WorkerPool ofAllCores() {
        return new WorkerPool(Runtime.getRuntime().availableProcessors());
    }

    /** Starts work on a thread of its own, for a caller that orders its tasks, and limits their number, itself. */
    public static <T> Task<T> start(Supplier<T> work) {
        return new Task<>(work);
    }

    /**
     * Runs the job for each index below {@code count}, with workers from 0, the calling thread, to below {@link
     * #threads}. If jobs throw, it throws what the one with the lowest index did, as a plain loop would, once no job
     * is running.
     */
    public void forEach(int count, Job job) {
        AtomicLong next = new AtomicLong();
        List<Task<Optional<Failure>>> others = IntStream.range(1, Math.min(threads, count))
                .mapToObj(worker -> start(() -> work(next, count, job, worker)))
                .toList();
        Optional<Failure> first = work(next, count, job, 0);
        for (Task<Optional<Failure>> other : others) {
            first = Stream.concat(first.stream(), other.result().stream()).min(Comparator.comparingInt(Failure::index));
        }
        if (first.isPresent()) {
            throw unchecked(first.get().thrown());
        }
    }

    /** As {@link #forEach}, with the results in the order of their indices. */
    public <T> List<T> map(int count, IntFunction<T> job) {
        AtomicReferenceArray<T> results = new AtomicReferenceArray<>(count);
        forEach(count, (index, worker) -> results.set(index, job.apply(index)));
        return IntStream.range(0, count).mapToObj(results::get).toList();
    }

    private Optional<Failure> work(AtomicLong next, int count, Job job, int worker) {
        int batch = Math.max(1, count / threads / BATCHES);
        for (long from = next.getAndAdd(batch); from < count; from = next.getAndAdd(batch)) {
            for (int index = (int) from; index < Math.min(count, from + batch); index++) {
                try {
                    job.run(index, worker);
                } catch (RuntimeException | Error thrown) {
                    next.set(count);
                    return Optional.of(new Failure(index, thrown));
                }
            }
        }
        return Optional.empty();
    }

    private static RuntimeException unchecked(Throwable thrown) {
        if (thrown instanceof Error error) {
            throw error;
        }
        return thrown instanceof RuntimeException unchecked ? unchecked : new CompletionException(thrown);
    }
}
