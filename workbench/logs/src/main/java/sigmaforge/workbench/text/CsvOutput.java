package sigmaforge.workbench.text;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.FilterWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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

    /** Writes the first row's keys as the header, and then each row's texts, doubles and whole numbers. */
    public static void write(List<Map<String, Object>> rows, Writer out) {
        CsvOutput csv = new CsvOutput(out);
        rows.get(0).keySet().forEach(csv::text);
        csv.endRow();
        for (Map<String, Object> row : rows) {
            for (Object cell : row.values()) {
                if (cell instanceof Double number) {
                    csv.number(number);
                } else if (cell instanceof Number whole) {
                    csv.numeral(whole.toString());
                } else {
                    csv.text(cell.toString());
                }
            }
            csv.endRow();
        }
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
