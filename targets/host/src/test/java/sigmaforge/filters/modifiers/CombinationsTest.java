package sigmaforge.filters.modifiers;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import sigmaforge.codegen.FilterGenerator;
import sigmaforge.codegen.GeneratedFilter;
import sigmaforge.codegen.recipe.Entry;
import sigmaforge.codegen.recipe.Methods;
import sigmaforge.codegen.recipe.Modifiers;
import sigmaforge.filters.promises.CallRecorder;
import sigmaforge.modeldsl.ModelReader;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.testing.Bytecode;
import sigmaforge.testing.Estimates;
import sigmaforge.testing.Filters;
import sigmaforge.testing.gallery.Calls;
import sigmaforge.testing.gallery.Drives;

/** Every method of the catalogue with every modifier and form, and every two modifiers: each runs or is refused. */
class CombinationsTest {
    private static final Model MODEL = Filters.model("""
            model Swing
            state x : vector(2) = [0.5, 0] sd 0.1
            step { next x = [x[0] + x[1] * dt, x[1] - x[0] * dt]   psd 0.01 }
            sensor meter { z = x[0] + 0.2 * x[1]^2   sd 0.1 }
            """);

    private static final Model LINEAR = Filters.model("""
            model Line
            state x : vector(2) = [0.5, 0] sd 0.1
            step { next x = [x[0] + x[1] * dt, x[1]]   psd 0.01 }
            sensor meter { z = x[0]   sd 0.1 }
            """);

    private static final Model FLOW = Filters.model("""
            model Flowing
            state x : vector(2) = [0.5, 0] sd 0.1
            flow { der x = [x[1], -x[0]]   psd 0.01 }
            sensor meter { z = x[0] + 0.2 * x[1]^2   sd 0.1 }
            """);

    /** Where the defaults would do nothing, not suit the model, or take long. */
    private static final Map<String, String> ARGUMENTS =
            Map.of("risk", "(mu=0.1)", "sif", "(draws=5)", "mckf", "(samples=20)", "inverse", "(action=meter)");

    /** Arguments that choose other code, which are tried as modifiers of their own. */
    private static final List<String> VARIANTS = List.of(
            "sqrt + information(prior=false)",
            "information(published=true)",
            "rounding(published=true)",
            "iterated(tolerance=1e-3, damping=line_search)",
            "iterated(damping=levenberg_marquardt)");

    private static final Map<String, String> REFUSED = new TreeMap<>();
    private static final List<GeneratedFilter> GENERATED = new ArrayList<>();

    @BeforeAll
    static void generateAll() {
        List<String> modifiers =
                Modifiers.ALL.stream().map(CombinationsTest::term).toList();
        for (Entry<?> method : Methods.ALL) {
            modifiers.forEach(modifier -> generate(method, term(method) + " + " + modifier));
            generate(method, term(method) + " + sqrt + information");
        }
        for (Entry<?> method : Methods.ALL) {
            if (List.of("ekf", "ckf").contains(method.name())) {
                List<String> all =
                        Stream.concat(modifiers.stream(), VARIANTS.stream()).toList();
                for (int i = 0; i < all.size(); i++) {
                    for (String earlier : modifiers.subList(0, Math.min(i, modifiers.size()))) {
                        if (!all.get(i).contains(earlier)) {
                            generate(method, term(method) + " + " + earlier + " + " + all.get(i));
                        }
                    }
                }
            }
        }
    }

    @TestFactory
    Stream<DynamicTest> whatIsGeneratedRunsAndAllocatesNothing() {
        ThreadMXBean meter = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        return Filters.forEach(CompiledFilter.all(GENERATED), compiled -> {
            Estimator filter = compiled.newInstance();
            Drives.ordinary(MODEL)
                    .forEach(call ->
                            assertThat(Calls.make(call, filter, new double[0])).isIn(Status.OK, Status.NO_READING));
            assertThat(filter.covariance(0, 0)).isBetween(1e-4, 0.1);
            assertThat(Arrays.stream(Estimates.held(filter))).allMatch(Double::isFinite);
            assertThat(Bytecode.methodSizes(compiled).values()).allMatch(size -> size < Bytecode.LONGEST_METHOD);

            // This JVM's compiler may allocate on the thread now and then, but a filter that does would every time.
            CallRecorder player =
                    new CallRecorder(compiled.newInstance(), Drives.rough(MODEL).toArray(double[][]::new));
            long least = Long.MAX_VALUE;
            for (int pass = 0; pass < 4 && least > 0; pass++) {
                long before = meter.getCurrentThreadAllocatedBytes();
                player.run();
                least = Math.min(least, meter.getCurrentThreadAllocatedBytes() - before);
            }
            assertThat(least).isZero();
        });
    }

    @Test
    void whatIsRefusedHasAReasonAndAHint() {
        assertThat(REFUSED)
                .allSatisfy((recipe, message) -> assertThat(message).as(recipe).contains("help: "));
        assertThat(REFUSED)
                .containsKeys(
                        "ekf2 + student",
                        "ckf + rounding + iterated",
                        "ckf + sqrt + iterated(damping=levenberg_marquardt)",
                        "ekf + strong_tracking + iterated(damping=levenberg_marquardt)",
                        "ckf + augmented + sqrt + information(prior=false)",
                        "ekf + risk(mu=0.1) + sqrt + information(prior=false)");
        assertThat(REFUSED.size()).isLessThan(GENERATED.size() / 4);
    }

    private static void generate(Entry<?> method, String recipe) {
        Model stepped = method.name().equals("kf") ? LINEAR : MODEL;
        Model model = recipe.contains("discretised") ? FLOW : stepped;
        try {
            GENERATED.add(FilterGenerator.generate(
                    model, ModelReader.recipe(recipe), "filters.combination" + GENERATED.size()));
        } catch (BadInputException e) {
            REFUSED.put(recipe, e.getMessage());
        }
    }

    private static String term(Entry<?> entry) {
        return entry.name() + ARGUMENTS.getOrDefault(entry.name(), "");
    }
}
