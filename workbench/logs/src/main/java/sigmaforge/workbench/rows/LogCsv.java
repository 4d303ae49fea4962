package sigmaforge.workbench.rows;

import java.io.Writer;
import sigmaforge.workbench.text.CsvOutput;

/** Writes rows as a log that reads back to the same rows. */
public final class LogCsv {
    private LogCsv() {}

    /** Returns the number of rows. */
    public static long write(RowSource rows, Writer out) {
        CsvOutput csv = new CsvOutput(out);
        csv.text("t");
        rows.layout().slots().forEach(slot -> csv.text(slot.name()));
        csv.endRow();
        long count = 0;
        for (; rows.next(); count++) {
            csv.numeral(rows.row().time());
            for (double value : rows.row().values()) {
                csv.number(value);
            }
            csv.endRow();
        }
        return count;
    }
}
