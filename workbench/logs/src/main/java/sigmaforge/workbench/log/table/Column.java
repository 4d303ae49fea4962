package sigmaforge.workbench.log.table;

import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A column's heading, and its two parts.
 *
 * @param unit as in {@code speed [km/h]} or {@code speed (km/h)}; empty where the heading has none
 */
public record Column(String heading, String name, String unit) {
    private static final Pattern UNIT = Pattern.compile("\\[([^\\[\\]]*)]$|\\(((?:[^()]|\\([^()]*\\)){0,40})\\)$");
    private static final Pattern INDEX = Pattern.compile("[\\d\\s,]*");
    private static final Pattern SPACING = Pattern.compile("[\\h_-]+");

    public static Column of(String text) {
        String heading = Normalizer.normalize(Cells.trimmed(text), Normalizer.Form.NFC);
        Matcher suffix = UNIT.matcher(heading);
        if (suffix.find() && suffix.start() > 0) {
            String unit = suffix.group(1) == null ? suffix.group(2) : suffix.group(1);
            if (!INDEX.matcher(unit).matches()) {
                return new Column(heading, Cells.trimmed(heading.substring(0, suffix.start())), unit.strip());
            }
        }
        return new Column(heading, heading, "");
    }

    public boolean isCalled(String text) {
        return name.equals(text) || heading.equals(text);
    }

    /** Whether it has this name but for letter case, spaces, underscores and hyphens. */
    public boolean resembles(String text) {
        return key(name).equals(key(text));
    }

    private static String key(String name) {
        return SPACING.matcher(Normalizer.normalize(name, Normalizer.Form.NFKC))
                .replaceAll("")
                .toLowerCase(Locale.ROOT);
    }
}
