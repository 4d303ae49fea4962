package sigmaforge.workbench.replay;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.rows.StoredRows;

/**
 * A log's rows with each late reading at its true time, for smoothing and tuning, which cannot rewind. A replay decides
 * which rows are late and what becomes of their readings, so the filter's own limits and history apply. A late reading
 * that does not count is blanked, and a row with no other stays where it came.
 *
 * <p>Each step has the inputs that it had in the replay. So a row that moves takes those of the prediction that it cuts,
 * and a late row's own go with the row after it.
 *
 * <p>An index counts the rows in the order of arrival, and a position counts them in this order.
 */
public final class TimeOrder {
    private final StoredRows rows;
    private final BitSet late = new BitSet();

    /** For each sensor, the indices of the rows whose reading counts. It is empty if no row was out of order. */
    private final List<BitSet> counted;

    /** By the index of a row that is not late, the inputs that late rows set just before it; NaN for the others. */
    private final Map<Integer, double[]> lateInputs = new HashMap<>();

    /** By the index of a row that moves into a prediction, that of the row for which the prediction was made. */
    private final Map<Integer, Integer> cuts = new HashMap<>();

    private final int[] indices;
    private long blanked;

    /**
     * Replays the rows, if any is out of order.
     *
     * @param filter the one that flies, with its history. It is asked for only then, and is reset
     * @param counts whether a reading with this outcome counts
     */
    public TimeOrder(StoredRows rows, Supplier<Estimator> filter, Predicate<Status> counts) {
        this.rows = rows;
        counted =
                Stream.generate(BitSet::new).limit(rows.layout().sensorCount()).toList();
        boolean inOrder = arrivals().allMatch(i -> rows.nanos(i) >= (i == 0 ? 0 : rows.nanos(i - 1)));
        indices = inOrder ? arrivals().toArray() : merged(replay(filter.get(), counts));
    }

    private IntStream arrivals() {
        return IntStream.range(0, rows.size());
    }

    /** Returns the filter's time after each row, which is not the row's own where a prediction was refused. */
    private long[] replay(Estimator filter, Predicate<Status> counts) {
        Replay replay = new Replay(rows.layout(), filter);
        replay.reset();
        long[] times = new long[rows.size()];
        Row row = new Row(rows.layout());
        double[] set = null;
        for (int i = 0; i < rows.size(); i++) {
            rows.fill(row, i);
            replay.apply(row);
            times[i] = replay.now();
            late.set(i, replay.late());
            for (int input = 0; input < rows.layout().inputSize() && replay.late(); input++) {
                if (!Double.isNaN(row.values()[input]) && replay.input(input) == Status.OK) {
                    set = set == null ? new Row(rows.layout()).values() : set;
                    set[input] = row.values()[input];
                }
            }
            if (set != null && !replay.late() && !row.isTruthOnly()) {
                lateInputs.put(i, set);
                set = null;
            }
            for (int sensor = 0; sensor < counted.size(); sensor++) {
                boolean skipped = replay.reading(sensor) == Status.SKIPPED;
                if (skipped ? mayYetBeFused(sensor) : row.hasReading(sensor) && counts.test(replay.reading(sensor))) {
                    counted.get(sensor).set(i);
                } else if (row.hasReading(sensor) && replay.late() && !skipped) {
                    blanked++;
                }
            }
        }
        replay.endLookahead();
        return times;
    }

    /** The filter keeps a skipped reading at its time if another that is still on its way could make its condition hold. */
    private boolean mayYetBeFused(int sensor) {
        return rows.layout()
                .model()
                .sensors()
                .get(sensor)
                .when()
                .filter(Sensor.When::followsEstimate)
                .isPresent();
    }

    /** Puts each row that moves before the one that took the filter past its time. */
    private int[] merged(long[] times) {
        int[] moved = late.stream()
                .filter(this::isMoved)
                .boxed()
                .sorted(Comparator.comparingLong(rows::nanos))
                .mapToInt(Integer::intValue)
                .toArray();
        int[] merged = new int[rows.size()];
        int position = 0;
        int next = 0;
        for (int i = 0; i < rows.size(); i++) {
            while (next < moved.length && rows.nanos(moved[next]) < times[i]) {
                if (rows.nanos(moved[next]) > (i == 0 ? 0 : times[i - 1])) {
                    cuts.put(moved[next], i);
                }
                merged[position++] = moved[next++];
            }
            if (!isMoved(i)) {
                merged[position++] = i;
            }
        }
        return merged;
    }

    /** The index of the row at this position. */
    public int index(int position) {
        return indices[position];
    }

    /** Fills the row with the one at this position, and returns its index. */
    public int fill(Row row, int position) {
        int index = indices[position];
        fillWithLateInputs(row, index);
        if (late.get(index)) {
            replaceInputs(row, index);
        }
        for (int sensor = 0; sensor < counted.size() && late.get(index); sensor++) {
            if (!counted.get(sensor).get(index)) {
                int end = rows.layout().readingEnd(sensor);
                Arrays.fill(row.values(), rows.layout().channelStart(sensor), end, Double.NaN);
            }
        }
        return index;
    }

    private void fillWithLateInputs(Row row, int index) {
        rows.fill(row, index);
        double[] set = lateInputs.isEmpty() ? null : lateInputs.get(index);
        for (int i = 0; set != null && i < rows.layout().inputSize(); i++) {
            row.values()[i] = Double.isFinite(row.values()[i]) || Double.isNaN(set[i]) ? row.values()[i] : set[i];
        }
    }

    private void replaceInputs(Row row, int index) {
        Row cut = new Row(rows.layout());
        Integer cutIndex = cuts.get(index);
        if (cutIndex != null) {
            fillWithLateInputs(cut, cutIndex);
            row.setSampledUntil(cut.sampledUntil());
        }
        System.arraycopy(cut.values(), 0, row.values(), 0, rows.layout().inputSize());
    }

    public boolean hasLateRows() {
        return !late.isEmpty();
    }

    public boolean isLate(int index) {
        return late.get(index);
    }

    /** Whether the row is late, and has a reading that counts. */
    public boolean isMoved(int index) {
        return late.get(index) && counted.stream().anyMatch(sensor -> sensor.get(index));
    }

    /** Whether the sensor's reading in this row counted in the replay. It is known only if some row is late. */
    public boolean counts(int index, int sensor) {
        return counted.get(sensor).get(index);
    }

    /** How many late readings do not count. */
    public long blanked() {
        return blanked;
    }

    /** How many late readings count in one order of the same rows, and not in the other. */
    public long differences(TimeOrder other) {
        return IntStream.range(0, counted.size())
                .mapToLong(sensor -> arrivals()
                        .filter(i -> isLate(i) || other.isLate(i))
                        .filter(i -> counts(i, sensor) != other.counts(i, sensor))
                        .count())
                .sum();
    }
}
