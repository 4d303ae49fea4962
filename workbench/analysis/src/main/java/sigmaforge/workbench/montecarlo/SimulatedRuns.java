package sigmaforge.workbench.montecarlo;

import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.targets.host.compile.Compilation;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.rows.StoredRows;
import sigmaforge.workbench.simulate.Simulation;
import sigmaforge.workbench.simulate.Truth;

/** The runs of a scenario under one seed. Safe for concurrent use: each thread has a simulation of its own. */
public final class SimulatedRuns {
    private final ThreadLocal<Simulation> simulations;
    private final long seed;

    /** From a compilation that includes the truth's sources. */
    public SimulatedRuns(Truth truth, Compilation compilation, long seed) {
        if (truth.ticks() == 0) {
            throw new BadInputException("scenario " + truth.scenario().name() + " is shorter than one tick");
        }
        this.simulations = ThreadLocal.withInitial(() -> new Simulation(truth, compilation));
        this.seed = seed;
    }

    /** This thread's simulation at the start of a run. It holds until the thread's next call. */
    public Simulation start(long run) {
        Simulation simulation = simulations.get();
        simulation.restart(seed, run);
        return simulation;
    }

    /** The rows of a run up to a tick, or up to where its truth overflows. */
    public StoredRows rows(long run, long lastTick) {
        Simulation simulation = start(run);
        StoredRows rows = new StoredRows(simulation.layout());
        while (simulation.advance() && simulation.tick() <= lastTick) {
            rows.add(simulation.row());
        }
        return rows;
    }

    /** Whether the scenario counts a stored run as lost that ends with this truth and these errors, in SI. */
    public boolean isLost(Row truth, double[] errors) {
        return simulations.get().isLost(truth, errors);
    }
}
