package sigmaforge.workbench.log;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import sigmaforge.modeldsl.diagnostics.Spelling;

/** Guesses the column that was meant for a name. It is only ever offered, never used. */
final class ColumnSuggestion {
    private static final int MIN_STEM_LENGTH = 3;

    private ColumnSuggestion() {}

    /** A misspelling, or else a column that abbreviates the name or spells it out, as {@code gyro_rad[0]} does. */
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
