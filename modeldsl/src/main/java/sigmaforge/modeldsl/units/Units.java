package sigmaforge.modeldsl.units;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.modeldsl.diagnostics.Diagnostic;
import sigmaforge.modeldsl.diagnostics.Limit;
import sigmaforge.modeldsl.diagnostics.Location;
import sigmaforge.modeldsl.diagnostics.Rejection;
import sigmaforge.modeldsl.model.Type;
import sigmaforge.modeldsl.model.Variable;

/** Reads a unit's text, such as {@code kg*m/s^2}, {@code m s^-1} or {@code deg/sqrt(h)}, and converts between units. */
public final class Units {
    private static final String NUMBER = "[-+]?[0-9]+(?:\\.[0-9]+)?";
    private static final Pattern SYMBOL = Pattern.compile("[\\p{L}°%]+");
    private static final Pattern POWER = Pattern.compile("\\^\\s*(" + NUMBER + ")");
    private static final Pattern FRACTION =
            Pattern.compile("\\^\\s*\\(\\s*(" + NUMBER + ")\\s*(?:/\\s*([1-9][0-9]*)\\s*)?\\)");
    private static final Pattern SUPERSCRIPT = Pattern.compile("(⁻?)([¹²³⁴])");

    private final String text;
    private final Location at;
    private int position;

    private Units(String text, Location at) {
        this.text = text;
        this.at = at;
    }

    /**
     * The factor that takes a value in the unit {@code text}, such as {@code km/h}, to the variable's declared unit,
     * or to SI if it has none.
     *
     * @throws BadInputException if the text is no unit, or one of another dimension
     */
    public static double conversion(String text, Variable to) {
        SiUnit from = parse(text);
        boolean radians = to.unit().text().isEmpty() && to.type().kind() == Type.Kind.ANGLE;
        String target = radians ? "rad" : to.unit().text();
        if (!target.isEmpty() && !parse(target).dimension().equals(from.dimension())) {
            throw new BadInputException("cannot convert [" + text + "] to [" + target + "], the unit of " + to.name());
        }
        return from.scale() / to.unit().scale();
    }

    /**
     * A unit from outside a model, with or without its brackets.
     *
     * @throws BadInputException if the text is no unit
     */
    public static SiUnit parse(String text) {
        try {
            return parse(text.strip().replaceFirst("^\\[(.*)]$", "$1"), nowhere(text));
        } catch (Rejection rejection) {
            Diagnostic cause = rejection.diagnostic().orElseThrow();
            throw new BadInputException(cause.message() + (cause.help().isEmpty() ? "" : "; " + cause.help()));
        }
    }

    /** A unit in a model, without its brackets. A bad one is a {@link Rejection}. */
    public static SiUnit parse(String text, Location at) {
        if (text.length() > Limit.WORD_LENGTH.value()) {
            throw new Rejection(Limit.WORD_LENGTH.exceeded(at, ""));
        }
        Units parser = new Units(text, at);
        SiUnit size = parser.product();
        if (parser.position < text.length() || !Double.isFinite(size.scale()) || size.scale() < Double.MIN_NORMAL) {
            throw parser.malformed();
        }
        return size;
    }

    /** The unit, if the text is one. */
    public static Optional<SiUnit> find(String text) {
        try {
            return Optional.of(parse(text, nowhere(text)));
        } catch (Rejection rejection) {
            return Optional.empty();
        }
    }

    private static Location nowhere(String text) {
        return new Location("", 1, 1, 0, text);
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
