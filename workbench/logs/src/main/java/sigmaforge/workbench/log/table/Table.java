package sigmaforge.workbench.log.table;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.targets.host.files.FileFaults;

/** A text file, or one topic of a binary log, read a row at a time. Bad content is a bad-input exception. */
public abstract class Table implements AutoCloseable {
    private final String name;
    private final String origin;
    private final List<Column> columns;
    private final Clock clock;
    private final Closeable source;

    protected Table(String name, String origin, List<Column> columns, Clock clock, Closeable source) {
        this.name = name;
        this.origin = origin;
        this.columns = columns;
        this.clock = clock;
        this.source = source;
    }

    /** As messages name it. */
    public String name() {
        return name;
    }

    /** What goes before {@link #line} to name the row. */
    public String origin() {
        return origin;
    }

    public List<Column> columns() {
        return columns;
    }

    public Clock clock() {
        return clock;
    }

    /** Whether {@code qualifier.column} means a column of this table. */
    public abstract boolean answersTo(String qualifier);

    /** Moves to the next row, or returns false after the last. */
    public abstract boolean next();

    /** The row's time in nanoseconds, from whatever zero the log has. */
    public abstract long nanos();

    /** The row's time as it was read, with a decimal point. */
    public abstract String time();

    public abstract long line();

    /** A cell of the row; NaN where it has no value. */
    public abstract double value(int column);

    /** A fault of the current row. */
    public BadInputException fault(String cause) {
        return new BadInputException(origin + line() + ": " + cause);
    }

    @Override
    public void close() {
        try {
            source.close();
        } catch (IOException e) {
            throw FileFaults.cannotRead(name, e);
        }
    }
}
