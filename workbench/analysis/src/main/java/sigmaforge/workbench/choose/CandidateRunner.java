package sigmaforge.workbench.choose;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sigmaforge.codegen.support.Progress;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.workbench.choose.dataset.Dataset;
import sigmaforge.workbench.montecarlo.FilterTimer;
import sigmaforge.workbench.montecarlo.MonteCarloRunner;
import sigmaforge.workbench.parallel.WorkerPool;

/** Compiles candidates, runs their replicates and times them, as a {@link Selection} asks. */
final class CandidateRunner {
    private static final int FILTERS_PER_COMPILATION = 6;
    private static final int MAX_TIMINGS = 8;

    /** A cost has settled once two timings in a row take less than this share off it. */
    private static final double SETTLED = 0.05;

    private final Dataset dataset;
    private final Optional<PredictiveLikelihood> likelihood;
    private final WorkerPool pool;
    private final Progress progress;

    CandidateRunner(Dataset dataset, WorkerPool pool, Progress progress) {
        this.dataset = dataset;
        this.pool = pool;
        this.progress = progress;
        likelihood = dataset.criterion() == Dataset.Criterion.ERROR
                ? Optional.empty()
                : Optional.of(new PredictiveLikelihood(dataset.layout()));
    }

    List<Candidate> compiled(List<GeneratedRecipe> recipes) {
        int size = recipes.size();
        if (size == 0) {
            return List.of();
        }
        int parts = Math.min(size, Math.max(pool.threads(), size / FILTERS_PER_COMPILATION));
        List<CompiledFilter> filters = new ArrayList<>();
        try (Progress.Task task = progress.start("compiling", parts)) {
            pool.map(parts, part -> {
                        List<GeneratedRecipe> own = recipes.subList(part * size / parts, (part + 1) * size / parts);
                        List<CompiledFilter> compiled = CompiledFilter.all(
                                own.stream().map(GeneratedRecipe::filter).toList());
                        task.step();
                        return compiled;
                    })
                    .forEach(filters::addAll);
        }
        return IntStream.range(0, size)
                .mapToObj(i -> new Candidate(recipes.get(i), filters.get(i)))
                .toList();
    }

    /** Runs each candidate on until it has so many replicates. */
    void run(String title, Map<Candidate, Integer> targets) {
        Map<Candidate, ReplicateScore[]> added = new LinkedHashMap<>();
        List<MonteCarloRunner.Batch> batches = new ArrayList<>();
        targets.forEach((candidate, target) -> {
            int from = candidate.replicates();
            ReplicateScore[] scores = new ReplicateScore[target - from];
            added.put(candidate, scores);
            batches.add(new MonteCarloRunner.Batch(from, target, dataset.isContinuous(), () -> {
                ReplicateScorer scorer = scorer(candidate);
                return replicate -> scores[(int) replicate - from] = scorer.run((int) replicate);
            }));
        });
        int count = added.values().stream().mapToInt(scores -> scores.length).sum();
        if (count > 0) {
            try (Progress.Task task = progress.start(title, count)) {
                MonteCarloRunner.run(pool, batches, task::step);
            }
        }
        added.forEach((candidate, scores) -> candidate.scores.addAll(Arrays.asList(scores)));
    }

    private ReplicateScorer scorer(Candidate candidate) {
        ReplicateScorer scorer = candidate.scorer == null
                ? new ReplicateScorer(dataset, candidate.filter.newInstance(), likelihood)
                : candidate.scorer;
        candidate.scorer = dataset.isContinuous() ? scorer : null;
        return scorer;
    }

    /** Times each once. Where the JIT has not finished with a filter, its cost comes out high. */
    void time(List<Candidate> candidates) {
        try (Progress.Task task = progress.start("timing", 1)) {
            lowerCosts(candidates);
            task.step();
        }
    }

    void timeUntilSettled(List<Candidate> candidates) {
        try (Progress.Task task = progress.start("timing the leaders", MAX_TIMINGS)) {
            for (int timings = 0, steady = 0; timings < MAX_TIMINGS && steady < 2; timings++) {
                steady = lowerCosts(candidates) ? 0 : steady + 1;
                task.step();
            }
        }
        candidates.forEach(candidate -> candidate.isSettled = true);
    }

    /** Lowers each cost to the median of a new timing, and says whether any fell by more than {@link #SETTLED}. */
    private boolean lowerCosts(List<Candidate> candidates) {
        Map<Integer, List<Candidate>> byRows = candidates.stream()
                .collect(Collectors.groupingBy(
                        one -> FilterTimer.rowsFor(one.stepWork()), TreeMap::new, Collectors.toList()));
        // The stretches of a log are all cut from the same rows, which are one run.
        int runs = dataset.isContinuous() ? 1 : dataset.replicates();
        boolean fell = false;
        for (Map.Entry<Integer, List<Candidate>> group : byRows.entrySet()) {
            FilterTimer timer = new FilterTimer(
                    dataset.layout(), runs, run -> dataset.replicate((int) run).rows(), group.getKey());
            List<List<Double>> batches =
                    timer.time(group.getValue().stream().map(one -> one.filter).toList());
            for (int i = 0; i < batches.size(); i++) {
                Candidate one = group.getValue().get(i);
                List<Double> sorted = batches.get(i).stream().sorted().toList();
                double median = sorted.get(sorted.size() / 2);
                fell |= median < (1 - SETTLED) * one.cost;
                one.cost = Math.min(one.cost, median);
            }
        }
        return fell;
    }
}
