package sigmaforge.workbench.choose;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import sigmaforge.codegen.support.Progress;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.workbench.choose.dataset.Dataset;

/** Compiles recipes and runs their laps, on all cores. */
final class Track implements AutoCloseable {
    private final Dataset dataset;
    private final Optional<Judge> judge;
    private final int threads;
    private final ExecutorService pool;
    private final Progress progress;

    Track(Dataset dataset, int threads, Progress progress) {
        this.dataset = dataset;
        this.threads = threads;
        this.progress = progress;
        judge = dataset.criterion() == Dataset.Criterion.ERROR
                ? Optional.empty()
                : Optional.of(new Judge(dataset.layout()));
        pool = Executors.newFixedThreadPool(threads);
    }

    List<Candidate> compiled(List<GeneratedRecipe> candidates) {
        List<Supplier<List<Candidate>>> batches = new ArrayList<>();
        for (int[] range : ranges(0, candidates.size(), Math.max(threads, candidates.size() / 6))) {
            List<GeneratedRecipe> batch = candidates.subList(range[0], range[1]);
            batches.add(() -> {
                List<CompiledFilter> filters = CompiledFilter.all(
                        batch.stream().map(GeneratedRecipe::generated).toList());
                return IntStream.range(0, batch.size())
                        .mapToObj(i -> new Candidate(batch.get(i), filters.get(i)))
                        .toList();
            });
        }
        return all("compiling", batches).stream().flatMap(List::stream).toList();
    }

    /** Takes each entrant on until it has so many laps. */
    void run(String title, Map<Candidate, Integer> targets) {
        List<Candidate> owners = new ArrayList<>();
        List<Supplier<List<Marks>>> tasks = new ArrayList<>();
        targets.forEach((candidate, target) -> {
            for (int[] range : ranges(candidate.replicates(), target, dataset.isContinuous() ? 1 : threads)) {
                owners.add(candidate);
                tasks.add(() -> {
                    Runner runner = runner(candidate);
                    return IntStream.range(range[0], range[1])
                            .mapToObj(runner::run)
                            .toList();
                });
            }
        });
        List<List<Marks>> marks = all(title, tasks);
        for (int i = 0; i < marks.size(); i++) {
            owners.get(i).marks.addAll(marks.get(i));
        }
    }

    private Runner runner(Candidate candidate) {
        Runner runner = candidate.runner == null
                ? new Runner(dataset, candidate.filter.newInstance(), judge)
                : candidate.runner;
        candidate.runner = dataset.isContinuous() ? runner : null;
        return runner;
    }

    /** At most so many ranges of nearly equal length, none of them empty. */
    private static List<int[]> ranges(int from, int to, int most) {
        long size = Math.max(0, to - from);
        int count = (int) Math.min(most, size);
        return IntStream.range(0, count)
                .mapToObj(i -> new int[] {from + (int) (i * size / count), from + (int) ((i + 1) * size / count)})
                .toList();
    }

    private <T> List<T> all(String title, List<Supplier<T>> tasks) {
        if (tasks.isEmpty()) {
            return List.of();
        }
        try (Progress.Task bar = progress.start(title, tasks.size())) {
            List<CompletableFuture<T>> results = tasks.stream()
                    .map(task -> CompletableFuture.supplyAsync(task, pool).whenComplete((result, fault) -> bar.step()))
                    .toList();
            return results.stream().map(CompletableFuture::join).toList();
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException fault ? fault : e;
        }
    }

    @Override
    public void close() {
        pool.shutdownNow();
    }
}
