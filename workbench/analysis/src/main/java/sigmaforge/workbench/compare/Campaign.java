package sigmaforge.workbench.compare;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sigmaforge.codegen.GeneratedFilter;
import sigmaforge.codegen.JavaSource;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.modeldsl.model.Component;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Scenario;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.runtime.Estimator;
import sigmaforge.targets.host.compile.Compilation;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.workbench.bound.CramerRao;
import sigmaforge.workbench.bound.NoBoundException;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.simulate.Simulation;
import sigmaforge.workbench.simulate.Truth;

/** Runs a scenario many times. Every filter sees the same rows, and run r depends only on the seed and r. */
public final class Campaign {
    /**
     * What to run.
     *
     * @param failAbove a run fails once the error in any state is larger than this, in the state's unit
     * @param bound whether to find the Cramér-Rao bound
     */
    public record Settings(long seed, long runs, double failAbove, boolean bound) {}

    /** A filter, in a package of its own, and what the results call it. */
    public record Entry(String label, GeneratedFilter filter) {}

    private final Truth truth;
    private final Plan plan;
    private final List<Component> components;
    private final Compilation compilation;
    private final List<CompiledFilter> filters;
    private @Nullable CramerRao cramerRao;
    private Bound bound = new Bound(List.of(), "");

    /** Compiles the filters, the truth and the bound's derivatives together. */
    public Campaign(Truth truth, List<Entry> entries, Settings settings) {
        if (truth.ticks() == 0) {
            throw new BadInputException("scenario " + truth.scenario().name() + " is shorter than one tick");
        }
        this.truth = truth;
        this.components = Component.of(truth.layout().model().stateVariables());
        this.plan = plan(truth, entries, settings, components);
        List<JavaSource> sources = new ArrayList<>(truth.sources());
        entries.forEach(entry -> sources.add(entry.filter().source()));
        try {
            if (settings.bound()) {
                cramerRao = new CramerRao(truth);
                sources.addAll(cramerRao.sources());
            }
        } catch (NoBoundException e) {
            bound = Bound.none(Objects.requireNonNull(e.getMessage()));
        }
        Compilation compiled = Compilation.of(sources);
        this.compilation = compiled;
        this.filters = entries.stream()
                .map(entry -> new CompiledFilter(entry.filter(), compiled))
                .toList();
    }

    /** Runs a shard's share, and calls {@code progress} from any thread after each run. */
    public Comparison run(Shard shard, int threads, Runnable progress) {
        List<Totals> totals = filters.stream()
                .map(filter -> new Totals(new Tally(plan).size()))
                .toList();
        AtomicLong next = new AtomicLong(shard.first(plan.runs()));
        long start = System.nanoTime();
        long runs = Math.max(1, shard.size(plan.runs()));
        CompletableFuture<?>[] workers = IntStream.range(0, (int) Math.min(threads, runs))
                .mapToObj(i -> CompletableFuture.runAsync(
                        () -> work(next, shard.end(plan.runs()), totals, progress), task -> new Thread(task).start()))
                .toArray(CompletableFuture<?>[]::new);
        CompletableFuture.allOf(workers).join();
        double nanosPerTick = (System.nanoTime() - start) / ((double) runs * (double) plan.ticks() * filters.size());
        // The bound is the same for all shards, so only the first finds it.
        Bound found = shard.number() == 1 ? findBound() : new Bound(List.of(), "");
        List<Estimator> instances =
                filters.stream().map(CompiledFilter::newInstance).toList();
        List<List<Double>> costs = Stopwatch.of(new Simulation(truth, compilation), plan.seed(), nanosPerTick)
                .time(instances);
        return new Comparison(plan, shard, totals, costs, found);
    }

    private void work(AtomicLong next, long end, List<Totals> totals, Runnable progress) {
        Simulation simulation = new Simulation(truth, compilation);
        List<RunScorer> trials = filters.stream()
                .map(filter -> new RunScorer(plan, truth.layout(), filter.newInstance()))
                .toList();
        for (long run = next.getAndIncrement(); run < end; run = next.getAndIncrement()) {
            simulation.restart(plan.seed(), run);
            trials.forEach(RunScorer::start);
            while (simulation.advance()) {
                Row row = simulation.row();
                boolean complete = simulation.tick() > 0 && !simulation.hasArrivals();
                for (RunScorer trial : trials) {
                    trial.apply(row);
                    if (complete) {
                        trial.score(simulation.tickRow(), simulation.tick());
                    }
                }
            }
            for (int i = 0; i < trials.size(); i++) {
                totals.get(i).add(run, trials.get(i).finish(simulation));
            }
            progress.run();
        }
    }

    private Bound findBound() {
        try {
            return cramerRao == null ? bound : Bound.of(cramerRao, plan, components, compilation);
        } catch (NoBoundException e) {
            return Bound.none(Objects.requireNonNull(e.getMessage()));
        }
    }

    private static Plan plan(Truth truth, List<Entry> entries, Settings settings, List<Component> components) {
        Model model = truth.layout().model();
        Scenario scenario = truth.scenario();
        StringBuilder essence = new StringBuilder(scenario.samplings().toString());
        truth.sources().forEach(source -> essence.append(source.text()));
        entries.forEach(entry -> essence.append(entry.filter().source().text()));
        return new Plan(
                model.name(),
                scenario.name(),
                UUID.nameUUIDFromBytes(essence.toString().getBytes(StandardCharsets.UTF_8))
                        .toString(),
                settings.seed(),
                settings.runs(),
                settings.failAbove(),
                scenario.loss().isPresent(),
                !scenario.truth().isEmpty(),
                truth.ticks(),
                scenario.tick(),
                entries.stream().map(Entry::label).toList(),
                components.stream().map(c -> new Plan.State(c.name(), c.unit())).toList(),
                model.sensors().stream().map(Sensor::name).toList());
    }
}
