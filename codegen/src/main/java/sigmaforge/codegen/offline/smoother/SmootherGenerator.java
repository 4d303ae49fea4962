package sigmaforge.codegen.offline.smoother;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import sigmaforge.codegen.FilterGenerator;
import sigmaforge.codegen.GeneratedFilter;
import sigmaforge.codegen.JavaSource;
import sigmaforge.codegen.algorithm.filter.GaussianDesign;
import sigmaforge.codegen.algorithm.filter.GaussianFilter;
import sigmaforge.codegen.algorithm.form.Form;
import sigmaforge.codegen.algorithm.modifier.FixedLag;
import sigmaforge.codegen.emit.OfflineWriter;
import sigmaforge.codegen.recipe.Catalogue;
import sigmaforge.codegen.support.Progress;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.modeldsl.diagnostics.Diagnostic;
import sigmaforge.modeldsl.diagnostics.Location;
import sigmaforge.modeldsl.graph.TooLargeException;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Recipe;

/** Generates a recipe's Gaussian smoother. */
public final class SmootherGenerator {
    private static final String LAG = "fixed_lag";

    private SmootherGenerator() {}

    /** Whether the recipe's filter carries one Gaussian, and so has a smoother here. */
    public static boolean suits(Model model, Recipe recipe, Progress progress) {
        return Catalogue.resolve(model, recipe, progress).design() instanceof GaussianDesign;
    }

    /**
     * The smoother's classes, in this package.
     *
     * @param iterates whether it will linearise again about its own result
     * @throws BadInputException if the recipe is wrong, has no such smoother, or makes too large a one
     */
    public static GeneratedSmoother generate(
            Model model, Recipe recipe, boolean iterates, String packageName, Progress progress) {
        Catalogue.Choice choice = Catalogue.resolve(model, recipe, progress);
        if (!(choice.design() instanceof GaussianDesign chosen)) {
            throw new BadInputException(Diagnostic.error(
                    recipe.method().at(),
                    choice.text() + " is no plain Gaussian filter, and has no RTS smoother",
                    "choose another with --filter, such as 'ckf + sqrt'"));
        }
        if (iterates) {
            requireLinearisable(chosen, recipe);
        }
        GeneratedFilter filter = FilterGenerator.generate(
                model,
                recording(recipe),
                packageName,
                progress,
                plain -> iterates ? forIterating(model, (GaussianDesign) plain) : plain);
        GaussianDesign design = (GaussianDesign) filter.design();
        GaussianFilter probe = new GaussianFilter(model, design);
        OfflineRoutines routines = new OfflineRoutines(model, design);
        String className = model.name() + "Smoother";
        try {
            String source = OfflineWriter.write(packageName, className, routines.operands(), routines.all(iterates));
            return new GeneratedSmoother(
                    choice.text(),
                    filter,
                    new JavaSource(packageName, className, source),
                    iterates,
                    probe.memoryOf(new FixedLag(1)).start(),
                    design.modifiers(RecoveryNoise.class)
                            .mapToInt(noise -> probe.memoryOf(noise).start())
                            .findFirst(),
                    probe.draws(),
                    design.form() != Form.NO_PRIOR);
        } catch (TooLargeException e) {
            throw new BadInputException(Diagnostic.error(
                    model.at(),
                    "the smoother is past the limit on generated size: it would have " + e.getMessage(),
                    "use fewer states or simpler equations, or a method with fewer points"));
        }
    }

    /** The design that a recipe's offline routines are recorded under. */
    public static GaussianDesign design(Model model, Recipe recipe, Progress progress) {
        return forIterating(model, (GaussianDesign)
                Catalogue.resolve(model, recording(recipe), progress).design());
    }

    private static GaussianDesign forIterating(Model model, GaussianDesign design) {
        return RecoveryNoise.arisesIn(model) ? design.with(new RecoveryNoise()) : design;
    }

    /** The recipe in square-root form, if it is one that stores a covariance. */
    public static Optional<Recipe> withFactors(Model model, Recipe recipe, Progress progress) {
        if (Catalogue.resolve(model, recipe, progress).design() instanceof GaussianDesign design
                && (design.form() == Form.COVARIANCE || design.form() == Form.INFORMATION)) {
            Recipe.Term sqrt = new Recipe.Term("sqrt", recipe.method().at(), List.of());
            return Optional.of(new Recipe(
                    recipe.method(),
                    Stream.concat(Stream.of(sqrt), recipe.modifiers().stream()).toList()));
        }
        return Optional.empty();
    }

    private static void requireLinearisable(GaussianDesign design, Recipe recipe) {
        if (!design.followsModel()) {
            throw new BadInputException(Diagnostic.error(
                    recipe.method().at(),
                    "an iterated smoother solves the model as it is written, and risk, strong_tracking and student"
                            + " change its covariances as the filter runs",
                    "leave out that modifier, or smooth without iterations"));
        }
    }

    /** The recipe with a lag of one prediction, in place of any that it has. */
    private static Recipe recording(Recipe recipe) {
        Location at = recipe.method().at();
        Recipe.Term lag = new Recipe.Term(LAG, at, List.of(new Recipe.Argument("steps", at, new Recipe.Numeric(1))));
        Stream<Recipe.Term> others =
                recipe.modifiers().stream().filter(term -> !term.name().equals(LAG));
        return new Recipe(recipe.method(), Stream.concat(others, Stream.of(lag)).toList());
    }
}
