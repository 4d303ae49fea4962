package sigmaforge.codegen;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import javax.lang.model.SourceVersion;
import sigmaforge.codegen.algorithm.filter.Design;
import sigmaforge.codegen.algorithm.routine.FilterProgram;
import sigmaforge.codegen.emit.FilterWriter;
import sigmaforge.codegen.recipe.Catalogue;
import sigmaforge.codegen.recipe.Programs;
import sigmaforge.codegen.support.Progress;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.modeldsl.diagnostics.Diagnostic;
import sigmaforge.modeldsl.graph.TooLargeException;
import sigmaforge.modeldsl.model.Fingerprint;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Recipe;

/** Generates a filter: resolves the recipe, runs the filter on symbols, and prints what that recorded. */
public final class FilterGenerator {
    private FilterGenerator() {}

    /**
     * The filter of a model under a recipe, as a class in this package.
     *
     * @throws BadInputException if the recipe is wrong, does not suit the model, or makes too large a filter
     */
    public static GeneratedFilter generate(Model model, Recipe recipe, String packageName) {
        return generate(model, recipe, packageName, Progress.UNSEEN);
    }

    /** As {@link #generate(Model, Recipe, String)}, with somebody watching any long optimisation. */
    public static GeneratedFilter generate(Model model, Recipe recipe, String packageName, Progress progress) {
        return generate(model, recipe, packageName, progress, design -> design);
    }

    /** The same, for an offline tool that adds to the recipe's design what no recipe can name. */
    public static GeneratedFilter generate(
            Model model, Recipe recipe, String packageName, Progress progress, UnaryOperator<Design> addition) {
        if (!packageName.isEmpty() && !SourceVersion.isName(packageName)) {
            throw new BadInputException(
                    "'" + packageName + "' is not a Java package name, such as com.example.filters");
        }
        Catalogue.Choice choice = Catalogue.resolve(model, recipe, progress);
        long fingerprint = Fingerprint.of(List.of(Long.toHexString(model.fingerprint()), choice.text()));
        String className = model.name() + "Filter";
        try {
            Design design = addition.apply(choice.design());
            FilterProgram program = Programs.of(model, design);
            FilterWriter.Written written = FilterWriter.write(
                    program,
                    new FilterWriter.Identity(packageName, className, choice.text(), choice.summary(), fingerprint));
            return new GeneratedFilter(
                    model,
                    choice.text(),
                    design,
                    new JavaSource(packageName, className, written.source()),
                    fingerprint,
                    written.memoryBytes(),
                    program.lag(),
                    program.costs().stream().map(FilterGenerator::published).toList(),
                    Stream.concat(program.warnings(), Programs.warnings(model, design))
                            .distinct()
                            .toList());
        } catch (TooLargeException e) {
            throw new BadInputException(Diagnostic.error(
                    model.at(),
                    "the filter is past the limit on generated size: it would have " + e.getMessage(),
                    "use fewer states or simpler equations, a shorter history, or a method with fewer points"));
        }
    }

    private static GeneratedFilter.Cost published(FilterProgram.Cost cost) {
        return new GeneratedFilter.Cost(
                cost.call(),
                cost.points(),
                cost.count().arithmetic(),
                cost.count().functions());
    }
}
