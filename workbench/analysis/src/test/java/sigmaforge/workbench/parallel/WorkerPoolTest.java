package sigmaforge.workbench.parallel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class WorkerPoolTest {
    @Property(tries = 50, seed = "1")
    void everyIndexRunsOnceAndAWorkerNeedsNoLock(
            @ForAll @IntRange(min = 1, max = 5) int threads, @ForAll @IntRange(max = 3000) int count) {
        int[] runs = new int[count];
        long[] sums = new long[threads];
        new WorkerPool(threads).forEach(count, (index, worker) -> {
            runs[index]++;
            sums[worker] += index;
        });
        assertThat(IntStream.of(runs).filter(times -> times == 1).count()).isEqualTo(count);
        assertThat(LongStream.of(sums).sum()).isEqualTo(count * (count - 1L) / 2);
    }

    @Property(tries = 50, seed = "2")
    void theFailureIsTheOneThatALoopWouldMeet(
            @ForAll @IntRange(min = 1, max = 5) int threads, @ForAll @IntRange(max = 999) int firstBad) {
        assertThatThrownBy(() -> new WorkerPool(threads).forEach(1000, (index, worker) -> {
                    if (index >= firstBad) {
                        throw new IllegalStateException("job " + index);
                    }
                }))
                .isExactlyInstanceOf(IllegalStateException.class)
                .hasMessage("job " + firstBad);
    }

    @Test
    void jobsRunAtOnceAndTheirResultsKeepTheirOrder() {
        CompletableFuture<String> fromSecond = new CompletableFuture<String>().orTimeout(1, TimeUnit.MINUTES);
        assertThat(new WorkerPool(2).map(2, i -> i == 0 ? fromSecond.join() : "" + fromSecond.complete("first")))
                .containsExactly("first", "true");
    }

    @Test
    void aTaskThrowsWhatItsWorkThrew() {
        WorkerPool.Task<String> task = WorkerPool.start(() -> {
            throw new OutOfMemoryError("full");
        });
        task.await();
        assertThatThrownBy(task::result).isExactlyInstanceOf(OutOfMemoryError.class);
    }
}
