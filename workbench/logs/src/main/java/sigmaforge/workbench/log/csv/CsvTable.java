package sigmaforge.workbench.log.csv;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.CharBuffer;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.targets.host.files.FileFaults;
import sigmaforge.workbench.log.table.BadCellException;
import sigmaforge.workbench.log.table.Cells;
import sigmaforge.workbench.log.table.Clock;
import sigmaforge.workbench.log.table.Column;
import sigmaforge.workbench.log.table.Table;
import sigmaforge.workbench.log.table.TimeColumn;

/** The rows of a text file. Only the cells that are asked for need be numbers. */
public final class CsvTable extends Table {
    private static final int PREVIEW_CHARACTERS = 1 << 18;
    private static final int PREVIEW_LINES = 1000;
    private static final Pattern SPREADSHEET_ERROR = Pattern.compile("#N/A|#[A-Z/0]+[!?]|#{5,}");

    private final Header header;
    private final Numerals numerals;
    private final Iterator<CsvRecord> records;
    private final boolean stamped;
    private final int width;
    private List<String> cells = List.of();
    private long line;
    private long nanos;
    private String time = "";

    public static CsvTable open(
            String file, BufferedInputStream in, List<TimeColumn> times, Optional<DecimalMark> decimal)
            throws IOException {
        BufferedReader text = new BufferedReader(TextDecoder.open(in));
        List<String> preview = preview(text);
        Header header = Header.find(file, preview, times);
        Clock clock = header.clock(file, times.contains(header.named()));
        Numerals numerals =
                new Numerals(decimal, header.dialect().delimiter() == ';' || showsDecimalComma(header, preview));
        return new CsvTable(file, text, header, clock, numerals);
    }

    private CsvTable(String file, BufferedReader text, Header header, Clock clock, Numerals numerals)
            throws IOException {
        super(file, file + ":", header.columns(), clock, text);
        this.header = header;
        this.stamped = Clock.isStamp(header.firstTime());
        this.numerals = numerals;
        int named = header.columns().size();
        while (header.columns().get(named - 1).heading().isEmpty()) {
            named--;
        }
        this.width = named;
        for (line = 0; line < header.lastLine(); line++) {
            text.readLine();
        }
        this.records = header.dialect().reader(text).iterator();
    }

    private static List<String> preview(BufferedReader text) throws IOException {
        CharBuffer start = CharBuffer.allocate(PREVIEW_CHARACTERS);
        text.mark(PREVIEW_CHARACTERS + 1);
        int read = 0;
        while (start.hasRemaining() && read >= 0) {
            read = text.read(start);
        }
        text.reset();
        return start.flip().toString().lines().limit(PREVIEW_LINES).toList();
    }

    private static boolean showsDecimalComma(Header header, List<String> preview) {
        return preview.stream()
                .skip(header.lastLine())
                .filter(row -> row.contains(",") && (header.dialect().delimiter() != ',' || row.contains("\"")))
                .limit(100)
                .flatMap(row -> header.dialect().split(row).stream())
                .anyMatch(cell -> DecimalMark.COMMA.reads(cell) && !DecimalMark.POINT.reads(cell));
    }

    /** Its file name without folder and ending, or the topic in PX4's {@code log_topic_0.csv}. */
    @Override
    public boolean answersTo(String qualifier) {
        String quoted = Pattern.quote(qualifier);
        return name().matches("(?s)(.*[/\\\\])?(" + quoted + "|[^/]*_" + quoted + "(_0)?)(\\.\\w+){0,2}");
    }

    @Override
    public boolean next() {
        try {
            while (records.hasNext()) {
                if (take(records.next())) {
                    return true;
                }
            }
            return false;
        } catch (UncheckedIOException e) {
            throw FileFaults.cannotRead(name() + " after line " + line, Objects.requireNonNull(e.getCause()));
        } catch (CsvParseException e) {
            throw new BadInputException(origin() + (line + 1)
                    + ": a quote is misplaced or never closed, or a cell is over a megabyte long");
        }
    }

