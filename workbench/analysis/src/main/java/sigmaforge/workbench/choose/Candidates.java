package sigmaforge.workbench.choose;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import sigmaforge.codegen.FilterGenerator;
import sigmaforge.codegen.GeneratedFilter;
import sigmaforge.codegen.algorithm.filter.Design;
import sigmaforge.codegen.algorithm.filter.GaussianDesign;
import sigmaforge.codegen.algorithm.moments.Linear;
import sigmaforge.codegen.algorithm.moments.Transform;
import sigmaforge.codegen.recipe.Entry;
import sigmaforge.codegen.recipe.Families;
import sigmaforge.codegen.recipe.Methods;
import sigmaforge.codegen.recipe.Modifiers;
import sigmaforge.codegen.support.Progress;
import sigmaforge.modeldsl.ModelReader;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.modeldsl.diagnostics.Diagnostic;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Recipe;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.targets.host.files.Numbers;

/** Which recipes to try: first every method of the catalogue, and then variations on those that lead. */
final class Candidates {
    /** A recipe that did not run, and why. */
    record Omission(String recipe, String reason) {}

    /** Beside the defaults, the arguments that make a different trade of accuracy for cost. */
    private static final List<String> OTHER_METHODS = List.of("ghf(order=5)");

    private static final List<String> OTHER_FAMILIES = List.of(
            "particle(count=100)",
            "particle(count=100, variant=gaussian)",
            "particle(count=100, variant=auxiliary)",
            "particle(count=100, variant=rao_blackwellised)");

    private static final List<String> OTHER_MODIFIERS = List.of("iterated(times=3)", "student(scales=false)");

    /** The first two estimate something other than the current state, and risk does nothing without a value. */
    private static final Set<String> UNTRIED_MODIFIERS = Set.of("inverse", "fixed_lag", "risk");

    /** In more dimensions than this, a rule of many points takes seconds even to generate. */
    private static final int MANY_DIMENSIONS = 32;

    private static final int MAX_SOURCE_LENGTH = 2_000_000;

    private final Model model;
    private final Workload workload;
    private final Progress progress;
    private final Map<String, GeneratedRecipe> byText = new HashMap<>();
    private final List<Omission> omissions = new ArrayList<>();

    /** The modifier of an inverse filter, which every recipe must then have. */
    private String inverse = "";

    Candidates(Model model, Workload workload, Progress progress) {
        this.model = model;
        this.workload = workload;
        this.progress = progress;
    }

    List<Omission> omissions() {
        return omissions;
    }

    void leaveOut(String recipe, String reason) {
        omissions.add(new Omission(recipe, reason));
    }

    /** The user's recipes, or else the model's. These must suit it. */
    List<GeneratedRecipe> named(List<String> recipes) {
        List<GeneratedRecipe> named = new ArrayList<>();
        for (String recipe : recipes) {
            registered(recipe.strip(), generated(ModelReader.recipe(recipe)), true)
                    .ifPresent(named::add);
        }
        if (recipes.isEmpty()) {
            GeneratedFilter own = generated(model.recipe());
            registered(written(model.recipe()), own, true).ifPresent(named::add);
        }
        if (named.get(0).design() instanceof Design.Inverse) {
            // It takes no other modifier.
            inverse = " + "
                    + written(ModelReader.recipe(named.get(0).filter().recipe())
                            .modifiers()
                            .get(0));
        }
        return named;
    }

    boolean isInverse() {
        return !inverse.isEmpty();
    }

    List<GeneratedRecipe> methods() {
        List<GeneratedRecipe> found = new ArrayList<>(tried(List.of("kf" + inverse)));
        List<String> recipes = new ArrayList<>();
        boolean isLinear = byText.values().stream()
                .anyMatch(known ->
                        known.design().method().filter(Linear.class::isInstance).isPresent());
        int dimension = isLinear ? 0 : dimension();
        for (Entry<Transform> method : Methods.ALL) {
            if (method.name().equals("kf")) {
                continue;
            }
            if (isLinear) {
                leaveOut(method.name(), "the model is linear, so it gives the estimates of kf");
            } else if (dimension > MANY_DIMENSIONS
                    && method.byDefault().profile().size().applyAsDouble(dimension) > 5.0 * dimension) {
                leaveOut(method.name(), "it has too many points in " + dimension + " dimensions");
            } else {
                recipes.add(method.name());
            }
        }
        Families.ALL.forEach(family -> recipes.add(family.name()));
        recipes.addAll(isLinear ? List.of() : OTHER_METHODS);
        recipes.addAll(OTHER_FAMILIES);
        found.addAll(tried(recipes.stream().map(recipe -> recipe + inverse).toList()));
        return found;
    }

