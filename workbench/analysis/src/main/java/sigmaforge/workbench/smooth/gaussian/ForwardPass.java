package sigmaforge.workbench.smooth.gaussian;

import java.util.function.LongConsumer;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.runtime.filter.SnapshotLayout;
import sigmaforge.runtime.filter.Stepping;
import sigmaforge.workbench.replay.Replay;
import sigmaforge.workbench.rows.Records;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.rows.StoredRows;
import sigmaforge.workbench.smooth.Ticker;
import sigmaforge.workbench.smooth.TimeOrder;

/** The filter's run over the rows, in the order of their times. An epoch lasts from one prediction to the next. */
final class ForwardPass {
    /** Sees the run. */
    interface Listener {
        /** An epoch is over, and the operands are as the filter was at its end. */
        void ended(int epoch, SmootherRoutines routines);

        /** The filter has moved on from one time by an interval, with the inputs that it holds. */
        default void predicted(double from, double interval) {}

        /** The filter has accepted the sensor's reading in this row. */
        default void fused(int sensor, Row row) {}
    }

    /** Seconds since the prior, for each epoch. */
    final Records times = new Records(1);

    /** For each row in the order of arrival. */
    final int[] epochs;

    /** How many readings were judged otherwise than in a replay. */
    long rejudged;

    private final Estimator filter;
    private final Listener listener;
    private final SmootherRoutines routines;
    private final double[] snapshot;

    private ForwardPass(Program program, Estimator filter, int rows, Listener listener) {
        this.filter = filter;
        this.listener = listener;
        routines = new SmootherRoutines(program);
        snapshot = new double[filter.snapshotSize()];
        epochs = new int[rows];
    }

    static ForwardPass run(
            Program program, Estimator filter, StoredRows rows, Listener listener, LongConsumer progress) {
        ForwardPass pass = new ForwardPass(program, filter, rows.size(), listener);
        pass.run(rows, new Ticker(progress));
        return pass;
    }

    private void run(StoredRows rows, Ticker ticker) {
        TimeOrder order = new TimeOrder(rows, filter);
        filter.reset();
        times.add(0);
        Replay replay = new Replay(rows.layout(), filter, this::predict);
        Row row = new Row(rows.layout());
        for (int place = 0; place < rows.size(); place++) {
            int index = order.fill(row, place);
            replay.apply(row);
            epochs[index] = times.size() - 1;
            for (int sensor = 0; sensor < filter.sensorCount(); sensor++) {
                rejudged += order.differs(index, sensor, replay.reading(sensor)) ? 1 : 0;
                if (replay.reading(sensor) == Status.OK) {
                    listener.fused(sensor, row);
                }
            }
            ticker.tick();
        }
        filter.save(snapshot, 0);
        endEpoch();
    }

    private Status predict(double interval) {
        double from = filter.time();
        filter.save(snapshot, 0);
        Status status = filter.predict(interval);
        boolean stepped = Stepping.of(filter).count(from, interval, filter.time()) > 0;
        if (status == Status.OK && stepped) {
            endEpoch();
            times.add(filter.time());
            listener.predicted(from, interval);
        }
        return status;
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
