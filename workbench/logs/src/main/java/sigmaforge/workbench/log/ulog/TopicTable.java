package sigmaforge.workbench.log.ulog;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sigmaforge.targets.host.files.FileFaults;
import sigmaforge.workbench.log.table.BadCellException;
import sigmaforge.workbench.log.table.Clock;
import sigmaforge.workbench.log.table.Column;
import sigmaforge.workbench.log.table.Table;
import sigmaforge.workbench.log.table.TimeColumn;
import sigmaforge.workbench.log.ulog.UlogFile.Stretch;

/** The samples of one topic. */
final class TopicTable extends Table {
    private static final TimeColumn TIMESTAMP = new TimeColumn("timestamp", OptionalInt.empty());

    private final FileChannel file;
    private final Iterator<Stretch> stretches;
    private final Topic topic;
    private final Format format;
    private final Format.Field timeField;
    private @Nullable Messages messages;
    private ByteBuffer sample = ByteBuffer.allocate(0);
    private long offset;
    private long end;
    private int id = -1;
    private long count;

    private TopicTable(
            String name, FileChannel file, List<Stretch> whole, Topic topic, Format format, TimeColumn time) {
        super(name, name + " sample ", columns(format), clock(columns(format), time), file);
        this.file = file;
        this.stretches = whole.iterator();
        this.topic = topic;
        this.format = format;
        this.timeField = format.fields().get(time.in(columns()));
    }

    private static Clock clock(List<Column> columns, TimeColumn time) {
        return new Clock(columns.get(time.in(columns)).name(), time.exponent().orElse(Clock.MICROSECONDS));
    }

    /** Timed by the first of these columns that it has, or else by its timestamp. Empty if it has none. */
    static Optional<Table> of(
            String log, FileChannel file, List<Stretch> whole, Topic topic, Format format, List<TimeColumn> times) {
        return Stream.concat(times.stream(), Stream.of(TIMESTAMP))
                .filter(time -> time.in(columns(format)) >= 0)
                .findFirst()
                .map(time -> new TopicTable(log + ":" + topic.qualifier(), file, whole, topic, format, time));
    }

    private static List<Column> columns(Format format) {
        return format.fields().stream()
                .map(field -> new Column(field.name(), field.name(), ""))
                .toList();
    }

    @Override
    public boolean answersTo(String qualifier) {
        return qualifier.equals(topic.qualifier()) || qualifier.equals(topic.name() + "_" + topic.instance());
    }

    @Override
    public boolean next() {
        // Most topics of a log are never read, and need no buffer.
        messages = messages == null ? new Messages(file) : messages;
        try {
            while (true) {
                if (messages.read(offset, end)) {
                    offset += messages.length();
                    if (take(messages)) {
                        return true;
                    }
                } else if (stretches.hasNext()) {
                    Stretch stretch = stretches.next();
                    offset = stretch.start();
                    end = stretch.end();
                } else {
                    return false;
                }
            }
        } catch (IOException e) {
            throw FileFaults.cannotRead(name(), e);
        }
    }

    private boolean take(Messages message) {
        if (message.type() == Messages.SUBSCRIPTION) {
            if (Topic.of(message).equals(topic)) {
                id = Topic.id(message);
            } else if (Topic.id(message) == id) {
                id = -1;
            }
        }
        if (message.type() != Messages.DATA || message.unsignedShort(0) != id) {
            return false;
        }
        sample = message.payload().position(2).slice().order(ByteOrder.LITTLE_ENDIAN);
        count++;
        return true;
    }

    @Override
    public long nanos() {
        try {
            return clock().ofNumber(time());
        } catch (BadCellException e) {
            throw fault(timeField.name() + " " + e.getMessage());
        }
    }

    @Override
    public String time() {
        return timeField.numeral(sample);
    }

    @Override
    public long line() {
        return count;
    }

    /** By way of text, so that a log and its CSV export give the same doubles. */
    @Override
    public double value(int column) {
        return Double.parseDouble(format.fields().get(column).numeral(sample));
    }
}
