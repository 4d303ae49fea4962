package sigmaforge.workbench.log.table;

/** A cell cannot be read. The message has the cause, and whoever knows the place adds that. */
public final class BadCellException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public BadCellException(String cell, String cause) {
        super(Cells.quoted(cell) + " " + cause);
    }
}
