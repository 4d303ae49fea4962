package sigmaforge.workbench.montecarlo;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import sigmaforge.workbench.parallel.WorkerPool;

class MonteCarloTest {
    @Property(tries = 50, seed = "1")
    void everyRunIsScoredOnceAndSequentialOnesInOrderByOneScorer(
            @ForAll @IntRange(min = 1, max = 5) int threads,
            @ForAll @LongRange(max = 1_000_000_000_000L) long from,
            @ForAll @IntRange(min = 1, max = 200) int count) {
        Queue<Long> independent = new ConcurrentLinkedQueue<>();
        Queue<List<Long>> sequential = new ConcurrentLinkedQueue<>();
        AtomicInteger progress = new AtomicInteger();

        MonteCarloRunner.run(
                new WorkerPool(threads),
                List.of(
                        new MonteCarloRunner.Batch(from, from + count, false, () -> independent::add),
                        new MonteCarloRunner.Batch(from, from, false, () -> independent::add),
                        new MonteCarloRunner.Batch(from, from + count, true, () -> {
                            List<Long> own = new ArrayList<>();
                            sequential.add(own);
                            return own::add;
                        })),
                progress::incrementAndGet);

        List<Long> runs = LongStream.range(from, from + count).boxed().toList();
        assertThat(independent.stream().sorted().toList()).isEqualTo(runs);
        assertThat(sequential).containsExactly(runs);
        assertThat(progress).hasValue(2 * count);
    }
}
