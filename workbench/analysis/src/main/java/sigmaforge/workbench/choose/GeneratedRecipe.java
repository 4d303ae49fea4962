package sigmaforge.workbench.choose;

import sigmaforge.codegen.GeneratedFilter;
import sigmaforge.codegen.algorithm.filter.Design;

/**
 * A recipe that suits the model, generated but not yet compiled.
 *
 * @param recipe as it would be written on the {@code filter} line
 * @param isNamed whether the model or the user names it, so that it runs whatever it costs
 * @param stepWork the nanoseconds of a step, as guessed from its operations
 * @param replicateWork the same for a replicate, with its scoring
 */
record GeneratedRecipe(String recipe, GeneratedFilter filter, boolean isNamed, double stepWork, double replicateWork) {
    Design design() {
        return filter.design();
    }

    /** Whether it is a Gaussian filter, or an inverse one by a Gaussian method. */
    boolean isGaussian() {
        return design().method().isPresent();
    }
}