    /** Each modifier on a Gaussian method, and fewer and more particles or members. What changes no operation is passed over. */
    List<GeneratedRecipe> variations(List<GeneratedRecipe> leaders) {
        List<GeneratedRecipe> found = new ArrayList<>();
        for (GeneratedRecipe leader : leaders) {
            tried(variations(leader)).stream()
                    .filter(varied ->
                            !varied.filter().costs().equals(leader.filter().costs()))
                    .forEach(found::add);
        }
        return found;
    }

    private List<String> variations(GeneratedRecipe leader) {
        if (leader.design() instanceof Design.Particles particles) {
            String variant = particles.variant() == Design.Particles.Variant.BOOTSTRAP
                    ? ""
                    : ", variant=" + particles.variant().name().toLowerCase(Locale.ROOT);
            return Stream.of(30, 300, 1000, 3000, 10_000)
                    .map(count -> "particle(count=" + count + variant + ")")
                    .toList();
        }
        if (leader.design() instanceof Design.Ensemble) {
            return List.of("enkf(members=20)", "enkf(members=50)", "enkf(members=500)");
        }
        if (!(leader.design() instanceof GaussianDesign)) {
            return List.of();
        }
        String method = written(ModelReader.recipe(leader.recipe()).method());
        return Stream.concat(
                        Modifiers.ALL.stream().map(Entry::name).filter(name -> !UNTRIED_MODIFIERS.contains(name)),
                        OTHER_MODIFIERS.stream())
                .filter(name ->
                        !name.equals("discretised") || model.step().flow().isPresent())
                .map(modifier -> method + " + " + modifier)
                .toList();
    }

    private List<GeneratedRecipe> tried(List<String> recipes) {
        List<GeneratedRecipe> suited = new ArrayList<>();
        if (recipes.isEmpty()) {
            return suited;
        }
        try (Progress.Task task =
                progress.start("generating " + Numbers.count(recipes.size(), "recipe"), recipes.size())) {
            for (String recipe : recipes) {
                try {
                    GeneratedFilter filter = generated(ModelReader.recipe(recipe));
                    if (filter.source().text().length() <= MAX_SOURCE_LENGTH) {
                        registered(recipe, filter, false).ifPresent(suited::add);
                    } else if (!byText.containsKey(filter.recipe())) {
                        leaveOut(recipe, "its source is too long to compile quickly");
                    }
                } catch (BadInputException e) {
                    leaveOut(
                            recipe,
                            e.diagnostics().stream()
                                    .map(Diagnostic::message)
                                    .findFirst()
                                    .orElse("it does not suit the model"));
                }
                task.step();
            }
        }
        return suited;
    }

    private GeneratedFilter generated(Recipe recipe) {
        return FilterGenerator.generate(model, recipe, "candidate" + byText.size());
    }

    private Optional<GeneratedRecipe> registered(String recipe, GeneratedFilter filter, boolean isNamed) {
        GeneratedRecipe generated = workload.generated(recipe, filter, isNamed);
        return byText.putIfAbsent(filter.recipe(), generated) == null ? Optional.of(generated) : Optional.empty();
    }

    /** Of the largest block, with the noise that is appended to the states. */
    private int dimension() {
        try {
            return generated(ModelReader.recipe("ckf")).costs().stream()
                    .mapToInt(cost -> cost.points() / 2)
                    .max()
                    .orElseThrow();
        } catch (BadInputException e) {
            return Variable.errorSize(model.stateVariables());
        }
    }

    private static String written(Recipe recipe) {
        return Stream.concat(Stream.of(recipe.method()), recipe.modifiers().stream())
                .map(Candidates::written)
                .collect(Collectors.joining(" + "));
    }

    private static String written(Recipe.Term term) {
        return term.arguments().isEmpty()
                ? term.name()
                : term.arguments().stream()
                        .map(argument -> argument.name() + "=" + written(argument.value()))
                        .collect(Collectors.joining(", ", term.name() + "(", ")"));
    }

    private static String written(Recipe.Value value) {
        return value instanceof Recipe.Numeric numeric
                ? Numbers.exact(numeric.number()).replaceFirst("\\.0$", "")
                : written(((Recipe.Named) value).term());
    }
}
