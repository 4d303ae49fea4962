package sigmaforge.workbench.choose;

import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.targets.host.files.Numbers;

/** The most time that a step may take. */
public record TimeBudget(double nanos) {
    public static final TimeBudget NONE = new TimeBudget(Double.POSITIVE_INFINITY);

    private static final Pattern FORM =
            Pattern.compile("\\s*((?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?)\\s*(\\S+)\\s*");
    private static final Map<String, Double> UNITS =
            Map.of("ns", 1.0, "us", 1e3, "µs", 1e3, "μs", 1e3, "ms", 1e6, "s", 1e9);

    /** From a text such as {@code 5us}. */
    public static TimeBudget parse(String text) {
        Matcher form = FORM.matcher(text);
        double nanos = form.matches() ? Double.parseDouble(form.group(1)) * UNITS.getOrDefault(form.group(2), 0.0) : 0;
        if (!(nanos > 0 && nanos < Double.POSITIVE_INFINITY)) {
            throw new BadInputException(
                    "--budget is a positive time for one step in ns, us, ms or s, such as 5us, and not '" + text + "'");
        }
        return new TimeBudget(nanos);
    }

    boolean isSet() {
        return Double.isFinite(nanos);
    }

    /** A time in the unit that suits it. */
    static String text(double nanos) {
        return nanos < 999.5
                ? Numbers.rounded(nanos) + " ns"
                : nanos < 999_500 ? Numbers.rounded(nanos / 1e3) + " us" : Numbers.rounded(nanos / 1e6) + " ms";
    }
}
