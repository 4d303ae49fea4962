package sigmaforge.workbench.text;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.FilterWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import sigmaforge.targets.host.files.Numbers;

/** Writes CSV a cell at a time. */
public final class CsvOutput {
    private static final String FORMULA_STARTS = "=+-@\t\r";

    private final CsvWriter csv;
    private final List<String> cells = new ArrayList<>();

    public CsvOutput(Writer out) {
        // Each row is handed on as it ends, but when to flush is for the owner of the writer to say.
        Writer unflushed = new FilterWriter(out) {
            @Override
            public void flush() {}
        };
        this.csv = CsvWriter.builder()
                .lineDelimiter(LineDelimiter.LF)
                .autoFlush(true)
                .build(unflushed);
    }

    /** Adds text. What a spreadsheet would run as a formula gets an apostrophe before it. */
    public void text(String text) {
        cells.add(!text.isEmpty() && FORMULA_STARTS.indexOf(text.charAt(0)) >= 0 ? "'" + text : text);
    }

    /** Adds a number that reads back to the same double, or an empty cell for NaN. */
    public void number(double value) {
        cells.add(Double.isNaN(value) ? "" : Numbers.exact(value));
    }

    /** Adds text that is known to spell a number or a time. */
    public void numeral(String numeral) {
        cells.add(numeral);
    }

    public void endRow() {
        csv.writeRecord(cells);
        cells.clear();
    }
}
