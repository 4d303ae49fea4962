package sigmaforge.runtime.filter;

import java.util.ArrayList;
import java.util.List;
import sigmaforge.runtime.Status;

/**
 * A filter written by hand, whose routines are simple enough to follow. Its one state integrates its one input, and each
 * reading is added to it. It counts its steps and its readings in the auxiliary state.
 */
public final class Adder extends RewindingEstimator {
    /** The t and dt of each step that has run. */
    public final List<List<Double>> steps = new ArrayList<>();

    /** Takes a layout that says at most how the filter steps. */
    public Adder(Layout layout, int history) {
        super(layout.units(new double[] {1}, new double[] {1})
                .inputs(new double[] {0})
                .params(new double[] {7}, new double[] {0}, new double[] {9})
                .sensor(0, 1, 1)
                .lateUpTo(1)
                .history(history)
                .auxiliary(3)
                .counter("steps", 1)
                .counter("readings", 2));
        reset();
    }

    @Override
    protected Status runPrior() {
        state[0] = 0;
        uncertainty[0] = 4;
        return Status.OK;
    }

    /** Refuses a negative input. */
    @Override
    protected Status runStep() {
        if (inputs[0] < 0) {
            return Status.UNDEFINED;
        }
        steps.add(List.of(t, dt));
        state[0] += inputs[0] * dt;
        return Status.OK;
    }

    @Override
    protected void runAfterStep() {
        auxiliary[1]++;
    }

    @Override
    protected Status runUpdate(int sensor, boolean isPartial) {
        state[0] += reading[0];
        innovations[1] = reading[0];
        auxiliary[2]++;
        return Status.OK;
    }

    @Override
    protected Status runStagedState() {
        return Status.UNDEFINED;
    }

    @Override
    protected Status runStagedCovariance() {
        return Status.UNDEFINED;
    }

    @Override
    protected double covarianceInSi(int row, int column) {
        return uncertainty[0];
    }

    @Override
    public long fingerprint() {
        return 0;
    }
}
