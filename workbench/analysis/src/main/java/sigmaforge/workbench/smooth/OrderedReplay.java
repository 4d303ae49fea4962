package sigmaforge.workbench.smooth;

import java.util.function.IntSupplier;
import java.util.function.LongConsumer;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.runtime.sequencer.Sequencer;
import sigmaforge.workbench.replay.Replay;
import sigmaforge.workbench.replay.TimeOrder;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.rows.StoredRows;

/** A smoother's forward run of its filter, with the late readings that the filter accepts at their true times. */
public final class OrderedReplay {
    private final int[] nodes;
    private long regated;

    /**
     * Resets the filter and runs it.
     *
     * @param listener sees each prediction and update
     * @param node gives the smoother's number for the filter's present estimate
     */
    public OrderedReplay(
            StoredRows rows, Estimator filter, Sequencer.Listener listener, IntSupplier node, LongConsumer progress) {
        nodes = new int[rows.size()];
        TimeOrder order = new TimeOrder(rows, () -> filter, Status.OK::equals);
        Replay replay = new Replay(rows.layout(), filter, listener);
        replay.reset();
        Ticker ticker = new Ticker(progress);
        Row row = new Row(rows.layout());
        for (int position = 0; position < rows.size(); position++) {
            int index = order.fill(row, position);
            if (row.isTruthOnly()) {
                nodes[index] = node.getAsInt();
                ticker.tick();
                continue;
            }
            replay.apply(row);
            nodes[index] = node.getAsInt();
            for (int sensor = 0; sensor < filter.sensorCount() && order.hasLateRows(); sensor++) {
                Status status = replay.reading(sensor);
                regated += status != Status.SKIPPED && order.counts(index, sensor) != (status == Status.OK) ? 1 : 0;
            }
            ticker.tick();
        }
    }

    /** The node of each row, in the order of arrival. */
    public int[] nodes() {
        return nodes;
    }

    /** How many readings a gate passed in one order and rejected in the other. */
    public long regated() {
        return regated;
    }
}
