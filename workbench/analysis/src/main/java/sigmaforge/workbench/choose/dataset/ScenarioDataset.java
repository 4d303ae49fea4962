package sigmaforge.workbench.choose.dataset;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.targets.host.compile.Compilation;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.workbench.montecarlo.SimulatedRuns;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.rows.StoredRows;
import sigmaforge.workbench.simulate.Truth;

/** Runs of a scenario. The first are simulated once and held, and the rest again for each recipe. */
final class ScenarioDataset extends Dataset {
    private final Truth truth;
    private final long seed;
    private final int runs;
    private final long ticks;
    private final SimulatedRuns simulated;
    private final Map<Integer, Replicate> held = new ConcurrentHashMap<>();

    ScenarioDataset(Truth truth, long seed, int runs, Criterion criterion) {
        super(truth.layout(), criterion);
        this.truth = truth;
        this.seed = seed;
        this.runs = runs;
        this.ticks = Math.min(truth.ticks(), maxRows(layout));
        this.simulated = new SimulatedRuns(truth, Compilation.of(truth.sources()), seed);
    }

    @Override
    public int replicates() {
        return runs;
    }

    @Override
    public Replicate replicate(int number) {
        return number * ticks <= maxRows(layout) ? held.computeIfAbsent(number, this::simulate) : simulate(number);
    }

    /** A run whose truth overflows ends there, for all recipes alike. */
    private Replicate simulate(int run) {
        StoredRows rows = simulated.rows(run, ticks);
        if (run == 0 && rows.size() < 2) {
            throw new BadInputException("scenario " + truth.scenario().name() + " has no finite value after its start");
        }
        return new Replicate(rows, 0, rows.size());
    }

    @Override
    public boolean isContinuous() {
        return false;
    }

    @Override
    public String description() {
        return "scenario " + truth.scenario().name() + " of " + Numbers.count(ticks, "tick") + ", seed " + seed;
    }

    @Override
    public List<String> warnings() {
        return ticks == truth.ticks()
                ? List.of()
                : List.of("each run ends after " + Numbers.count(ticks) + " of its " + Numbers.count(truth.ticks())
                        + " ticks, which is as many as choose holds");
    }

    @Override
    public boolean judgesLoss() {
        return criterion == Criterion.ERROR && truth.loss().isPresent();
    }

    @Override
    public boolean isLost(Row last, double[] errors) {
        return simulated.isLost(last, errors);
    }
}
