package sigmaforge.codegen.algorithm.filter;

import java.util.Optional;
import sigmaforge.codegen.algorithm.modifier.Modifier;
import sigmaforge.modeldsl.model.Model;

/** A filter that has routines of its own, in place of the Gaussian filter's. A design has at most one. */
public interface Family extends Modifier {
    /** Why the modifier of this name cannot be added to the recipe, unless it can. */
    Optional<String> objectionTo(String modifier);

    /** Whether the bounds of the states mean anything to it. */
    default boolean usesBounds() {
        return true;
    }

    /**
     * Runs the filter on symbols.
     *
     * @throws UnsuitableException if it does not suit the model
     */
    FilterProgram program(Model model, Design design);
}
