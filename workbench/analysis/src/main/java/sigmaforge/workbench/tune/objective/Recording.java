package sigmaforge.workbench.tune.objective;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.workbench.rows.Heap;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.rows.RowLayout;
import sigmaforge.workbench.rows.RowSource;

/**
 * One run of a system from its prior, held in memory and in the order of time.
 *
 * @param description where the rows came from
 */
public record Recording(RowLayout layout, List<Row> rows, List<String> description, List<String> warnings) {
    /** For a row's object, the text of its time, and its place in a list that grows by copying. */
    private static final long BYTES_BESIDE_VALUES = 144;

    /** Reads all rows. A late reading goes where the filter would fuse it, and is dropped where it would be refused. */
    public static Recording of(RowSource source) {
        return of(source, Heap.ofThisProcess());
    }

    /** The same, but a log that the heap cannot hold is refused, with the memory that it needs. */
    public static Recording of(RowSource source, Heap heap) {
        RowLayout layout = source.layout();
        List<Row> rows = new ArrayList<>();
        Overlap overlap = new Overlap(layout.sensorCount());
        long now = 0;
        long dropped = 0;
        long count = 0;
        long rowBytes = BYTES_BESIDE_VALUES + (long) Double.BYTES * layout.size();
        while (source.next()) {
            if (!heap.holds(++count * rowBytes)) {
                continue;
            }
            Row row = source.row().copy();
            overlap.see(row);
            if (row.nanos() >= now) {
                now = row.nanos();
                rows.add(row);
            } else {
                dropped += insertLate(layout, rows, row, now);
            }
        }
        heap.require(count * rowBytes, "this log of " + Numbers.count(count, "row"));
        List<String> warnings = new ArrayList<>(source.warnings());
        if (dropped > 0) {
            warnings.add(
                    Numbers.count(dropped, "reading") + " came later than the filter takes them, and did not count");
        }
        overlap.warning(layout).ifPresent(warnings::add);
        return new Recording(layout, rows, source.description(), warnings);
    }

    /** Returns how many of the row's readings are too late. */
    private static int insertLate(RowLayout layout, List<Row> rows, Row row, long now) {
        double[] values = row.values();
        int dropped = 0;
        boolean any = false;
        for (int sensor = 0; sensor < layout.sensorCount(); sensor++) {
            double limit = layout.model()
                    .sensors()
                    .get(sensor)
                    .late()
                    .map(Sensor.Late::limit)
                    .orElse(0.0);
            if (row.hasReading(sensor) && (row.nanos() < 0 || (now - row.nanos()) / 1e9 > limit)) {
                Arrays.fill(values, layout.readingStart(sensor), layout.readingEnd(sensor), Double.NaN);
                dropped++;
            }
            any |= row.hasReading(sensor);
        }
        int place = rows.size();
        while (any && place > 0 && rows.get(place - 1).nanos() > row.nanos()) {
            place--;
        }
        if (any) {
            // The step that it cuts in two runs under that step's inputs.
            boolean cuts = row.nanos() > (place == 0 ? 0 : rows.get(place - 1).nanos());
            for (int i = 0; i < layout.inputSize(); i++) {
                values[i] = cuts ? rows.get(place).values()[i] : Double.NaN;
            }
            Arrays.fill(values, layout.truthStart(), values.length, Double.NaN);
            rows.add(place, row);
        }
        return dropped;
    }

    /** The rows once more. */
    public RowSource again() {
        return new RowSource() {
            private int at = -1;

            @Override
            public RowLayout layout() {
                return layout;
            }

            @Override
            public boolean next() {
                return ++at < rows.size();
            }

            @Override
            public Row row() {
                return rows.get(at);
            }

            @Override
            public List<String> description() {
                return List.of();
            }
        };
    }

    /** Notices two files that take turns at one sensor, as separate runs do when they are merged by mistake. */
    private static final class Overlap {
        private static final int TURNS = 4;

        private final String[] files;
        private final int[] turns;

        Overlap(int sensors) {
            files = new String[sensors];
            turns = new int[sensors];
        }

        void see(Row row) {
            String place = row.place();
            String file = place.substring(0, Math.max(0, place.lastIndexOf(':')));
            for (int sensor = 0; sensor < files.length; sensor++) {
                if (row.hasReading(sensor) && !file.equals(files[sensor])) {
                    files[sensor] = file;
                    turns[sensor]++;
                }
            }
        }

        Optional<String> warning(RowLayout layout) {
            return IntStream.range(0, turns.length)
                    .filter(sensor -> turns[sensor] > TURNS)
                    .mapToObj(
                            sensor -> "several files hold readings of '"
                                    + layout.model().sensors().get(sensor).name()
                                    + "' over the same time, and were merged into one run; if they are separate runs, add --separate")
                    .findFirst();
        }
    }
}
