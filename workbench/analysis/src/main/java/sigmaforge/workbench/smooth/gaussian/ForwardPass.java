package sigmaforge.workbench.smooth.gaussian;

import java.util.function.LongConsumer;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.runtime.filter.SnapshotLayout;
import sigmaforge.runtime.filter.Stepping;
import sigmaforge.runtime.sequencer.Sequencer;
import sigmaforge.workbench.rows.Records;
import sigmaforge.workbench.rows.StoredRows;
import sigmaforge.workbench.smooth.OrderedReplay;

/** Follows a Gaussian filter through a log, by epochs. An epoch lasts from one prediction that takes a step to the next. */
final class ForwardPass implements Sequencer.Listener {
    /** Sees the run. */
    interface Listener {
        /** An epoch is over, and the operands are as the filter was at its end. */
        void ended(int epoch, SmootherRoutines routines);

        /** The filter has advanced from one time by an interval, with the inputs that it holds. */
        default void predicted(double from, double interval) {}

        /** The filter has accepted the sensor's reading, which is in the array from the offset. */
        default void fused(int sensor, double[] values, int offset) {}
    }

    /** Seconds since the prior, for each epoch. */
    final Records times = new Records(1);

    private final Estimator filter;
    private final Listener listener;
    private final SmootherRoutines routines;
    private final double[] snapshot;
    private double from;

    ForwardPass(SmootherProgram program, Estimator filter, Listener listener) {
        this.filter = filter;
        this.listener = listener;
        routines = new SmootherRoutines(program);
        snapshot = new double[filter.snapshotSize()];
    }

    /** Runs the filter, once. The result's nodes are epochs. */
    OrderedReplay run(StoredRows rows, LongConsumer progress) {
        times.add(0);
        OrderedReplay replay = new OrderedReplay(rows, filter, this, () -> times.size() - 1, progress);
        filter.save(snapshot, 0);
        endEpoch();
        return replay;
    }

    @Override
    public void beforePrediction() {
        from = filter.time();
        filter.save(snapshot, 0);
    }

    @Override
    public void afterPrediction(double interval, Status status) {
        if (status == Status.OK && Stepping.of(filter).count(from, interval, filter.time()) > 0) {
            endEpoch();
            times.add(filter.time());
            listener.predicted(from, interval);
        }
    }

    @Override
    public void afterUpdate(int sensor, double[] values, int offset, Status status) {
        if (status == Status.OK) {
            listener.fused(sensor, values, offset);
        }
    }

    private void endEpoch() {
        routines.restore(snapshot, SnapshotLayout.of(filter));
        listener.ended(times.size() - 1, routines);
    }

    /** The operands as the filter was at the very end. */
    SmootherRoutines last() {
        return routines;
    }
}
