package sigmaforge.workbench.rows;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.LongUnaryOperator;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.runtime.sequencer.Sequencer;
import sigmaforge.targets.host.files.Numbers;

/**
 * Rows in memory, in their order of arrival, for tools that go over them more than once. Any number of threads may read
 * them, each into a {@link Row} of its own, while none is added. Reading allocates nothing.
 */
public final class StoredRows {
    private static final int MAX_ROWS = 1_000_000_000;

    // A record is these fields, and then the row's values. A double cannot hold a time in nanoseconds whole.
    private static final int SECONDS = 0;
    private static final int NANOS = 1;
    private static final int ORIGIN = 2;
    private static final int LINE = 3;
    private static final int TEXT_END = 4;
    private static final int SAMPLED_AHEAD = 5;
    private static final int VALUES = 6;

    private static final long NANOS_PER_SECOND = 1_000_000_000;

    /** The times as the log spells them are kept in one text for so many rows. */
    private static final int ROWS_PER_TEXT = 1024;

    private final RowLayout layout;
    private final List<StringBuilder> texts = new ArrayList<>();
    private final List<String> origins = new ArrayList<>();
    private final List<String> description = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();
    private final BitSet truthOnly = new BitSet();
    private final Records records;

    /** Empty, for a caller that picks the rows to {@link #add}. */
    public StoredRows(RowLayout layout) {
        this.layout = layout;
        records = new Records(VALUES + layout.size());
    }

    /** Reads the source to its end. */
    public static StoredRows read(RowSource source) {
        return read(source, gap -> 0, Heap.ofThisProcess());
    }

    /**
     * The same, for a task that will need more memory beside them.
     *
     * @param bytesBeside how much for a row that comes so many nanoseconds after the latest one before it
     * @throws BadInputException if all that would not fit. It says how much it is
     */
    public static StoredRows read(RowSource source, LongUnaryOperator bytesBeside, Heap heap) {
        StoredRows stored = new StoredRows(source.layout());
        long rows = 0;
        long bytes = 0;
        long latest = 0;
        while (source.next()) {
            Row row = source.row();
            boolean moves = !row.isTruthOnly() && row.sampledUntil() >= row.nanos();
            long stamp = moves ? row.nanos() : latest;
            bytes += (long) Double.BYTES * stored.records.width()
                    + row.timeAsRead().length()
                    + bytesBeside.applyAsLong(stamp - latest);
            latest = Math.max(latest, stamp);
            if (++rows > MAX_ROWS) {
                throw new BadInputException("the log is past the limit of " + Numbers.count(MAX_ROWS, "row"));
            }
            if (heap.holds(bytes)) {
                stored.add(row);
            }
        }
        heap.require(bytes, "this log of " + Numbers.count(rows, "row"));
        stored.description.addAll(source.description());
        stored.warnings.addAll(source.warnings());
        return stored;
    }

    /** Appends a copy of the row. */
    public void add(Row row) {
        String time = row.timeAsRead();
        if (size() % ROWS_PER_TEXT == 0) {
            texts.add(new StringBuilder(ROWS_PER_TEXT * time.length()));
        }
        if (!origins.contains(row.origin())) {
            origins.add(row.origin());
        }
        int index = records.add(
                (double) Math.floorDiv(row.nanos(), NANOS_PER_SECOND),
                (double) Math.floorMod(row.nanos(), NANOS_PER_SECOND),
                origins.indexOf(row.origin()),
                (double) row.line(),
                texts.get(texts.size() - 1).append(time).length(),
                ahead(row));
        truthOnly.set(index, row.isTruthOnly());
        records.write(index, VALUES, row.values());
    }

    /** How far its interval reaches past its stamp. The two marks that stand in place of an end become -1 and -2. */
    private static double ahead(Row row) {
        long until = row.sampledUntil();
        return (double) (until <= Sequencer.WILD_STAMP ? Sequencer.NO_SAMPLE - until - 1 : until - row.nanos());
    }

    public RowLayout layout() {
        return layout;
    }

    public int size() {
        return records.size();
    }

    /** The {@link RowSource#description} of the source that was read. */
    public List<String> description() {
        return List.copyOf(description);
    }

    /** The {@link RowSource#warnings} of the source that was read. */
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** Nanoseconds since the prior. */
    public long nanos(int index) {
        return ((long) records.get(index, SECONDS)) * NANOS_PER_SECOND + (long) records.get(index, NANOS);
    }

    /** Whether the filter is to be taken to the row's time. */
    public boolean movesTheFilter(int index) {
        return !truthOnly.get(index) && records.get(index, SAMPLED_AHEAD) >= 0;
    }

    public boolean isTruthOnly(int index) {
        return truthOnly.get(index);
    }

    /** Makes the row the one with this index, in the order of arrival. */
    public void fill(Row row, int index) {
        int start = index % ROWS_PER_TEXT == 0 ? 0 : (int) records.get(index - 1, TEXT_END);
        row.stamp(nanos(index), origins.get((int) records.get(index, ORIGIN)), (long) records.get(index, LINE));
        row.spell(texts.get(index / ROWS_PER_TEXT), start, (int) records.get(index, TEXT_END));
        records.read(index, VALUES, row.values());
        long ahead = (long) records.get(index, SAMPLED_AHEAD);
        row.setSampledUntil(ahead < 0 ? Sequencer.NO_SAMPLE - (ahead + 1) : row.nanos() + ahead);
        if (truthOnly.get(index)) {
            row.markTruthOnly();
        }
    }

    /** The rows from their start again. */
    public RowSource source() {
        return new RowSource() {
            private final Row row = new Row(layout);
            private int next;

            @Override
            public RowLayout layout() {
                return layout;
            }

            @Override
            public boolean next() {
                if (next == size()) {
                    return false;
                }
                fill(row, next++);
                return true;
            }

            @Override
            public Row row() {
                return row;
            }

            @Override
            public List<String> description() {
                return List.copyOf(description);
            }

            @Override
            public List<String> warnings() {
                return List.copyOf(warnings);
            }
        };
    }
}
