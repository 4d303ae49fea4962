package sigmaforge.workbench.log.table;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Turns the cells of a time column into nanoseconds, without passing through a double.
 *
 * @param column the time column's name
 * @param exponent a number in the column counts units of 10^exponent nanoseconds
 */
public record Clock(String column, int exponent) {
    public static final int SECONDS = 9;
    public static final int MICROSECONDS = 3;

    private static final String OUT_OF_RANGE = "is more than 292 years from zero";
    private static final Pattern STAMP = Pattern.compile(
            "(?:(?<year>\\d{4})[-/](?<month>\\d\\d?)[-/](?<day>\\d\\d?)(?:[T ]|$))?"
                    + "(?:(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d(?:[.,]\\d{1,18})?))?"
                    + " ?(?<zone>Z|UTC|[+-]\\d\\d(?::?\\d\\d)?)?)?",
            Pattern.CASE_INSENSITIVE);

    /** The exponent of a unit of time, if it is one. */
    public static OptionalInt exponent(String unit) {
        return switch (unit.toLowerCase(Locale.ROOT)) {
            case "s", "sec", "seconds" -> OptionalInt.of(SECONDS);
            case "ms" -> OptionalInt.of(6);
            case "us", "µs", "μs" -> OptionalInt.of(MICROSECONDS);
            case "ns" -> OptionalInt.of(0);
            default -> OptionalInt.empty();
        };
    }

    /** Whether the cell is an ISO 8601 date, or a time of day with seconds. */
    public static boolean isStamp(String cell) {
        if (cell.indexOf(':') < 0 && cell.indexOf('-', 1) < 0 && cell.indexOf('/') < 0) {
            return false;
        }
        Matcher stamp = STAMP.matcher(cell);
        return stamp.matches() && (stamp.group("year") != null || stamp.group("second") != null);
    }

    /** Of a number with a decimal point, to the nearest nanosecond. */
    public long ofNumber(String number) {
        try {
            BigDecimal value = new BigDecimal(number).scaleByPowerOfTen(exponent);
            long digits = (long) value.precision() - value.scale();
            if (value.signum() == 0 || digits < 0) {
                return 0;
            }
            if (digits > 19) {
                throw tooLarge(number);
            }
            return value.setScale(0, RoundingMode.HALF_UP).longValueExact();
        } catch (NumberFormatException e) {
            throw new BadCellException(
                    number, "is not a time; write a number, or ISO 8601 as in 2024-03-01T12:00:00.5Z");
        } catch (ArithmeticException e) {
            throw tooLarge(number);
        }
    }

    /** Of a cell that {@link #isStamp}, since 1970. With no zone it is UTC. */
    public static long ofStamp(String cell) {
        Matcher stamp = STAMP.matcher(cell.toUpperCase(Locale.ROOT));
        try {
            if (!stamp.matches()) {
                throw new DateTimeException(cell);
            }
            LocalDate date = stamp.group("year") == null
                    ? LocalDate.EPOCH
                    : LocalDate.of(part(stamp, "year"), part(stamp, "month"), part(stamp, "day"));
            String zone = stamp.group("zone");
            long minute = date.toEpochSecond(
                    LocalTime.of(part(stamp, "hour"), part(stamp, "minute")),
                    zone == null || zone.equals("UTC") ? ZoneOffset.UTC : ZoneOffset.of(zone));
            String second = stamp.group("second");
            long nanos = second == null ? 0 : new Clock("", SECONDS).ofNumber(second.replace(',', '.'));
            if (nanos >= 61_000_000_000L) {
                throw new DateTimeException(cell);
            }
            return Math.addExact(Math.multiplyExact(minute, 1_000_000_000L), nanos);
        } catch (DateTimeException e) {
            throw new BadCellException(cell, "is not a date and time that exists");
        } catch (ArithmeticException e) {
            throw new BadCellException(cell, "is more than 292 years from 1970");
        }
    }

    private BadCellException tooLarge(String number) {
        return new BadCellException(
                number, OUT_OF_RANGE + "; if it is in a smaller unit, say so, as with --time " + column + ":ms");
    }

    private static int part(Matcher stamp, String name) {
        String digits = stamp.group(name);
        return digits == null ? 0 : Integer.parseInt(digits);
    }
}
