package sigmaforge.workbench.tune.objective;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.workbench.replay.TimeOrder;
import sigmaforge.workbench.rows.Heap;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.rows.RowLayout;
import sigmaforge.workbench.rows.StoredRows;

/** One run of a system from its prior, with the late readings that the filter takes at their true times. */
public final class Recording {
    /** What a stored row has beside its values: its time, as a number and as text, and its place in the log. */
    private static final int BYTES_BESIDE_VALUES = 64;

    /** Two files that alternate at a sensor more often than this overlap in time. */
    private static final int MAX_ALTERNATIONS = 4;

    private final StoredRows log;
    private final TimeOrder order;
    private final StoredRows rows;

    /** The filter is the one that flies, with its history. It is asked for only if a row is out of order. */
    public Recording(StoredRows log, Supplier<Estimator> filter) {
        this.log = log;
        order = new TimeOrder(log, filter, Recording::reachesTheGate);
        rows = order.hasLateRows() ? ordered() : log;
    }

    /** What the gate and the update then make of a reading depends on the params, and is for the tuning to find. */
    private static boolean reachesTheGate(Status status) {
        return status != Status.TOO_LATE && status != Status.NOT_FINITE;
    }

    /** A late row's truth is not scored. */
    private StoredRows ordered() {
        RowLayout layout = log.layout();
        long bytes = log.size() * (BYTES_BESIDE_VALUES + (long) Double.BYTES * layout.size());
        Heap.ofThisProcess().require(2 * bytes, "ordering this log of " + Numbers.count(log.size(), "row"));
        StoredRows ordered = new StoredRows(layout);
        Row row = new Row(layout);
        for (int position = 0; position < log.size(); position++) {
            int index = order.fill(row, position);
            if (order.isMoved(index)) {
                Arrays.fill(row.values(), layout.truthStart(), layout.size(), Double.NaN);
            }
            if (order.isMoved(index) || !order.isLate(index)) {
                ordered.add(row);
            }
        }
        return ordered;
    }

    /** In the order of time. */
    public StoredRows rows() {
        return rows;
    }

    public RowLayout layout() {
        return log.layout();
    }

    /** Where the rows came from. */
    public List<String> description() {
        return log.description();
    }

    public List<String> warnings() {
        List<String> warnings = new ArrayList<>(log.warnings());
        if (order.blanked() > 0) {
            warnings.add(Numbers.count(order.blanked(), "late reading")
                    + " did not count, being refused by the filter; replay says why");
        }
        overlap().ifPresent(warnings::add);
        return warnings;
    }

    /**
     * How many late readings another filter would take or refuse otherwise. Only accepted readings fill the history, so
     * its reach depends on the gates, and through them on the params.
     */
    public long differencesUnder(Supplier<Estimator> filter) {
        return order.differences(new TimeOrder(log, filter, Recording::reachesTheGate));
    }

    /** Notices files that alternate at one sensor, as separate runs do when they are merged by mistake. */
    private Optional<String> overlap() {
        String[] files = new String[layout().sensorCount()];
        int[] alternations = new int[files.length];
        Row row = new Row(layout());
        for (int index = 0; index < log.size(); index++) {
            log.fill(row, index);
            String file = row.origin().substring(0, Math.max(0, row.origin().lastIndexOf(':')));
            for (int sensor = 0; sensor < files.length; sensor++) {
                if (row.hasReading(sensor) && !file.equals(files[sensor])) {
                    files[sensor] = file;
                    alternations[sensor]++;
                }
            }
        }
        return IntStream.range(0, files.length)
                .filter(sensor -> alternations[sensor] > MAX_ALTERNATIONS)
                .mapToObj(
                        sensor -> "several files hold readings of '"
                                + layout().model().sensors().get(sensor).name()
                                + "' over the same time, and were merged into one run; if they are separate runs, add --separate")
                .findFirst();
    }
}
