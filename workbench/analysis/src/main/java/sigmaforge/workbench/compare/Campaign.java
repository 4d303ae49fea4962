package sigmaforge.workbench.compare;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import sigmaforge.codegen.GeneratedFilter;
import sigmaforge.codegen.JavaSource;
import sigmaforge.modeldsl.model.Component;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Scenario;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.targets.host.compile.Compilation;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.workbench.bound.CramerRao;
import sigmaforge.workbench.bound.NoBoundException;
import sigmaforge.workbench.montecarlo.FilterTimer;
import sigmaforge.workbench.montecarlo.MonteCarloRunner;
import sigmaforge.workbench.montecarlo.SimulatedRuns;
import sigmaforge.workbench.parallel.WorkerPool;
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
    public record LabelledFilter(String label, GeneratedFilter filter) {}

    private final Truth truth;
    private final Plan plan;
    private final List<Component> components;
    private final Compilation compilation;
    private final SimulatedRuns runs;
    private final List<CompiledFilter> filters;
    private @Nullable CramerRao cramerRao;
    private Bound bound = Bound.NOT_SOUGHT;

    /** Compiles the filters, the truth and the bound's derivatives together. */
    public Campaign(Truth truth, List<LabelledFilter> entries, Settings settings) {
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
            bound = Bound.none(e);
        }
        this.compilation = Compilation.of(sources);
        this.runs = new SimulatedRuns(truth, compilation, settings.seed());
        this.filters = entries.stream()
                .map(entry -> new CompiledFilter(entry.filter(), compilation))
                .toList();
    }

    /** Runs a shard's share, and calls {@code progress} from any thread after each run. */
    public Comparison run(Shard shard, WorkerPool pool, Runnable progress) {
        List<Totals> totals = Totals.of(plan);
        MonteCarloRunner.Batch batch = new MonteCarloRunner.Batch(
                shard.first(plan.runs()), shard.end(plan.runs()), false, () -> newScorer(totals));
        long start = System.nanoTime();
        MonteCarloRunner.run(pool, List.of(batch), progress);
        double steps = (double) shard.size(plan.runs()) * (double) plan.ticks() * filters.size();
        int rows = FilterTimer.rowsFor((System.nanoTime() - start) / steps);

        // The bound is the same for all shards, so only the first finds it.
        Bound found = shard.number() == 1 ? findBound() : Bound.NOT_SOUGHT;
        FilterTimer timer = new FilterTimer(truth.layout(), Long.MAX_VALUE, run -> runs.rows(run, rows), rows);
        return new Comparison(plan, shard, totals, timer.time(filters), found);
    }

    /** The filters take each row as it is simulated, so a run of any length needs constant memory. */
    private LongConsumer newScorer(List<Totals> totals) {
        List<RunScorer> scorers = filters.stream()
                .map(filter -> new RunScorer(plan, truth.layout(), filter.newInstance()))
                .toList();
        return run -> {
            Simulation simulation = runs.start(run);
            scorers.forEach(RunScorer::start);
            while (simulation.advance()) {
                for (RunScorer scorer : scorers) {
                    scorer.take(simulation);
                }
            }
            for (int i = 0; i < scorers.size(); i++) {
                totals.get(i).add(run, scorers.get(i).finish(simulation));
            }
        };
    }

    private Bound findBound() {
        try {
            return cramerRao == null ? bound : Bound.of(cramerRao, plan, components, compilation);
        } catch (NoBoundException e) {
            return Bound.none(e);
        }
    }

    private static Plan plan(Truth truth, List<LabelledFilter> entries, Settings settings, List<Component> components) {
        Model model = truth.layout().model();
        Scenario scenario = truth.scenario();
        StringBuilder digested = new StringBuilder(scenario.samplings().toString());
        truth.sources().forEach(source -> digested.append(source.text()));
        entries.forEach(entry -> digested.append(entry.filter().source().text()));
        return new Plan(
                model.name(),
                scenario.name(),
                UUID.nameUUIDFromBytes(digested.toString().getBytes(StandardCharsets.UTF_8))
                        .toString(),
                settings.seed(),
                settings.runs(),
                settings.failAbove(),
                scenario.loss().isPresent(),
                !scenario.truth().isEmpty(),
                truth.ticks(),
                scenario.tick(),
                entries.stream().map(LabelledFilter::label).toList(),
                components.stream().map(c -> new Plan.State(c.name(), c.unit())).toList(),
                model.sensors().stream().map(Sensor::name).toList());
    }
}
