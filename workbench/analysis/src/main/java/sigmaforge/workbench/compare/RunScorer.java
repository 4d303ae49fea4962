package sigmaforge.workbench.compare;

import java.util.Arrays;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.workbench.montecarlo.MonteCarloRunner;
import sigmaforge.workbench.replay.EstimateError;
import sigmaforge.workbench.replay.Replay;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.rows.RowLayout;
import sigmaforge.workbench.simulate.Simulation;

/** Scores one filter over one run at a time. */
final class RunScorer {

    private final Plan plan;
    private final Tally tally;
    private final Replay replay;
    private final EstimateError error;
    private final double[] sums;
    private final double[] lastErrors;
    private boolean failed;

    RunScorer(Plan plan, RowLayout layout, Estimator filter) {
        this.plan = plan;
        this.tally = new Tally(plan);
        this.replay = new Replay(layout, filter);
        this.error = new EstimateError(layout);
        this.sums = new double[tally.size()];
        this.lastErrors = new double[plan.states().size()];
    }

    void start() {
        replay.reset();
        Arrays.fill(sums, 0);
        failed = false;
    }

    /** Applies the simulation's row, and scores a tick once all that arrives by then has been applied. */
    void take(Simulation simulation) {
        if (!failed) {
            apply(simulation.row());
        }
        if (!failed && simulation.tick() > 0 && !simulation.hasArrivals()) {
            score(simulation.tickRow(), simulation.tick());
        }
    }

    private void apply(Row row) {
        replay.apply(row);
        if (replay.prediction() != Status.OK) {
            fail(Tally.STEP_FAILED);
        }
        for (int sensor = 0; sensor < plan.sensors().size() && !failed; sensor++) {
            switch (replay.reading(sensor)) {
                case NO_READING, SKIPPED -> {}
                case OK ->
                    Tally.addStatistic(sums, tally.nis(sensor), replay.nis(sensor), row.degreesOfFreedom(sensor));
                case REJECTED, TOO_LATE -> sums[Tally.REFUSED]++;
                default -> fail(Tally.STEP_FAILED);
            }
        }
    }

    private void score(Row truth, long tick) {
        error.measure(replay.filter(), truth);
        int span = plan.spanOf(tick);
        Tally.addStatistic(sums, tally.nees(span), error.nees(), error.degreesOfFreedom());
        for (int i = 0; i < lastErrors.length; i++) {
            double difference = error.error(i);
            if (!(Math.abs(difference) <= plan.failAbove())) {
                fail(Tally.ERROR_FAILED);
                return;
            }
            sums[tally.square(span, i)] += difference * difference;
            sums[tally.finalSquare(i)] = difference * difference;
            lastErrors[i] = difference * error.components().get(i).scale();
        }
    }

    /** The run's sums, which hold until the next {@link #start}. Of a failed run, only the failure is counted. */
    double[] finish(Simulation simulation) {
        if (!failed && !simulation.finite()) {
            fail(Tally.TRUTH_FAILED);
        }
        for (int i = 0; i < sums.length && !failed; i++) {
            if (!(sums[i] < MonteCarloRunner.MAX_TERM)) {
                fail(Tally.ERROR_FAILED);
            }
        }
        sums[Tally.RUNS] = 1;
        sums[Tally.LOST] = !failed && simulation.isLost(lastErrors) ? 1 : 0;
        sums[Tally.RISK_SKIPS] = (double) replay.filter().riskSkips();
        return sums;
    }

    private void fail(int cause) {
        failed = true;
        Arrays.fill(sums, 0);
        sums[cause] = 1;
    }
}
