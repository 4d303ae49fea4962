package sigmaforge.codegen.recipe;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import sigmaforge.codegen.algorithm.filter.Design;
import sigmaforge.codegen.algorithm.filter.GaussianDesign;
import sigmaforge.codegen.algorithm.moments.Transform;
import sigmaforge.codegen.algorithm.rule.UnsuitableException;
import sigmaforge.codegen.support.Progress;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.modeldsl.diagnostics.Diagnostic;
import sigmaforge.modeldsl.diagnostics.Location;
import sigmaforge.modeldsl.diagnostics.Spelling;
import sigmaforge.modeldsl.model.Block;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Recipe;

/** Gives a recipe its meaning, from the {@link Methods} and the {@link Modifiers}. */
public final class Catalogue {
    /**
     * A recipe that the catalogue has understood.
     *
     * @param text with every argument written out, and the modifiers in the catalogue's order
     * @param summary in words
     */
    public record Choice(Design design, String text, String summary) {}

    private static final List<Entry<?>> METHODS =
            Stream.<Entry<?>>concat(Methods.ALL.stream(), Families.ALL.stream()).toList();

    private Catalogue() {}

    /** The filter's recipe, with those that the model's blocks have for themselves. These are not in the text. */
    public static Choice resolve(Model model, Recipe recipe, Progress progress) {
        Choice whole = resolve(recipe, progress);
        Map<String, Block> blocks =
                new LinkedHashMap<>(Map.of("the step", model.step().block()));
        model.sensors().forEach(sensor -> blocks.put("sensor " + sensor.name(), sensor.block()));
        Map<Recipe, GaussianDesign> designs = new HashMap<>();
        StringBuilder summary = new StringBuilder(whole.summary());
        blocks.forEach((name, block) -> block.using().ifPresent(using -> {
            Choice own = resolve(using, progress);
            using.modifiers().forEach(Catalogue::requireFitForOneBlock);
            designs.put(using, requireGaussian(whole, own, using.method()));
            summary.append("; ").append(name).append(" uses ").append(own.text());
        }));
        Design design =
                whole.design() instanceof GaussianDesign gaussian ? gaussian.withBlocks(designs) : whole.design();
        return new Choice(design, whole.text(), summary.toString());
    }

    private static void requireAdmitted(Choice choice, Recipe.Term modifier) {
        choice.design().objectionTo(modifier.name()).ifPresent(reason -> {
            throw refusal(
                    modifier,
                    "'" + modifier.name() + "' cannot go with " + choice.text().replaceAll("\\(.*", "") + ": " + reason,
                    "leave it out");
        });
    }

    private static GaussianDesign requireGaussian(Choice whole, Choice own, Recipe.Term using) {
        if (!(own.design() instanceof GaussianDesign gaussian)) {
            throw refusal(
                    using,
                    "'" + using.name() + "' applies to the whole filter, not to one block",
                    "move it to the filter line");
        }
        if (!(whole.design() instanceof GaussianDesign)) {
            throw refusal(
                    using, "under " + whole.text() + " a block cannot have a method of its own", "leave out 'using'");
        }
        return gaussian;
    }

    private static void requireFitForOneBlock(Recipe.Term modifier) {
        if (!Modifiers.FOR_ONE_BLOCK.contains(modifier.name())) {
            throw refusal(
                    modifier,
                    "'" + modifier.name() + "' applies to the whole filter, not to one block",
                    "move it to the filter line");
        }
    }

    public static Choice resolve(Recipe recipe) {
        return resolve(recipe, Progress.UNSEEN);
    }

    public static Choice resolve(Recipe recipe, Progress progress) {
        Entry<?> method = METHODS.stream()
                .filter(entry -> entry.name().equals(recipe.method().name()))
                .findFirst()
                .orElseThrow(() -> unknownMethod(recipe.method()));
        Arguments arguments = new Arguments(method.name(), recipe.method().arguments(), method.parameters(), progress);
        Choice choice = new Choice(design(method, arguments, recipe.method().at()), arguments.text(), method.summary());

        Map<String, Recipe.Term> modifiers = modifiersByName(recipe);
        for (Entry<UnaryOperator<Design>> modifier : Modifiers.ALL) {
            Recipe.Term term = modifiers.get(modifier.name());
            if (term != null) {
                requireAdmitted(choice, term);
                Arguments settings = new Arguments(term.name(), term.arguments(), modifier.parameters(), progress);
                choice = new Choice(
                        modified(choice.design(), modifier.make().apply(settings), term.at()),
                        choice.text() + " + " + settings.text(),
                        choice.summary() + ", " + modifier.summary());
            }
        }
        return choice;
    }

    /** The method or the modifier of this name. */
    public static Entry<?> entry(String name) {
        List<Entry<?>> entries = Stream.<Entry<?>>concat(METHODS.stream(), Modifiers.ALL.stream())
                .toList();
        return entries.stream()
                .filter(entry -> entry.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        "there is no method or modifier '" + name + "'; " + choices(name, names(entries))));
    }

    private static Design design(Entry<?> method, Arguments arguments, Location at) {
        try {
            Object made = method.make().apply(arguments);
            return made instanceof Families.Family family ? family.at(at) : GaussianDesign.of(at, (Transform) made);
        } catch (UnsuitableException e) {
            throw new BadInputException(e.at(at));
        }
    }

    private static Design modified(Design design, UnaryOperator<Design> modifier, Location at) {
        try {
            return modifier.apply(design);
        } catch (UnsuitableException e) {
            throw new BadInputException(e.at(at));
        }
    }

    private static Map<String, Recipe.Term> modifiersByName(Recipe recipe) {
        Map<String, Recipe.Term> modifiers = new HashMap<>();
        for (Recipe.Term term : recipe.modifiers()) {
            if (names(METHODS).contains(term.name())) {
                throw refusal(
                        term, "a recipe has one method, and '" + term.name() + "' is a second", "keep one of them");
            }
            if (!names(Modifiers.ALL).contains(term.name())) {
                throw refusal(
                        term, "there is no modifier '" + term.name() + "'", choices(term.name(), names(Modifiers.ALL)));
            }
            if (modifiers.put(term.name(), term) != null) {
                throw refusal(term, "'" + term.name() + "' is given twice", "");
            }
        }
        return modifiers;
    }

    private static BadInputException unknownMethod(Recipe.Term term) {
        return names(Modifiers.ALL).contains(term.name())
                ? refusal(
                        term,
                        "'" + term.name() + "' is a modifier, and a recipe starts with a method",
                        "write, say, ckf + " + term.name())
                : refusal(term, "there is no method '" + term.name() + "'", choices(term.name(), names(METHODS)));
    }

    /** The help for a name that is none of these. */
    static String choices(String name, Collection<String> known) {
        String all = "the choices are " + String.join(", ", known);
        return Spelling.closest(name, known)
                .map(nearest -> "did you mean '" + nearest + "'? " + all)
                .orElse(all);
    }

    private static List<String> names(List<? extends Entry<?>> entries) {
        return entries.stream().<String>map(Entry::name).toList();
    }

    private static BadInputException refusal(Recipe.Term term, String message, String help) {
        return new BadInputException(Diagnostic.error(term.at(), message, help));
    }
}
