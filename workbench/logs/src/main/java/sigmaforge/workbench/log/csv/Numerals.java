package sigmaforge.workbench.log.csv;

import com.fasterxml.jackson.core.io.NumberInput;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sigmaforge.workbench.log.table.BadCellException;

/** Reads the numbers of one file, which must keep to one decimal mark. It never guesses at thousands. */
final class Numerals {
    private static final String FIX = "; say which mark is decimal with --decimal point or --decimal comma";

    private final @Nullable DecimalMark declared;
    private final boolean commaLikely;
    private @Nullable DecimalMark seen;

    /** With {@code commaLikely}, the file gives reason to read {@code 1,234} as a fraction. */
    Numerals(Optional<DecimalMark> declared, boolean commaLikely) {
        this.declared = declared.orElse(null);
        this.seen = this.declared;
        this.commaLikely = commaLikely;
    }

    static boolean isNumber(String cell) {
        String signed = withHyphen(cell);
        return DecimalMark.POINT.reads(signed) || DecimalMark.COMMA.reads(signed);
    }

    /** The value of a trimmed cell; NaN for none. */
    double value(String cell) {
        if (cell.isEmpty()) {
            return Double.NaN;
        }
        String plain = plain(cell);
        if (plain != null) {
            double value = NumberInput.parseDouble(plain, true);
            if (Double.isInfinite(value)) {
                throw new BadCellException(cell, "is too large for a double");
            }
            return value;
        }
        return switch (withHyphen(cell).toLowerCase(Locale.ROOT)) {
            case "nan", "-nan", "+nan", "na", "n/a", "#n/a", "null", "none" -> Double.NaN;
            case "inf", "+inf", "infinity", "+infinity" -> Double.POSITIVE_INFINITY;
            case "-inf", "-infinity" -> Double.NEGATIVE_INFINITY;
            case "true" -> 1;
            case "false" -> 0;
            default -> throw new BadCellException(cell, "is not a number; leave a cell empty where there is no value");
        };
    }

    /** A number with a decimal point and no groups, or null if the cell is no number. */
    @Nullable
    String plain(String cell) {
        if (isSimple(cell, '.') && (seen == DecimalMark.POINT || cell.indexOf('.') < 0)) {
            return cell;
        }
        if (seen == DecimalMark.COMMA && isSimple(cell, ',')) {
            return cell.replace(',', '.');
        }
        String signed = withHyphen(cell);
        boolean point = DecimalMark.POINT.reads(signed);
        boolean comma = DecimalMark.COMMA.reads(signed);
        if (!point && !comma) {
            return null;
        }
        if (declared != null) {
            if (!declared.reads(signed)) {
                throw new BadCellException(cell, "does not have the decimal mark that --decimal names");
            }
            return declared.plain(signed);
        }
        DecimalMark mark =
                comma && (!point || DecimalMark.COMMA.occursIn(signed)) ? DecimalMark.COMMA : DecimalMark.POINT;
        if (point && mark == DecimalMark.COMMA && seen != mark && !commaLikely) {
            throw new BadCellException(cell, "could be a fraction or thousands" + FIX);
        }
        if (!point || !comma || mark.occursIn(signed)) {
            if (seen != null && seen != mark) {
                throw new BadCellException(
                        cell,
                        "does not agree with the decimal " + seen.name().toLowerCase(Locale.ROOT) + " of earlier cells"
                                + FIX);
            }
            seen = mark;
        }
        return mark.plain(signed);
    }

    /** Nearly every cell is an optional minus, digits and one mark, and needs no pattern. */
    private static boolean isSimple(String cell, char mark) {
        int marks = 0;
        int digits = 0;
        for (int i = cell.startsWith("-") ? 1 : 0; i < cell.length(); i++) {
            char c = cell.charAt(i);
            if (c >= '0' && c <= '9') {
                digits++;
            } else if (c != mark || marks++ > 0) {
                return false;
            }
        }
        return digits > 0;
    }

    private static String withHyphen(String cell) {
        return cell.replace('−', '-');
    }
}
