package sigmaforge.modeldsl.units;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import sigmaforge.modeldsl.diagnostics.Limit;
import sigmaforge.modeldsl.diagnostics.Location;
import sigmaforge.modeldsl.diagnostics.Rejection;

/** Reads a unit's text, such as {@code kg*m/s^2}, {@code m s^-1} or {@code deg/sqrt(h)}. */
final class UnitParser {
    private static final String NUMBER = "[-+]?[0-9]+(?:\\.[0-9]+)?";
    private static final Pattern SYMBOL = Pattern.compile("[\\p{L}°%]+");
    private static final Pattern POWER = Pattern.compile("\\^\\s*(" + NUMBER + ")");
    private static final Pattern FRACTION =
            Pattern.compile("\\^\\s*\\(\\s*(" + NUMBER + ")\\s*(?:/\\s*([1-9][0-9]*)\\s*)?\\)");
    private static final Pattern SUPERSCRIPT = Pattern.compile("(⁻?)([¹²³⁴])");

    private final String text;
    private final Location at;
    private int position;

    private UnitParser(String text, Location at) {
        this.text = text;
        this.at = at;
    }

    static SiUnit parse(String text, Location at) {
        if (text.length() > Limit.WORD_LENGTH.value()) {
            throw new Rejection(Limit.WORD_LENGTH.exceeded(at, ""));
        }
        UnitParser parser = new UnitParser(text, at);
        SiUnit size = parser.product();
        if (parser.position < text.length() || !Double.isFinite(size.scale()) || size.scale() < Double.MIN_NORMAL) {
            throw parser.malformed();
        }
        return size;
    }

    private SiUnit product() {
        SiUnit size = juxtaposition();
        while (true) {
            if (accept("/")) {
                size = size.over(juxtaposition());
            } else if (accept("*")) {
                size = size.times(juxtaposition());
            } else {
                return size;
            }
        }
    }

    /** Binds tighter than a stroke, as in print: J/kg K is J/(kg K). */
    private SiUnit juxtaposition() {
        SiUnit size = power();
        while (accept("·") || accept("⋅") || ahead(SYMBOL).lookingAt()) {
            size = size.times(power());
        }
        return size;
    }

    private SiUnit power() {
        SiUnit base = base();
        Matcher power = ahead(POWER);
        Matcher fraction = ahead(FRACTION);
        Matcher superscript = ahead(SUPERSCRIPT);
        if (take(power)) {
            return base.power(Double.parseDouble(power.group(1)));
        }
        if (take(fraction)) {
            double denominator = fraction.group(2) == null ? 1 : Double.parseDouble(fraction.group(2));
            return base.power(Double.parseDouble(fraction.group(1)) / denominator);
        }
        if (take(superscript)) {
            int exponent = "¹²³⁴".indexOf(superscript.group(2)) + 1;
            return base.power(superscript.group(1).isEmpty() ? exponent : -exponent);
        }
        return base;
    }

    private SiUnit base() {
        if (accept("sqrt") || accept("√")) {
            return base().power(0.5);
        }
        if (accept("1")) {
            return SiUnit.ONE;
        }
        if (accept("(")) {
            SiUnit inner = product();
            if (!accept(")")) {
                throw malformed();
            }
            return inner;
        }
        Matcher symbol = ahead(SYMBOL);
        if (!take(symbol)) {
            throw malformed();
        }
        String name = symbol.group();
        return UnitTable.find(name)
                .orElseThrow(() -> new Rejection(at, "unknown unit '" + name + "'", UnitTable.advice(name)));
    }

    private boolean accept(String expected) {
        skipSpace();
        boolean found = text.startsWith(expected, position);
        position += found ? expected.length() : 0;
        return found;
    }

    private Matcher ahead(Pattern pattern) {
        skipSpace();
        return pattern.matcher(text).region(position, text.length());
    }

    private boolean take(Matcher matcher) {
        boolean found = matcher.lookingAt();
        position = found ? matcher.end() : position;
        return found;
    }

    private void skipSpace() {
        while (position < text.length() && Character.isWhitespace(text.charAt(position))) {
            position++;
        }
    }

    private Rejection malformed() {
        return new Rejection(
                at, "[" + text + "] is not a unit", "units look like [m], [km/h], [m/s^2], [1/s] or [deg/sqrt(h)]");
    }
}
