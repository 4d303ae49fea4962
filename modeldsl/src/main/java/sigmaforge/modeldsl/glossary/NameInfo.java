package sigmaforge.modeldsl.glossary;

import java.util.Optional;
import sigmaforge.modeldsl.diagnostics.Location;

/**
 * A name of a model. Whatever is not known of it is empty.
 *
 * @param kind the word that declares it, or {@code channel}, {@code argument} or {@code built-in}
 * @param type as a modeller would write it; a helper's is its list of arguments
 * @param unit in brackets: the declared one, or else that of its value in SI
 * @param at where it is declared, unless it is built in
 */
public record NameInfo(String kind, String name, String type, String unit, String comment, Optional<Location> at) {
    public boolean isFunction() {
        return type.startsWith("(");
    }

    /** All but the comment, in the form of a declaration: {@code state v : vector(3) [m/s]}. */
    public String signature() {
        String typed = type.isEmpty() || isFunction() ? type : " : " + type;
        return (kind + " " + name + typed + " " + unit).strip();
    }
}
