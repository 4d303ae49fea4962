package sigmaforge.hil.bench;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import sigmaforge.modeldsl.diagnostics.BadInputException;

/** When each row is due. One of the two figures is 0; with both at 0, rows go as fast as they can. */
record Rate(double secondsPerRow, double secondsPerLogSecond) {
    static final Rate UNPACED = new Rate(0, 0);

    private static final Pattern TEXT = Pattern.compile("([0-9]*\\.?[0-9]+(?:[eE]-?[0-9]+)?) *(|[Hh]z|kHz|x)");

    /** Reads {@code 200}, {@code 200Hz} or {@code 1kHz} as rows a second, and {@code 1x} as the log's own clock. */
    static Rate parse(String text) {
        Matcher match = TEXT.matcher(text.strip());
        double amount = match.matches() ? Double.parseDouble(match.group(1)) : 0;
        if (amount < 1e-6 || Double.isInfinite(amount)) {
            throw new BadInputException(
                    "'" + text + "' is not a rate; write 200Hz for rows a second, or 1x for the times of the log");
        }
        return switch (match.group(2)) {
            case "x" -> new Rate(0, 1 / amount);
            case "kHz" -> new Rate(1e-3 / amount, 0);
            default -> new Rate(1 / amount, 0);
        };
    }

    /** Nanoseconds after the first row, for a row that is this many rows and log nanoseconds after it. */
    long due(long rows, long logNanoseconds) {
        return (long) (1e9 * secondsPerRow * (double) rows + secondsPerLogSecond * (double) logNanoseconds);
    }
}
