package sigmaforge.workbench.log;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.modeldsl.diagnostics.Spelling;
import sigmaforge.workbench.log.table.Cells;
import sigmaforge.workbench.log.table.Column;
import sigmaforge.workbench.log.table.Log;
import sigmaforge.workbench.log.table.Table;

/**
 * Finds columns by name in all the logs.
 *
 * @param reserved names that a column of just that spelling is meant for, so that {@code V} never stands in for {@code v}
 */
record ColumnIndex(List<Log> logs, Set<String> reserved) {
    private static final int MIN_STEM_LENGTH = 3;

    /** A column of a table. */
    record Hit(Table table, int index) {
        Column column() {
            return table.columns().get(index);
        }
    }

    /** In each log, the column of this name, which may start with its topic or file and a dot. */
    List<Hit> find(String name) {
        List<Hit> hits = new ArrayList<>();
        for (Log log : logs) {
            List<Hit> found = matches(log, name, Column::isCalled);
            if (found.isEmpty()) {
                found = matches(log, name, (column, text) -> column.resembles(text) && isFree(column));
            }
            if (found.size() > 1) {
                throw new BadInputException(log.name() + ": " + Cells.quoted(name) + " is ambiguous: it could be "
                        + found.stream().map(hit -> locate(log, hit)).collect(Collectors.joining(" or "))
                        + (log.tables().size() > 1 ? "; choose with --map NAME=TOPIC.FIELD" : "; rename one"));
            }
            hits.addAll(found);
        }
        return hits;
    }

    /** Every column, as a mapping would name it. */
    List<String> names(Set<Hit> except) {
        List<String> names = new ArrayList<>();
        for (Log log : logs) {
            for (Hit hit : all(log)) {
                if (!except.contains(hit)
                        && !hit.column().name().equals(hit.table().clock().column())) {
                    names.add(
                            log.tables().size() > 1
                                    ? locate(log, hit)
                                    : hit.column().name());
                }
            }
        }
        return names;
    }

    private boolean isFree(Column column) {
        return !reserved.contains(column.name());
    }

    private static String locate(Log log, Hit hit) {
        return log.tables().size() > 1
                ? hit.table().name().substring(log.name().length() + 1) + "."
                        + hit.column().name()
                : "column " + (hit.index() + 1) + ", "
                        + Cells.quoted(hit.column().heading());
    }

    private static List<Hit> matches(Log log, String name, BiPredicate<Column, String> test) {
        List<Hit> hits = new ArrayList<>();
        for (Table table : log.tables()) {
            List<String> spellings = new ArrayList<>(List.of(name));
            for (int dot = name.indexOf('.'); dot > 0; dot = name.indexOf('.', dot + 1)) {
                if (table.answersTo(name.substring(0, dot))) {
                    spellings.add(name.substring(dot + 1));
                }
            }
            for (int i = 0; i < table.columns().size(); i++) {
                Column column = table.columns().get(i);
                // The time is never taken for a name that merely looks like it.
                boolean isTime = column.name().equals(table.clock().column());
                if (spellings.stream().anyMatch(text -> isTime ? column.isCalled(text) : test.test(column, text))) {
                    hits.add(new Hit(table, i));
                }
            }
        }
        return hits;
    }

    private static List<Hit> all(Log log) {
        return log.tables().stream()
                .flatMap(table -> IntStream.range(0, table.columns().size()).mapToObj(i -> new Hit(table, i)))
                .toList();
    }

    /**
     * The column that was probably meant, which is only ever offered, never used: a misspelling, or else one that
     * abbreviates the name or spells it out, as {@code gyro_rad[0]} does.
     */
    static Optional<String> closest(String name, List<String> columns) {
        String stem = stem(name);
        return Spelling.closest(name, columns)
                .or(() -> columns.stream()
                        .filter(column -> Math.min(stem.length(), stem(column).length()) >= MIN_STEM_LENGTH)
                        .filter(column -> stem(column).contains(stem) || stem.contains(stem(column)))
                        .findFirst());
    }

    private static String stem(String name) {
        return name.substring(name.lastIndexOf('.') + 1)
                .replaceFirst("\\[.*", "")
                .toLowerCase(Locale.ROOT);
    }
}