    /** Makes the record the current row, unless it is blank, a comment, or the header again. */
    private boolean take(CsvRecord record) {
        line = header.lastLine() + record.getStartingLineNumber();
        cells = record.isComment() ? header.dialect().split("#" + record.getField(0)) : record.getFields();
        if (cells.size() != width
                || (header.dialect().delimiter() == ' ' && cell(header.time()).isEmpty())) {
            cells = header.dialect().withoutPadding(cells);
        }
        String stamp = cell(header.time());
        if (isComment(stamp) || (stamp.isEmpty() && isBlankFrom(0)) || repeatsHeader(stamp)) {
            return false;
        }
        requireWholeRow();
        try {
            readTime(stamp);
        } catch (BadCellException e) {
            throw located(header.time(), e);
        }
        return true;
    }

    /** A row may begin with '#' by chance: with a label such as '#12', or a spreadsheet's '#DIV/0!'. */
    private boolean isComment(String stamp) {
        return cell(0).startsWith("#")
                && (cells.size() < width
                        || !(Header.isTime(stamp)
                                || SPREADSHEET_ERROR.matcher(stamp).matches()));
    }

    private void requireWholeRow() {
        for (int i = 0; i < cells.size(); i++) {
            String cell = cells.get(i);
            if ((cell.indexOf('\n') >= 0 || cell.indexOf('\r') >= 0)
                    && cell.lines().skip(1).anyMatch(this::isRow)) {
                throw fault("column " + (i + 1) + ": a quote opens here and takes in the rows below");
            }
        }
        if (cells.size() < width || !isBlankFrom(columns().size())) {
            String hint = cells.size() < width
                    ? "; " + Cells.quoted(columns().get(cells.size()).heading()) + " is the first one missing"
                    : header.dialect().delimiter() == ',' ? "; a cell with a comma in it needs quotes" : "";
            throw fault("the row has " + cells.size() + " cells, but the header has " + width + hint);
        }
    }

    private boolean isRow(String candidate) {
        List<String> parts = header.dialect().split(candidate.replace("\"", ""));
        return parts.size() >= width && Header.isTime(parts.get(header.time()));
    }

    private boolean repeatsHeader(String stamp) {
        return stamp.equals(columns().get(header.time()).heading())
                && cells.stream()
                        .map(cell -> Column.of(cell).heading())
                        .toList()
                        .equals(columns().stream().map(Column::heading).toList());
    }

    private boolean isBlankFrom(int first) {
        for (int i = first; i < cells.size(); i++) {
            if (!cell(i).isEmpty()) {
                return false;
            }
        }
        return true;
    }

    private void readTime(String stamp) {
        if (stamp.isEmpty()) {
            throw new BadCellException(stamp, "is empty, but every row needs its time");
        }
        if (stamped != Clock.isStamp(stamp) && Header.isTime(stamp)) {
            throw new BadCellException(
                    stamp, "is not written as the first time is, " + Cells.quoted(header.firstTime()));
        }
        time = stamped ? stamp : Objects.requireNonNullElse(numerals.plain(stamp), stamp);
        nanos = stamped && Clock.isStamp(time) ? Clock.ofStamp(time) : clock().ofNumber(time);
    }

    @Override
    public long nanos() {
        return nanos;
    }

    @Override
    public String time() {
        return time;
    }

    @Override
    public long line() {
        return line;
    }

    @Override
    public double value(int column) {
        try {
            return numerals.value(cell(column));
        } catch (BadCellException e) {
            throw located(column, e);
        }
    }

    private String cell(int column) {
        return column < cells.size() ? Cells.trimmed(cells.get(column)) : "";
    }

    private BadInputException located(int column, BadCellException cause) {
        return fault("column " + (column + 1) + ", "
                + Cells.quoted(columns().get(column).heading()) + ": " + cause.getMessage());
    }
}
