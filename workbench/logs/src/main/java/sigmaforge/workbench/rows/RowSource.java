package sigmaforge.workbench.rows;

import java.util.List;

/** Rows in their order of arrival, one at a time. */
public interface RowSource extends AutoCloseable {
    RowLayout layout();

    /** Moves to the next row, or returns false after the last. */
    boolean next();

    /** The current row, which holds until the next call of {@link #next}. */
    Row row();

    /** Lines for a summary that say where the rows come from, such as which columns were used. */
    List<String> description();

    /** What the user should know about the rows so far, such as that a sensor has no columns. */
    default List<String> warnings() {
        return List.of();
    }

    @Override
    default void close() {}
}
