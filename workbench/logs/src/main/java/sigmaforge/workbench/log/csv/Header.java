package sigmaforge.workbench.log.csv;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.workbench.log.table.Cells;
import sigmaforge.workbench.log.table.Clock;
import sigmaforge.workbench.log.table.Column;
import sigmaforge.workbench.log.table.TimeColumn;

/**
 * A file's header: the first line that names a time column and has times under it. Titles and comments may be above.
 *
 * @param line counted from 1
 * @param lastLine the same, or that of a row of units under it
 * @param time the index of the time column
 * @param firstTime the first cell under that; empty if there is none
 */
record Header(
        Dialect dialect, int line, int lastLine, List<Column> columns, int time, TimeColumn named, String firstTime) {
    private static final TimeColumn STANDARD = new TimeColumn("t", OptionalInt.of(Clock.SECONDS));
    private static final List<TimeColumn> USUAL = Stream.of("time", "timestamp", "datetime")
            .map(name -> new TimeColumn(name, OptionalInt.empty()))
            .toList();

    /** Finds the header among the first lines of a file. */
    static Header find(String file, List<String> lines, List<TimeColumn> wanted) {
        Optional<Header> doubtful = Optional.empty();
        int line = 0;
        for (; line < lines.size() && !isData(lines.get(line)); line++) {
            for (Dialect dialect : Dialect.ALL) {
                Optional<Header> header = at(line, lines, dialect, wanted);
                if (header.isPresent() && isTime(header.get().firstTime())) {
                    return header.get();
                }
                if (header.isPresent() && (doubtful.isEmpty() || dialect.delimiter() != ' ')) {
                    doubtful = header;
                }
            }
        }
        List<String> above = lines.subList(0, line);
        return doubtful.orElseThrow(() -> missing(file, above, above.size() < lines.size(), wanted));
    }

    static boolean isTime(String cell) {
        return Numerals.isNumber(cell) || Clock.isStamp(cell);
    }

    /** The unit of the times: as the user says, or else the heading. Only {@code t} is in seconds unasked. */
    Clock clock(String file, boolean userNamed) {
        Column column = columns.get(time);
        String place = file + ":" + line + ": column " + Cells.quoted(column.heading());
        if (columns.stream().filter(other -> other.name().equals(column.name())).count() > 1) {
            throw new BadInputException(place + " appears twice, so the time is ambiguous");
        }
        if (userNamed && named.exponent().isPresent()) {
            return new Clock(column.name(), named.exponent().getAsInt());
        }
        if (!Numerals.isNumber(firstTime) || (column.unit().isEmpty() && (userNamed || named.equals(STANDARD)))) {
            return new Clock(column.name(), Clock.SECONDS);
        }
        return new Clock(
                column.name(),
                Clock.exponent(column.unit())
                        .orElseThrow(() ->
                                new BadInputException(place + " looks like the time, but not in a known unit; give one"
                                        + " of s, ms, us and ns, as with --time " + column.name() + ":us")));
    }

    private static Optional<Header> at(int index, List<String> lines, Dialect dialect, List<TimeColumn> wanted) {
        List<Column> columns = columns(lines.get(index), dialect);
        List<TimeColumn> choices = new ArrayList<>(wanted);
        // Beside a column 'time', a capital T is more likely a temperature.
        if (columns.stream().noneMatch(column -> column.isCalled("t"))) {
            choices.addAll(USUAL);
        }
        choices.add(STANDARD);
        for (TimeColumn named : choices) {
            int time = named.in(columns);
            if (time >= 0) {
                return Optional.of(
                        new Header(dialect, index + 1, index + 1, columns, time, named, "").withLinesBelow(lines));
            }
        }
        return Optional.empty();
    }

    /** With the first time under it, and with a row of units if there is one. */
    private Header withLinesBelow(List<String> lines) {
        for (int i = lastLine; i < lines.size(); i++) {
            List<String> cells = dialect.split(lines.get(i));
            if (lines.get(i).strip().startsWith("#") || cells.stream().allMatch(String::isEmpty)) {
                continue;
            }
            String cell = time < cells.size() ? cells.get(time) : "";
            boolean timeUnit = unbracketed(cell).isEmpty()
                    || Clock.exponent(unbracketed(cell)).isPresent();
            if (lastLine == line
                    && timeUnit
                    && cells.size() == columns.size()
                    && cells.stream().noneMatch(Numerals::isNumber)) {
                List<Column> withUnits = new ArrayList<>();
                for (int c = 0; c < cells.size(); c++) {
                    Column column = columns.get(c);
                    String unit = column.unit().isEmpty() ? unbracketed(cells.get(c)) : column.unit();
                    withUnits.add(new Column(column.heading(), column.name(), unit));
                }
                return new Header(dialect, line, i + 1, withUnits, time, named, "").withLinesBelow(lines);
            }
            return new Header(dialect, line, lastLine, columns, time, named, cell);
        }
        return this;
    }

    private static List<Column> columns(String line, Dialect dialect) {
        // NumPy and ROS write the header as a comment.
        return dialect.headings(line.replaceFirst("^ *(#+|%|//) *(?![,;|\t ])", "")).stream()
                .map(Column::of)
                .toList();
    }

    private static String unbracketed(String unit) {
        return unit.replaceFirst("^[\\[(](.*)[])]$", "$1").strip().replaceFirst("^-$", "");
    }

    private static boolean isData(String line) {
        List<String> words = Arrays.stream(line.split("[\\s,;|\"]+"))
                .filter(word -> !word.isEmpty())
                .toList();
        return words.size() > 1 && words.stream().allMatch(Numerals::isNumber);
    }

    private static BadInputException missing(
            String file, List<String> above, boolean hasData, List<TimeColumn> wanted) {
        List<Column> widest = List.of();
        for (String line : above) {
            for (Dialect dialect : Dialect.ALL) {
                List<Column> columns = columns(line, dialect);
                boolean prose = dialect.delimiter() == ' ' && widest.size() > 1;
                widest = columns.size() > widest.size() && !prose ? columns : widest;
            }
        }
        if (widest.isEmpty()) {
            return new BadInputException(file
                    + (hasData ? ": there is no header; add a line that names the columns" : ": the file is empty"));
        }
        String name = wanted.isEmpty() ? "t" : wanted.get(0).name();
        return new BadInputException(file + ": no header has the time column " + Cells.quoted(name)
                + "; name the one to use with --time COLUMN[:UNIT]. The columns seem to be "
                + widest.stream().limit(30).map(c -> Cells.quoted(c.heading())).collect(Collectors.joining(", ")));
    }
}
