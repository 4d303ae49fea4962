package sigmaforge.workbench.log;

import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sigmaforge.codegen.support.ModelTiming;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.workbench.log.Feed.Link;
import sigmaforge.workbench.log.Mapping.Setting;
import sigmaforge.workbench.log.table.BadCellException;
import sigmaforge.workbench.log.table.Cells;
import sigmaforge.workbench.log.table.Clock;
import sigmaforge.workbench.log.table.Log;
import sigmaforge.workbench.log.table.Table;
import sigmaforge.workbench.log.table.TimeColumn;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.rows.RowLayout;
import sigmaforge.workbench.rows.RowSource;

/** The rows of several logs, merged by time, with one row of each in memory. Each log keeps its own order. Where an input is averaged or accumulated, rows then wait for their samples. */
public final class LogSource implements RowSource {
    private final RowLayout layout;
    private final List<Log> logs;
    private final Row row;
    private final List<String> description = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();
    private final List<Feed> feeds = new ArrayList<>();
    private final Repeats repeats;
    private final int[] sharedInputs;
    private final double[] held;
    private final long zero;
    private final WildStamps stamps;
    private final @Nullable WaitingRows waiting;
    private @Nullable Feed current;
    private Row ready;

    private LogSource(RowLayout layout, List<Log> logs, Mapping mapping) {
        this.layout = layout;
        this.logs = logs;
        this.row = new Row(layout);
        this.ready = row;
        this.stamps = new WildStamps(layout);
        this.waiting = ModelTiming.of(layout.model()).hasSamples() ? new WaitingRows(layout) : null;
        this.repeats = new Repeats(layout, mapping.onChange());
        this.held = row.copy().values();
        requireTimeColumns(mapping.times());
        Binder binder = new Binder(layout, logs, mapping.maps());
        logs.forEach(log -> warnings.addAll(log.warnings()));
        warnings.addAll(binder.gaps());
        logs.forEach(log -> addFeeds(log, binder.links()));
        if (feeds.isEmpty()) {
            throw new BadInputException("there are no rows: " + String.join("; ", warnings));
        }
        Clock clock = feeds.get(0).table().clock();
        feeds.sort(Comparator.comparingInt(Feed::rank));
        this.sharedInputs = inputsFromOtherTables();
        this.zero = mapping.start()
                .map(start -> startOf(start, clock))
                .orElse(feeds.stream()
                        .filter(feed -> !feed.isTruthOnly())
                        .mapToLong(Feed::nanos)
                        .min()
                        .orElse(earliest().nanos()));
    }

    /** Reads the headers. The file {@code -} is standard input. */
    public static LogSource open(Model model, List<Path> files, Mapping mapping, InputStream standardInput) {
        if (files.stream().distinct().count() < files.size()) {
            throw new BadInputException("a log is named twice, and its readings would count twice");
        }
        List<Log> logs = new ArrayList<>();
        try {
            files.forEach(file -> logs.add(LogFiles.open(file, standardInput, mapping)));
            return new LogSource(new RowLayout(model), logs, mapping);
        } catch (RuntimeException e) {
            close(logs);
            throw e;
        }
    }

    private void requireTimeColumns(List<TimeColumn> times) {
        List<Table> tables = logs.stream().flatMap(log -> log.tables().stream()).toList();
        if (!times.isEmpty() && tables.stream().allMatch(table -> times.get(0).in(table.columns()) < 0)) {
            throw new BadInputException(logs.stream().map(Log::name).collect(Collectors.joining(", "))
                    + ": there is no time column " + Cells.quoted(times.get(0).name()));
        }
    }

