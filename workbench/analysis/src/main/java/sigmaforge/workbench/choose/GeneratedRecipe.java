package sigmaforge.workbench.choose;

import sigmaforge.codegen.GeneratedFilter;
import sigmaforge.codegen.recipe.Methods;

/**
 * A recipe that suits the model, generated but not yet compiled.
 *
 * @param recipe as it would be written on the {@code filter} line
 * @param isNamed whether the model or the user names it, so that it runs whatever it costs
 * @param stepWork the nanoseconds of a step, as guessed from its operations
 * @param replicateWork the same for a replicate, with its scoring
 */
record GeneratedRecipe(String recipe, GeneratedFilter filter, boolean isNamed, double stepWork, double replicateWork) {
    String method() {
        return methodOf(recipe);
    }

    boolean isGaussian() {
        return isGaussian(recipe);
    }

    static boolean isGaussian(String recipe) {
        return Methods.ALL.stream().anyMatch(entry -> entry.name().equals(methodOf(recipe)));
    }

    private static String methodOf(String recipe) {
        return recipe.split("[^\\w]", 2)[0];
    }
}
