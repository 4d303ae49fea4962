package sigmaforge.filters.modifiers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static sigmaforge.testing.Estimates.covariance;
import static sigmaforge.testing.Estimates.held;
import static sigmaforge.testing.Estimates.ok;
import static sigmaforge.testing.Estimates.read;
import static sigmaforge.testing.Estimates.snapshot;
import static sigmaforge.testing.Estimates.state;
import static sigmaforge.testing.Filters.underEach;
import static sigmaforge.testing.Recipes.inEachForm;
import static sigmaforge.testing.Recipes.join;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.runtime.Estimator;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.testing.Filters;
import sigmaforge.testing.gallery.Calls;
import sigmaforge.testing.gallery.Drives;
import sigmaforge.testing.gallery.Gallery;
import sigmaforge.testing.textbook.TextbookFilter;

/** Where a modifier must change nothing, and how its memory follows the estimate's. */
class EquivalencesTest {
    private static final String LATE = """
            model Late
            state x : vector(2) = [1, 0] sd 0.5
            step { next x = [x[0] + x[1] * dt, x[1] - sin(x[0]) * dt]   psd 0.01 }
            sensor meter {
              z : vector(2) = [sin(x[0]), x[0] * x[1]]   sd 0.05
              late up to 1 [s] history 8
            }
            """;

    private static final List<String> REMEMBERING =
            List.of("ckf + strong_tracking(beta=1)", "sif(draws=8) + student", "ckf + sqrt + information");

    /** The model has a singular prior, correlated noise, a gate and absent channels. */
    @TestFactory
    Stream<DynamicTest> theKalmanFilterOnALinearModel() {
        return asTextbook(
                "tracker",
                "kf",
                join(
                        inEachForm("kf + information", "ukf + information(published=true)", "sif(draws=1)"),
                        List.of(
                                "cdkf + information",
                                "stroud5 + strong_tracking(beta=1e30)",
                                "ckf + rounding(epsilon=0)",
                                "ekf + iterated(damping=line_search)",
                                "ghf + iterated",
                                "sif(seed=5) + student(dof=1e12)")));
    }

    @TestFactory
    Stream<DynamicTest> thePlainFilterOnNonlinearModels() {
        List<String> neutral = List.of(
                "ckf + rounding(levels=0)",
                "ckf + sqrt + rounding(tolerance=1e30)",
                "ckf + iterated(times=1)",
                "ckf + sqrt + information + iterated(times=1)",
                "ckf + strong_tracking(beta=1e30) + student(dof=1e12)");
        return Stream.of(
                        asTextbook("rover", "ckf", neutral),
                        asTextbook("attitude", "ckf", neutral.subList(1, 3)),
                        asTextbook("dense24", "ckf", neutral.subList(3, 4)))
                .flatMap(tests -> tests);
    }

    @TestFactory
    Stream<DynamicTest> riskInTheInformationForms() {
        return asTextbook("tracker", "kf + risk(mu=0.02)", inEachForm("ukf + information + risk(mu=0.02)"));
    }

    @TestFactory
    Stream<DynamicTest> aLateReadingIsAsIfInOrder() {
        return Filters.forEach(Filters.compiled(LATE, REMEMBERING), compiled -> {
            Estimator inOrder = compiled.newInstance();
            Estimator late = compiled.newInstance();
            for (int step = 0; step < 3; step++) {
                ok(inOrder.predict(0.25));
                ok(read(inOrder, 0.3 * step, -0.4));
                ok(late.predict(0.25));
                if (step != 1) {
                    ok(read(late, 0.3 * step, -0.4));
                }
            }
            ok(late.updateLate(0, 0.25, new double[] {0.3, -0.4}, 0));
            assertThat(onwards(late)).isEqualTo(onwards(inOrder));
        });
    }

    @TestFactory
    Stream<DynamicTest> resetAndRestoreTakeTheMemoryAlong() {
        return Filters.forEach(Filters.compiled(LATE, REMEMBERING), compiled -> {
            Estimator filter = compiled.newInstance();
            double[] first = onwards(filter);
            Estimator restored = compiled.newInstance();
            ok(restored.restore(snapshot(filter), 0));
            assertThat(onwards(restored)).isEqualTo(onwards(filter));
            filter.reset();
            assertThat(onwards(filter)).isEqualTo(first);
        });
    }

    @Test
    void onlyARecipeThatRemembersHasALargerSnapshot() {
        List<Integer> sizes = Filters.compiled(
                        Papers.MODEL,
                        List.of("ekf", "ekf + student + iterated", "ekf + rounding", "ekf + strong_tracking"))
                .stream()
                .map(filter -> filter.newInstance().snapshotSize())
                .toList();
        int plain = sizes.get(0);
        assertThat(sizes).containsExactly(plain, plain, plain, plain + 8);
    }

    @TestFactory
    Stream<DynamicTest> anAbsentChannelIsAChannelThatTheSensorLacks() {
        String both = """
                model Both
                state x : vector(2) = [1, 0.5] sd 0.3
                step { next x = x   var 0.01 }
                sensor meter {
                  other = x[1]^3   sd 0.2
                  z = x[0]^2 + x[1]   sd 0.1
                }
                """;
        String one = both.replace("  other = x[1]^3   sd 0.2\n", "");
        return Stream.of(
                        "ckf + strong_tracking + student",
                        "ckf + sqrt + rounding(epsilon=0)",
                        "ukf + information",
                        "ekf + iterated(times=2, damping=levenberg_marquardt)")
                .flatMap(recipe -> underEach(List.of(recipe), both, partial -> {
                    Estimator whole = Filters.estimator(one, recipe);
                    for (double z : new double[] {1.4, 3.5, 3.4}) {
                        ok(partial.predict(1));
                        ok(whole.predict(1));
                        ok(read(partial, Double.NaN, z));
                        ok(read(whole, z));
                    }
                    assertThat(held(partial)).containsExactly(held(whole), within(1e-12));
                }));
    }

    /** A reading comes first, since it is what uses the memory. */
    private static double[] onwards(Estimator filter) {
        ok(read(filter, 0.9, 0.2));
        ok(filter.predict(0.25));
        ok(read(filter, 0.1, 0.1));
        return held(filter);
    }

    private static Stream<DynamicTest> asTextbook(String name, String plain, List<String> recipes) {
        List<CompiledFilter> filters = Filters.compiled(Gallery.text(name), recipes);
        return Filters.forEach(filters, compiled -> {
            Model model = compiled.generated().model();
            Estimator filter = compiled.newInstance();
            TextbookFilter textbook = new TextbookFilter(model, plain);
            for (double[] call : Drives.ordinary(model)) {
                int index = (int) call[1];
                switch ((int) call[0]) {
                    case Calls.INPUT -> textbook.setInput(index, call[2]);
                    case Calls.PARAM -> textbook.setParam(index, call[2]);
                    case Calls.PREDICT -> textbook.predict(call[2]);
                    default -> textbook.update(index, Drives.values(call));
                }
                Calls.make(call, filter, new double[0]);
                assertThat(textbook.errorOf(state(filter)))
                        .containsExactly(new double[filter.errorSize()], within(1e-8));
            }
            assertThat(covariance(filter))
                    .containsExactly(
                            Stream.of(textbook.covariance())
                                    .flatMapToDouble(Arrays::stream)
                                    .toArray(),
                            within(1e-8));
        });
    }
}
