package sigmaforge.workbench.log.csv;

import de.siegmar.fastcsv.reader.CommentStrategy;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import sigmaforge.workbench.log.table.Cells;

/** How a file separates its cells. */
record Dialect(char delimiter) {
    /** In the order to try them: a file with tabs may have commas in its cells, and any file may have spaces. */
    static final List<Dialect> ALL =
            List.of(new Dialect('\t'), new Dialect(';'), new Dialect(','), new Dialect('|'), new Dialect(' '));

    private static final int MAX_CELL_LENGTH = 1 << 20;

    CsvReader<CsvRecord> reader(Reader text) {
        return settings().commentStrategy(CommentStrategy.READ).ofCsvRecord(text);
    }

    /** The trimmed cells of one line; none if it is blank or badly quoted. */
    List<String> split(String line) {
        try {
            List<String> cells = line.isBlank()
                    ? List.of()
                    : settings().ofSingleCsvRecord(line).getFields();
            return withoutPadding(cells).stream().map(Cells::trimmed).toList();
        } catch (CsvParseException e) {
            return List.of();
        }
    }

    /** Between aligned columns, a run of spaces is one delimiter. */
    List<String> withoutPadding(List<String> cells) {
        return delimiter == ' ' ? cells.stream().filter(cell -> !cell.isEmpty()).toList() : cells;
    }

    /** The cells of a header, where an unquoted {@code gain[0,1]} or {@code speed [km/h]} stays whole. */
    List<String> headings(String line) {
        List<String> headings = new ArrayList<>();
        for (String cell : split(line)) {
            int last = headings.size() - 1;
            boolean index = last >= 0 && headings.get(last).matches(".*\\[\\d+") && cell.matches("\\d+].*");
            boolean unit = last >= 0 && delimiter == ' ' && cell.matches("\\[.*]|\\(.*\\)");
            if (index || unit) {
                headings.set(last, headings.get(last) + delimiter + cell);
            } else {
                headings.add(cell);
            }
        }
        return headings;
    }

    private CsvReader.CsvReaderBuilder settings() {
        return CsvReader.builder()
                .fieldSeparator(delimiter)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .trimWhitespacesAroundQuotes(delimiter != ' ' && delimiter != '\t')
                .maxBufferSize(MAX_CELL_LENGTH);
    }
}
