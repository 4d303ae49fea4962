package sigmaforge.workbench.log;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.modeldsl.units.Units;
import sigmaforge.workbench.rows.RowLayout.Slot;

/** A column's unit, which may start with a number: PX4 keeps latitudes in {@code 1e-7 deg}. */
final class ColumnUnit {
    private static final Pattern MULTIPLE =
            Pattern.compile("(-?\\d{1,20}(?:\\.\\d+)?(?:[eE][-+]?\\d{1,2})?)(?:\\s*\\*\\s*|\\s+|$)(.*)");

    private ColumnUnit() {}

    /** What takes the column's values to the slot's declared unit. */
    static double factor(String unit, Slot slot, String place) {
        Matcher multiple = MULTIPLE.matcher(unit);
        double number = multiple.matches() ? Double.parseDouble(multiple.group(1)) : 1;
        String rest = multiple.matches() ? multiple.group(2) : unit;

        try {
            return rest.isEmpty() || rest.equals("-") ? number : number * conversion(rest, slot.variable());
        } catch (BadInputException e) {
            String cause = String.valueOf(e.getMessage()).replaceFirst("^error: ", "");
            throw new BadInputException(place + ": " + cause + "\n  help: give the unit with --map " + slot.name()
                    + "=COLUMN:UNIT, where the unit 1 takes the numbers as they are");
        }
    }

    /** A header in capitals has its units in capitals too. They are tried as written first. */
    private static double conversion(String unit, Variable variable) {
        try {
            return Units.conversion(unit, variable);
        } catch (BadInputException asWritten) {
            String small = unit.toLowerCase(Locale.ROOT);
            if (Units.find(small).isEmpty()) {
                throw asWritten;
            }
            return Units.conversion(small, variable);
        }
    }
}
