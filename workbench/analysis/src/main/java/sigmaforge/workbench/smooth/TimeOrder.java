package sigmaforge.workbench.smooth;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.workbench.replay.Replay;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.rows.StoredRows;

/**
 * The rows with each late reading in its true place. Which those are is for the filter to say, as in a replay: one that
 * it refuses stays out, and its row stays where it came.
 */
public final class TimeOrder {
    private final StoredRows rows;
    private final int sensors;
    private final BitSet late = new BitSet();
    private final List<BitSet> accepted;
    private final int[] order;

    public TimeOrder(StoredRows rows, Estimator filter) {
        this.rows = rows;
        sensors = rows.layout().sensorCount();
        accepted = Stream.generate(BitSet::new).limit(sensors).toList();
        boolean sorted = IntStream.range(1, rows.size()).allMatch(i -> rows.nanos(i - 1) <= rows.nanos(i));
        if (!sorted) {
            replay(filter);
        }
        order = merged();
    }

    private void replay(Estimator filter) {
        filter.reset();
        Replay replay = new Replay(rows.layout(), filter);
        Row row = new Row(rows.layout());
        for (int i = 0; i < rows.size(); i++) {
            rows.fill(row, i);
            replay.apply(row);
            late.set(i, replay.late());
            for (int sensor = 0; sensor < sensors; sensor++) {
                accepted.get(sensor).set(i, replay.reading(sensor) == Status.OK);
            }
        }
    }

    private int[] merged() {
        int[] moved = late.stream()
                .filter(this::isMoved)
                .boxed()
                .sorted(Comparator.comparingLong(rows::nanos))
                .mapToInt(Integer::intValue)
                .toArray();
        int[] merged = new int[rows.size()];
        int place = 0;
        int next = 0;
        for (int i = 0; i < rows.size(); i++) {
            while (next < moved.length && rows.nanos(moved[next]) < rows.nanos(i)) {
                merged[place++] = moved[next++];
            }
            if (!isMoved(i)) {
                merged[place++] = i;
            }
        }
        return merged;
    }

    private boolean isMoved(int row) {
        return late.get(row) && accepted.stream().anyMatch(sensor -> sensor.get(row));
    }

    /** Fills the row that has this place, and returns its index in the order of arrival. */
    public int fill(Row row, int place) {
        int index = order[place];
        rows.fill(row, index);
        for (int sensor = 0; sensor < sensors && late.get(index); sensor++) {
            if (!accepted.get(sensor).get(index)) {
                Arrays.fill(
                        row.values(),
                        rows.layout().channelStart(sensor),
                        rows.layout().readingEnd(sensor),
                        Double.NaN);
            }
        }
        return index;
    }

    /** Whether the gate judged this reading otherwise in the order of arrival. */
    public boolean differs(int row, int sensor, Status status) {
        return !late.isEmpty() && accepted.get(sensor).get(row) != (status == Status.OK);
    }
}
