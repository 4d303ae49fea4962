package sigmaforge.workbench.choose.dataset;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.targets.host.compile.Compilation;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.workbench.choose.dataset.Dataset.Criterion;
import sigmaforge.workbench.choose.dataset.Dataset.Replicate;
import sigmaforge.workbench.montecarlo.SimulatedRuns;
import sigmaforge.workbench.rows.StoredRows;
import sigmaforge.workbench.simulate.Truth;

/** Runs of a scenario. The first are simulated once and held, and the rest again for each recipe. */
public final class ScenarioDataset {
    private final Truth truth;
    private final long ticks;
    private final SimulatedRuns runs;
    private final Map<Integer, Replicate> held = new ConcurrentHashMap<>();

    private ScenarioDataset(Truth truth, long seed) {
        this.truth = truth;
        this.ticks = Math.min(truth.ticks(), Dataset.maxRows(truth.layout()));
        this.runs = new SimulatedRuns(truth, Compilation.of(truth.sources()), seed);
    }

    /** At most so many runs. They are those that {@code compare} makes with the same seed. */
    public static Dataset of(Truth truth, long seed, int count, Criterion criterion) {
        ScenarioDataset scenario = new ScenarioDataset(truth, seed);
        boolean judgesLoss = criterion == Criterion.ERROR && truth.loss().isPresent();
        String cut = "each run ends after " + Numbers.count(scenario.ticks) + " of its " + Numbers.count(truth.ticks())
                + " ticks, which is as many as choose holds";
        return new Dataset(
                truth.layout(),
                criterion,
                count,
                scenario::replicate,
                false,
                judgesLoss ? Optional.of(scenario.runs::isLost) : Optional.empty(),
                "scenario " + truth.scenario().name() + " of " + Numbers.count(scenario.ticks, "tick") + ", seed "
                        + seed,
                scenario.ticks == truth.ticks() ? List.of() : List.of(cut));
    }

    private Replicate replicate(int run) {
        return run * ticks <= Dataset.maxRows(truth.layout())
                ? held.computeIfAbsent(run, this::simulate)
                : simulate(run);
    }

    /** A run whose truth overflows ends there, for all recipes alike. */
    private Replicate simulate(int run) {
        StoredRows rows = runs.rows(run, ticks);
        if (run == 0 && rows.size() < 2) {
            throw new BadInputException("scenario " + truth.scenario().name() + " has no finite value after its start");
        }
        return new Replicate(rows, 0, rows.size());
    }
}
