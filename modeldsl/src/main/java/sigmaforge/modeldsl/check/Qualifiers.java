package sigmaforge.modeldsl.check;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import sigmaforge.modeldsl.diagnostics.Location;
import sigmaforge.modeldsl.diagnostics.Rejection;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Type;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.modeldsl.syntax.ModelStatement.Declaration;
import sigmaforge.modeldsl.syntax.ModelStatement.Kind;
import sigmaforge.modeldsl.syntax.ModelStatement.Qualifier;

/** Checks the words that may end the line of an input or a param. */
final class Qualifiers {
    private Qualifiers() {}

    /** Sees that each word stands once, on a line that can have it. */
    static void checkPlaces(Declaration line, boolean topLevel, Context context) {
        Map<String, Location> seen = new HashMap<>();
        for (Qualifier qualifier : line.qualifiers()) {
            String word = qualifier.word().text();
            String shown = word.equals("stale") ? "'stale after'" : "'" + word + "'";
            Location at = qualifier.word().at();
            Kind owner = word.equals("known") ? Kind.PARAM : Kind.INPUT;
            if (line.kind() != owner) {
                context.error(
                        at,
                        "only " + (owner == Kind.PARAM ? "a param" : "an input") + " can be " + shown,
                        owner == Kind.PARAM && line.kind() == Kind.STATE
                                ? "for a state whose start is known, write: sd 0"
                                : "remove it from this " + line.kind().word());
            } else if (!topLevel) {
                context.error(
                        at,
                        "only an input that is declared at the top level can be " + shown,
                        "a sensor's input arrives with each reading, and a scenario's line only gives a value");
            } else if (seen.putIfAbsent(word, at) != null) {
                context.error(at, "this line already says " + shown, "keep one of the two");
            }
        }
    }

    static Model.Input.Timing timing(Declaration line, Variable input) {
        Optional<Qualifier> averaged = line.qualifier("averaged");
        Optional<Qualifier> accumulated = line.qualifier("accumulated");
        Optional<Qualifier> given = accumulated.or(() -> averaged);
        if (given.isEmpty()) {
            return Model.Input.Timing.HELD;
        }
        Location at = given.get().word().at();
        if (averaged.isPresent() && accumulated.isPresent()) {
            throw new Rejection(
                    at,
                    "an input cannot be both 'averaged' and 'accumulated'",
                    "a rate, such as a gyroscope's, is averaged; an amount, such as an encoder's, is accumulated");
        }
        if (input.type().equals(Type.QUATERNION)) {
            throw new Rejection(
                    at,
                    "a quaternion cannot be '" + given.get().word().text() + "'",
                    "declare the turn as a vector(3), and apply it with q * rotation(turn)");
        }
        return averaged.isPresent() ? Model.Input.Timing.AVERAGED : Model.Input.Timing.ACCUMULATED;
    }
}