    private void addFeeds(Log log, List<Link> links) {
        boolean used = false;
        for (Table table : log.tables()) {
            List<Link> own =
                    links.stream().filter(link -> link.table().equals(table)).toList();
            // A log of nothing but times asks for predictions.
            if (!own.isEmpty() || (links.isEmpty() && log.tables().size() == 1)) {
                used = true;
                Feed feed = new Feed(table, own, layout);
                description.add(feed.description());
                if (feed.advance()) {
                    feeds.add(feed);
                } else {
                    warnings.add(table.name() + " has a header and no rows");
                }
            }
        }
        if (!used) {
            warnings.add(log.name() + " has no column that the model uses, and is left out");
        }
    }

    /** The sensors' inputs that some table with the sensor's readings lacks. They hold their last value. */
    private int[] inputsFromOtherTables() {
        List<RowLayout.Slot> slots = layout.slots();
        return IntStream.range(0, slots.size())
                .filter(i -> slots.get(i).role() == RowLayout.Role.SENSOR_INPUT)
                .filter(i -> feeds.stream()
                        .anyMatch(feed ->
                                !feed.fills(i) && feed.reads(slots.get(i).sensor())))
                .toArray();
    }

    private static long startOf(Setting start, Clock clock) {
        try {
            return Clock.isStamp(start.text()) ? Clock.ofStamp(start.text()) : clock.ofNumber(start.text());
        } catch (BadCellException e) {
            throw start.fault(String.valueOf(e.getMessage()));
        }
    }

    private Feed earliest() {
        Feed earliest = feeds.get(0);
        for (int i = 1; i < feeds.size(); i++) {
            earliest = feeds.get(i).nanos() < earliest.nanos() ? feeds.get(i) : earliest;
        }
        return earliest;
    }

    @Override
    public boolean next() {
        if (waiting == null) {
            return stamps.next(this::merge, row);
        }
        Row next = waiting.next(() -> stamps.next(this::merge, row), row);
        ready = next == null ? ready : next;
        return next != null;
    }

    private boolean merge() {
        if (current != null && !current.advance()) {
            feeds.remove(current);
        }
        if (feeds.isEmpty()) {
            current = null;
            return false;
        }
        Feed feed = earliest();
        Table table = feed.table();
        current = feed;
        try {
            row.start(Math.subtractExact(feed.nanos(), zero), table.time(), table.origin(), table.line());
        } catch (ArithmeticException e) {
            throw table.fault("the time is more than 292 years from the start");
        }
        double[] values = row.values();
        System.arraycopy(feed.values(), 0, values, 0, values.length);
        // Without inputs, nothing but a log's rows says when the model steps, so each one counts whatever it holds.
        if (feed.isTruthOnly() || (layout.inputSize() > 0 && row.hasTruth() && !row.hasInputOrReading())) {
            row.markTruthOnly();
            return true;
        }
        // Inputs drive the interval that ends at their time, whichever log's row is the first at that time.
        for (Feed other : feeds) {
            if (!other.equals(feed) && other.nanos() == feed.nanos()) {
                for (int i = 0; i < layout.inputSize(); i++) {
                    values[i] = Double.isNaN(values[i]) ? other.values()[i] : values[i];
                }
                for (int i : sharedInputs) {
                    held[i] = Double.isNaN(other.values()[i]) ? held[i] : other.values()[i];
                }
            }
        }
        for (int i : sharedInputs) {
            held[i] = Double.isNaN(values[i]) ? held[i] : values[i];
            values[i] = held[i];
        }
        repeats.remove(row);
        return true;
    }

    @Override
    public RowLayout layout() {
        return layout;
    }

    @Override
    public Row row() {
        return ready;
    }

    @Override
    public List<String> description() {
        List<String> lines = new ArrayList<>(description);
        lines.addAll(repeats.description());
        return lines;
    }

    @Override
    public List<String> warnings() {
        List<String> all = new ArrayList<>(warnings);
        if (waiting != null) {
            all.addAll(waiting.warnings());
        }
        return all;
    }

    @Override
    public void close() {
        close(logs);
    }

    private static void close(List<Log> logs) {
        logs.forEach(log -> log.tables().forEach(Table::close));
    }
}
