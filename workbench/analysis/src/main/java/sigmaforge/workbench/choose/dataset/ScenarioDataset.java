package sigmaforge.workbench.choose.dataset;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.targets.host.compile.Compilation;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.simulate.Simulation;
import sigmaforge.workbench.simulate.Truth;

/** Runs of a scenario. The first are simulated once and held, and the rest again for each recipe. */
final class ScenarioDataset extends Dataset {
    private final Truth truth;
    private final long seed;
    private final int runs;
    private final long ticks;
    private final ThreadLocal<Simulation> simulations;
    private final Map<Integer, List<Row>> held = new ConcurrentHashMap<>();

    ScenarioDataset(Truth truth, long seed, int runs, Criterion criterion) {
        super(truth.layout(), criterion);
        if (truth.ticks() == 0) {
            throw new BadInputException("scenario " + truth.scenario().name() + " is shorter than one tick");
        }
        this.truth = truth;
        this.seed = seed;
        this.runs = runs;
        this.ticks = Math.min(truth.ticks(), mostRows(layout));
        Compilation compilation = Compilation.of(truth.sources());
        simulations = ThreadLocal.withInitial(() -> new Simulation(truth, compilation));
    }

    @Override
    public int replicates() {
        return runs;
    }

    @Override
    public List<Row> replicate(int number) {
        return number * ticks <= mostRows(layout) ? held.computeIfAbsent(number, this::simulated) : simulated(number);
    }

    /** A run whose truth overflows ends there, for all recipes alike. */
    private List<Row> simulated(int run) {
        Simulation simulation = simulations.get();
        simulation.restart(seed, run);
        List<Row> rows = new ArrayList<>();
        while (simulation.advance() && simulation.tick() <= ticks) {
            rows.add(simulation.row().copy());
        }
        if (run == 0 && rows.size() < 2) {
            throw new BadInputException("scenario " + truth.scenario().name() + " has no finite value after its start");
        }
        return rows;
    }

    @Override
    public boolean isContinuous() {
        return false;
    }

    @Override
    public String replicateName(boolean plural) {
        return plural ? "runs" : "run";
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
    public boolean isLost(double[] errors) {
        return judgesLoss() && simulations.get().isLost(errors);
    }
}
