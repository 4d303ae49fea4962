package sigmaforge.codegen.recipe;

import java.util.stream.Stream;
import sigmaforge.codegen.algorithm.filter.Design;
import sigmaforge.codegen.algorithm.filter.GaussianDesign;
import sigmaforge.codegen.algorithm.filter.GaussianFilter;
import sigmaforge.codegen.algorithm.particle.DiscreteFilter;
import sigmaforge.codegen.algorithm.particle.EnsembleFilter;
import sigmaforge.codegen.algorithm.particle.InverseFilter;
import sigmaforge.codegen.algorithm.particle.LearningFilter;
import sigmaforge.codegen.algorithm.particle.ParticleFilter;
import sigmaforge.codegen.algorithm.routine.Condition;
import sigmaforge.codegen.algorithm.routine.FilterProgram;
import sigmaforge.codegen.algorithm.routine.Priors;
import sigmaforge.codegen.algorithm.rule.UnsuitableException;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.modeldsl.diagnostics.Diagnostic;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Variable;

/** Hands a design to the filter of its family. */
public final class Programs {
    private Programs() {}

    /** Runs the filter on symbols. */
    public static FilterProgram of(Model model, Design design) {
        FilterProgram program = ofFamily(model, design);
        return Condition.hook(model).map(program::with).orElse(program);
    }

    private static FilterProgram ofFamily(Model model, Design design) {
        Priors.requireModerate(model);
        try {
            if (design instanceof GaussianDesign gaussian) {
                return new GaussianFilter(model, gaussian).program();
            } else if (design instanceof Design.Particles particles) {
                return new ParticleFilter(model, particles).program();
            } else if (design instanceof Design.Ensemble ensemble) {
                return new EnsembleFilter(model, ensemble).program();
            } else if (design instanceof Design.Hmm) {
                return new DiscreteFilter(model).program();
            } else if (design instanceof Design.Inverse inverse) {
                return InverseFilter.of(model, inverse).program();
            }
            return new LearningFilter(model, (Design.Learning) design).program();
        } catch (UnsuitableException e) {
            throw new BadInputException(e.at(design.at()));
        }
    }

    /** One for each state that the filter cannot hold to its values. */
    public static Stream<Diagnostic> warnings(Model model, Design design) {
        return model.states().stream()
                .filter(state ->
                        state.discrete() ? !design.keepsDiscreteStates() : state.isBounded() && !design.keepsBounds())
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
                        "an inverse filter ignores the bounds of '" + variable.name() + "'",
                        "its observer is taken to be a plain Gaussian filter");
    }
}
