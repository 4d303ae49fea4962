package sigmaforge.codegen.algorithm.filter;

import java.util.Optional;
import java.util.stream.Stream;
import sigmaforge.codegen.algorithm.rule.UnsuitableException;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.modeldsl.diagnostics.Diagnostic;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Variable;

/** Hands a design to the filter that it describes. */
public final class Programs {
    private Programs() {}

    public static FilterProgram of(Model model, Design design) {
        Optional<Family> family = design.modifier(Family.class);
        if (family.isEmpty()) {
            return GaussianFilter.program(model, design);
        }
        Priors.requireModerate(model);
        try {
            return family.get().program(model, design);
        } catch (UnsuitableException e) {
            throw new BadInputException(e.at(design.at()));
        }
    }

    /** One for each state that a Gaussian filter cannot hold to its values. */
    public static Stream<Diagnostic> warnings(Model model, Design design) {
        boolean usesBounds =
                design.modifier(Family.class).filter(Family::usesBounds).isPresent();
        return model.states().stream()
                .filter(state -> !usesBounds && (state.isBounded() || state.discrete()))
                .map(Programs::warning);
    }

    private static Diagnostic warning(Model.State state) {
        Variable variable = state.variable();
        return state.discrete()
                ? Diagnostic.warning(
                        variable.at(),
                        "a Gaussian filter takes the discrete state '" + variable.name() + "' for a continuous one",
                        "its probabilities may leave their range, and steps are then refused; use hmm or particle")
                : Diagnostic.warning(
                        variable.at(),
                        "a Gaussian filter ignores the bounds of '" + variable.name() + "'",
                        "particle and enkf keep to them");
    }
}
