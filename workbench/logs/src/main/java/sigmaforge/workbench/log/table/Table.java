package sigmaforge.workbench.log.table;

import java.util.List;

/** A text file, or one topic of a binary log, read a row at a time. Bad content is a bad-input exception. */
public interface Table extends AutoCloseable {
    /** As messages name it. */
    String name();

    /** Whether {@code qualifier.column} means a column of this table. */
    boolean answersTo(String qualifier);

    List<Column> columns();

    Clock clock();

    /** Moves to the next row, or returns false after the last. */
    boolean next();

    /** The row's time in nanoseconds, from whatever zero the log has. */
    long nanos();

    /** The row's time as it was read, with a decimal point. */
    String time();

    /** What goes before {@link #line} to name the row. */
    String origin();

    long line();

    /** A cell of the row; NaN where it has no value. */
    double value(int column);

    @Override
    void close();
}
