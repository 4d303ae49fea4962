package sigmaforge.modeldsl.units;

import java.util.Optional;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.modeldsl.diagnostics.Diagnostic;
import sigmaforge.modeldsl.diagnostics.Location;
import sigmaforge.modeldsl.diagnostics.Rejection;
import sigmaforge.modeldsl.model.Type;
import sigmaforge.modeldsl.model.Variable;

/** Reads units and converts between them. */
public final class Units {
    private Units() {}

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
        return UnitParser.parse(text, at);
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
}
