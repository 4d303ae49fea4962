package sigmaforge.workbench.replay;

import java.util.ArrayDeque;
import java.util.Deque;
import sigmaforge.runtime.Estimator;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.rows.RowLayout;

/** Scores a filter's lagged estimate after each row, against the truth of the earlier row that it is for. */
final class LaggedAccuracy {
    /** The filter's clock is a double, and may be this far from a row's time. */
    private static final long SAME_NANOS = 100;

    private final ErrorStatistics accuracy;
    private final Deque<Row> truths = new ArrayDeque<>();

    LaggedAccuracy(RowLayout layout) {
        accuracy = new ErrorStatistics(layout);
    }

    /** Takes a row that has a truth, and is not late. */
    void add(Estimator filter, Row row) {
        if (truths.isEmpty() || truths.getLast().nanos() < row.nanos()) {
            truths.add(row.copy());
        }
        long then = Math.round(filter.laggedTime() * 1e9);
        while (!truths.isEmpty() && truths.getFirst().nanos() < then - SAME_NANOS) {
            truths.removeFirst();
        }
        if (!truths.isEmpty() && truths.getFirst().nanos() <= then + SAME_NANOS) {
            accuracy.add(Estimate.lagged(filter), truths.getFirst());
        }
    }

    ErrorStatistics accuracy() {
        return accuracy;
    }
}
