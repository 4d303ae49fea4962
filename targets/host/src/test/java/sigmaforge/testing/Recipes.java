package sigmaforge.testing;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import sigmaforge.codegen.recipe.Catalogue;
import sigmaforge.codegen.recipe.Entry;
import sigmaforge.codegen.recipe.Methods;
import sigmaforge.modeldsl.ModelReader;

/** The recipes that tests run. A new form is added here, and to the textbook filter. A new rule needs neither. */
public final class Recipes {
    /** Each method that takes any model, in each form. All are the Kalman filter on a linear model. */
    public static final List<String> NONLINEAR = inEachForm("ekf", "ukf", "ckf", "cqkf(order=2)");

    /** All that must be the Kalman filter on a linear model. */
    public static final List<String> KALMAN =
            join(inEachForm("kf"), NONLINEAR, List.of("ckf + augmented", "ukf + sqrt + augmented"));

    /** Other arguments, among them a negative weight, and each modifier in each form. */
    public static final List<String> VARIANTS = List.of(
            "ukf(alpha=0.5, beta=2, kappa=1)",
            "cqkf(order=3)",
            "ekf + risk(mu=0.002)",
            "ckf + sqrt + risk(mu=0.002)",
            "ukf + augmented",
            "ckf + sqrt + augmented");

    /** Every recipe for a nonlinear model. */
    public static final List<String> ALL = join(NONLINEAR, VARIANTS);

    /** The forms, and in the long tier one of each kind of method and modifier that is the Kalman filter on a linear model. */
    public static final List<String> FAMILIES = join(
            List.of("ekf", "ukf", "cqkf + sqrt", "ekf + information + sqrt + iterated"),
            Tier.quickOrLong(
                    List.of(),
                    List.of(
                            "ekf2 + sqrt",
                            "cdkf + sqrt",
                            "nskf",
                            "oscl",
                            "sif",
                            "ckf + augmented",
                            "ckf + information",
                            "ckf + sqrt + iterated",
                            "ekf + fixed_lag")));

    /** The name of every method that takes any model. */
    public static final List<String> DEFAULTS = Methods.ALL.stream()
            .map(Entry::name)
            .filter(name -> !name.equals("kf"))
            .toList();

    /** Those, and each with its counts raised by one, and with each other word of an argument. */
    public static final List<String> CATALOGUE =
            join(DEFAULTS, Methods.ALL.stream().flatMap(Recipes::variations).toList());

    private Recipes() {}

    /** Whether the method has no random numbers at run time, so that the textbook filter can follow it. */
    public static boolean drawsNothing(String recipe) {
        return Catalogue.resolve(ModelReader.recipe(recipe))
                .design()
                .method()
                .orElseThrow()
                .generatorSeed()
                .isEmpty();
    }

    private static Stream<String> variations(Entry<?> entry) {
        Stream<Stream<String>> words = entry.parameters().stream()
                .flatMap(parameter -> parameter.words().stream()
                        .skip(1)
                        .map(word -> Stream.concat(raised(entry, 2), Stream.of(parameter.name() + "=" + word))));
        return Stream.concat(Stream.of(raised(entry, 1)), words)
                .map(arguments -> arguments.collect(Collectors.joining(", ")))
                .filter(arguments -> !arguments.isEmpty())
                .map(arguments -> entry.name() + "(" + arguments + ")");
    }

    private static Stream<String> raised(Entry<?> entry, int by) {
        return entry.parameters().stream()
                .filter(parameter -> parameter.words().isEmpty()
                        && parameter.numbers().orElseThrow().whole())
                .map(parameter -> parameter.name() + "=" + (Integer.parseInt(parameter.byDefault()) + by));
    }

    public static List<String> inEachForm(String... methods) {
        return Stream.of(methods)
                .flatMap(method -> Stream.of(method, method + " + sqrt"))
                .toList();
    }

    @SafeVarargs
    @SuppressWarnings("varargs")
    public static List<String> join(List<String>... lists) {
        return Stream.of(lists).flatMap(List::stream).toList();
    }
}
