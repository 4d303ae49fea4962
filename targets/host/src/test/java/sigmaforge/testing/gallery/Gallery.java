package sigmaforge.testing.gallery;

import static sigmaforge.testing.Tier.quickOrLong;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.testing.Filters;
import sigmaforge.testing.Recipes;
import sigmaforge.testing.Tier;

/**
 * The gallery's filters, each compiled once for all the tests of a JVM. In either tier they use every method, form,
 * modifier and family of the catalogue. The long tier puts the largest models under more recipes.
 */
public final class Gallery {
    private static final Pattern WORD = Pattern.compile("[a-z]\\w*");
    private static final Map<List<String>, List<CompiledFilter>> COMPILED = new HashMap<>();

    /** Modifiers that the textbook filter lacks. Tests of their own hold them to their papers. */
    private static final List<String> MODIFIED = List.of(
            "rover: sif(draws=10) + information + strong_tracking + student + fixed_lag(steps=3)",
            "rover: ekf + sqrt + iterated(tolerance=1e-6, damping=levenberg_marquardt)",
            "rover: ukf + sqrt + information + rounding(published=true)");

    /** Particles, ensembles and the other filters that are more than a Gaussian carried by a fixed rule. */
    private static final List<String> OTHER_FAMILIES = List.of(
            "rover: particle(count=12, variant=gaussian, resampling=multinomial)",
            "rover: enkf(members=12) + risk(mu=0.002)",
            "attitude: particle(count=8, variant=auxiliary, resampling=stratified)",
            "tracker: particle(count=4, variant=rao_blackwellised)",
            "pendulum: enkf(members=12, published=true) + risk(mu=0.002)",
            "pendulum: mckf(samples=20) + iterated(times=2)",
            "swing: particle(count=4)",
            "shocks: particle(count=12)",
            "modes: hmm",
            "watched: ukf + inverse",
            "watched: rkhs(centres=3)");

    private Gallery() {}

    public static List<CompiledFilter> all() {
        return Stream.of(gaussianWithSteps(), of("swing", "lag"), listed(OTHER_FAMILIES))
                .flatMap(List::stream)
                .toList();
    }

    /** The Gaussian filters of models that have a discrete step, and no flow. */
    public static List<CompiledFilter> gaussianWithSteps() {
        return Stream.concat(likeTheTextbook().stream(), listed(MODIFIED).stream())
                .toList();
    }

    /** Those that the textbook filter can follow. */
    public static List<CompiledFilter> likeTheTextbook() {
        return of("rover", "attitude", "functions", "tracker", "reactor", "pendulum", "mixed", "dense24", "dense40");
    }

    /**
     * For slow checks. In the long tier it is all of them. In the quick tier it is the shortest filter of each model,
     * and the shortest for each word that a recipe uses: a method, a modifier, a family or a variant.
     */
    public static List<CompiledFilter> sample() {
        if (Tier.isLong()) {
            return all();
        }
        List<CompiledFilter> shortestFirst = new ArrayList<>(all());
        shortestFirst.sort(Comparator.comparingInt(
                filter -> filter.generated().source().text().length()));
        Set<String> covered = new HashSet<>();
        List<CompiledFilter> sample = new ArrayList<>();
        for (CompiledFilter filter : shortestFirst) {
            boolean newModel = covered.add(filter.generated().model().name());
            boolean newWord = covered.addAll(words(filter));
            if (newModel || newWord) {
                sample.add(filter);
            }
        }
        return sample;
    }

    /** The names in a filter's recipe: those of its terms, their arguments and their choices. */
    public static List<String> words(CompiledFilter filter) {
        return WORD.matcher(filter.generated().recipe())
                .results()
                .map(MatchResult::group)
                .toList();
    }

    public static List<CompiledFilter> of(String... models) {
        return Stream.of(models)
                .map(model -> recipes(model).stream()
                        .map(recipe -> model + ": " + recipe)
                        .toList())
                .flatMap(lines -> listed(lines).stream())
                .toList();
    }

    public static String text(String model) {
        if (model.equals("mixed")) {
            return DenseModels.mixed();
        }
        if (model.startsWith("dense")) {
            return DenseModels.nonlinear(Integer.parseInt(model.substring("dense".length())));
        }
        try (InputStream in = Gallery.class.getResourceAsStream("/gallery/" + model + ".ssm")) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Each line is the name of a model, a colon and a recipe. */
    private static synchronized List<CompiledFilter> listed(List<String> lines) {
        return COMPILED.computeIfAbsent(
                lines,
                unused -> Filters.compiled(lines.stream()
                        .map(line -> line.split(": ", 2))
                        .map(pair -> new Filters.Request(text(pair[0]), pair[1]))
                        .toList()));
    }

    private static List<String> recipes(String model) {
        return switch (model) {
            case "attitude" ->
                quickOrLong(
                        List.of(
                                "ekf + risk(mu=0.002)",
                                "ekf + sqrt",
                                "ukf(alpha=0.5, beta=2, kappa=1)",
                                "cqkf(order=2) + sqrt",
                                "ckf + sqrt + augmented"),
                        Recipes.ALL);
            case "tracker" -> Recipes.join(Recipes.inEachForm("kf"), Recipes.ALL);
            case "functions" -> List.of("ekf", "ukf", "ckf + sqrt", "cqkf(order=2)");
            case "swing" -> List.of("ekf", "ckf + sqrt", "ukf + discretised(mean=runge_kutta, noise=gradient)");
            case "lag" -> List.of("kf", "ekf + sqrt + information");
            case "mixed" -> quickOrLong(List.of("ekf", "ukf + sqrt"), List.of("ekf", "ukf + sqrt", "ckf + augmented"));
            case "dense24" ->
                quickOrLong(
                        List.of("ekf + sqrt", "ukf + risk(mu=0.002)"),
                        List.of("ekf + sqrt", "ukf + risk(mu=0.002)", "cqkf(order=2) + sqrt"));
            case "dense40" ->
                quickOrLong(List.of("ckf + sqrt + risk(mu=0.002)"), List.of("ekf", "ckf + sqrt + risk(mu=0.002)"));
            case "pendulum" ->
                IntStream.range(0, Recipes.DEFAULTS.size())
                        .mapToObj(i -> Recipes.DEFAULTS.get(i) + (i % 2 == 0 ? "" : " + sqrt"))
                        .filter(Recipes::drawsNothing)
                        .toList();
            default -> Recipes.ALL;
        };
    }
}
