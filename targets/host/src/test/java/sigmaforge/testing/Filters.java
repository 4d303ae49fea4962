package sigmaforge.testing;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.function.ThrowingConsumer;
import sigmaforge.codegen.FilterGenerator;
import sigmaforge.codegen.GeneratedFilter;
import sigmaforge.modeldsl.ModelReader;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.runtime.Estimator;
import sigmaforge.targets.host.compile.CompiledFilter;

/** Turns model text and a recipe into a running filter. */
public final class Filters {
    /** Each filter gets a package of its own, so that any of them can share a folder or a call of javac. */
    private static final AtomicInteger PACKAGES = new AtomicInteger();

    private Filters() {}

    public static Model model(String text) {
        return ModelReader.read("test.ssm", text, List.of()).model();
    }

    public static GeneratedFilter generated(String text, String recipe) {
        return FilterGenerator.generate(model(text), ModelReader.recipe(recipe), "filters");
    }

    public static Estimator estimator(String text, String recipe) {
        return CompiledFilter.of(generated(text, recipe)).newInstance();
    }

    /** One filter for each recipe, from one call of javac. */
    public static List<CompiledFilter> compiled(String text, List<String> recipes) {
        return compiled(
                recipes.stream().map(recipe -> new Request(text, recipe)).toList());
    }

    /** One filter for each request, from one call of javac. */
    public static List<CompiledFilter> compiled(List<Request> requests) {
        List<GeneratedFilter> filters = new ArrayList<>();
        for (Request request : requests) {
            filters.add(FilterGenerator.generate(
                    model(request.text()),
                    ModelReader.recipe(request.recipe()),
                    "filters.p" + PACKAGES.incrementAndGet()));
        }
        return CompiledFilter.all(filters);
    }

    /** One test for each recipe, named after it, on a new filter. */
    public static Stream<DynamicTest> underEach(List<String> recipes, String text, ThrowingConsumer<Estimator> test) {
        return forEach(compiled(text, recipes), filter -> test.accept(filter.newInstance()));
    }

    /** One test for each filter, named after its model and recipe. */
    public static Stream<DynamicTest> forEach(List<CompiledFilter> filters, ThrowingConsumer<CompiledFilter> test) {
        return filters.stream()
                .map(filter -> DynamicTest.dynamicTest(name(filter), () -> {
                    try {
                        test.accept(filter);
                    } catch (AssertionError | RuntimeException e) {
                        // Surefire reports a dynamic test by its number alone.
                        throw new AssertionError(name(filter) + ": " + e.getMessage(), e);
                    }
                }));
    }

    public static String name(CompiledFilter filter) {
        return filter.generated().model().name() + " under "
                + filter.generated().recipe();
    }

    /** A model's text and a recipe for it. */
    public record Request(String text, String recipe) {}
}
