package sigmaforge.testing.gallery;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.testing.Filters;
import sigmaforge.testing.Recipes;

/** The gallery's filters. Each model is compiled once for all the tests that use it. */
public final class Gallery {
    private static final List<String> MODELS =
            List.of("rover", "attitude", "functions", "tracker", "reactor", "pendulum", "mixed", "dense24", "dense40");
    private static final Map<String, List<CompiledFilter>> COMPILED = new HashMap<>();

    private Gallery() {}

    public static List<CompiledFilter> all() {
        return Stream.concat(plain().stream(), modified().stream()).toList();
    }

    /** The rover under the modifiers that the textbook filter lacks. Tests of their own hold them to their papers. */
    private static synchronized List<CompiledFilter> modified() {
        return COMPILED.computeIfAbsent(
                "modified",
                unused -> Filters.compiled(
                        text("rover"),
                        List.of(
                                "sif(draws=10) + information + strong_tracking + student + fixed_lag(steps=3)",
                                "ekf + sqrt + iterated(tolerance=1e-6, damping=levenberg_marquardt)",
                                "ukf + sqrt + information + rounding(published=true)")));
    }

    /** Those that the textbook filter can follow. */
    public static List<CompiledFilter> plain() {
        return of(MODELS.toArray(String[]::new));
    }

    /** With the flows and the clouds, which the textbook filter does not follow, but of which the same is promised. */
    public static List<CompiledFilter> withFlows() {
        List<CompiledFilter> filters = new ArrayList<>(all());
        filters.addAll(of("swing", "lag"));
        filters.addAll(clouds());
        return filters;
    }

    private static synchronized List<CompiledFilter> clouds() {
        return COMPILED.computeIfAbsent(
                "clouds",
                unused -> Filters.compiled(Stream.of(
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
                                "watched: rkhs(centres=3)")
                        .map(line -> line.split(": ", 2))
                        .map(pair -> new Filters.Request(text(pair[0]), pair[1]))
                        .toList()));
    }

    /** For slow checks: every fifth filter, which takes in each model and nearly every recipe. */
    public static List<CompiledFilter> sample() {
        List<CompiledFilter> all = all();
        return IntStream.range(0, all.size())
                .filter(i -> i % 5 == 1)
                .mapToObj(all::get)
                .toList();
    }

    public static synchronized List<CompiledFilter> of(String... models) {
        List<CompiledFilter> filters = new ArrayList<>();
        for (String model : models) {
            filters.addAll(COMPILED.computeIfAbsent(model, name -> compile(name)));
        }
        return filters;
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

    private static List<CompiledFilter> compile(String model) {
        return Filters.compiled(text(model), recipes(model));
    }

    private static List<String> recipes(String model) {
        return switch (model) {
            case "tracker" -> Recipes.join(Recipes.inEachForm("kf"), Recipes.ALL);
            case "functions" -> List.of("ekf", "ukf", "ckf + sqrt", "cqkf(order=2)");
            case "swing" -> List.of("ekf", "ckf + sqrt", "ukf + discretised(mean=runge_kutta, noise=gradient)");
            case "lag" -> List.of("kf", "ekf + sqrt + information");
            case "mixed" -> List.of("ekf", "ukf + sqrt", "ckf + augmented");
            case "dense24" -> List.of("ekf + sqrt", "ukf + risk(mu=0.002)", "cqkf(order=2) + sqrt");
            case "dense40" -> List.of("ekf", "ckf + sqrt + risk(mu=0.002)");
            case "pendulum" ->
                IntStream.range(0, Recipes.DEFAULTS.size())
                        .mapToObj(i -> Recipes.DEFAULTS.get(i) + (i % 2 == 0 ? "" : " + sqrt"))
                        .filter(Recipes::drawsNothing)
                        .toList();
            default -> Recipes.ALL;
        };
    }
}
