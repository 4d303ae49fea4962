package sigmaforge.workbench.log.table;

import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import sigmaforge.modeldsl.diagnostics.BadInputException;

/** A time column that the user names, with its unit's {@link Clock#exponent} if they give one. */
public record TimeColumn(String name, OptionalInt exponent) {
    /** From {@code COLUMN[:UNIT]}. */
    public static TimeColumn parse(String text, String place) {
        int colon = text.lastIndexOf(':');
        if (colon < 0) {
            return new TimeColumn(text.strip(), OptionalInt.empty());
        }
        String unit = text.substring(colon + 1).strip();
        OptionalInt exponent = Clock.exponent(unit);
        if (exponent.isEmpty()) {
            throw new BadInputException(place + ": " + Cells.quoted(unit) + " is not one of s, ms, us and ns");
        }
        return new TimeColumn(text.substring(0, colon).strip(), exponent);
    }

    /** Its index among these columns, or -1. */
    public int in(List<Column> columns) {
        return IntStream.concat(
                        IntStream.range(0, columns.size())
                                .filter(i -> columns.get(i).isCalled(name)),
                        IntStream.range(0, columns.size())
                                .filter(i -> columns.get(i).resembles(name)))
                .findFirst()
                .orElse(-1);
    }
}
