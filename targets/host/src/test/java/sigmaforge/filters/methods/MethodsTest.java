package sigmaforge.filters.methods;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static sigmaforge.testing.Estimates.assertEstimate;
import static sigmaforge.testing.Estimates.ok;
import static sigmaforge.testing.Estimates.read;
import static sigmaforge.testing.Estimates.values;
import static sigmaforge.testing.Filters.underEach;
import static sigmaforge.testing.Recipes.inEachForm;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sigmaforge.codegen.GeneratedFilter;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.testing.Bytecode;
import sigmaforge.testing.Estimates;
import sigmaforge.testing.Filters;
import sigmaforge.testing.Project;
import sigmaforge.testing.gallery.Calls;
import sigmaforge.testing.gallery.Drives;
import sigmaforge.testing.gallery.Gallery;
import sigmaforge.testing.textbook.Lockstep;

/** What is special to single methods. */
class MethodsTest {
    private static final String PENDULUM = """
            model Pendulum
            state x : vector(2) = 0 var 1
            step every 0.01 [s] {
              next x = [x[0] + dt * x[1], x[1] - 9.81 * dt * sin(x[0])]   cov 0.01 * [[dt^3 / 3, dt^2 / 2], [dt^2 / 2, dt]]
            }
            sensor bob { y = sin(x[0])   var 0.1 }
            """;

    @TestFactory
    Stream<DynamicTest> theTaylorMomentsOfACubic() {
        String model = "model M\nstate x = 0.8 var 2\nstep { next x = x + 0.05 * x * (1 - x^2) }";
        return underEach(inEachForm("gif", "gif(order=5)"), model, filter -> {
            ok(filter.predict(1));
            assertThat(filter.state(0)).isCloseTo(0.5744, within(1e-12));
            assertThat(filter.covariance(0, 0)).isCloseTo(1.0906, within(5e-5));
        });
    }

    @TestFactory
    Stream<DynamicTest> theTaylorMomentsOfCorrelatedMonomials() {
        String model = """
                model M
                state x : vector(2) = [0.3, -1.2] cov [[2, 0.7], [0.7, 1]]
                state m : vector(4) = 0 sd 0
                step {
                  next x = x
                  next m = [x[0] * x[1], x[0]^2 * x[1], x[0]^2 * x[1]^2, x[0]^4 * x[1]^2]
                }
                """;
        return underEach(inEachForm("gif(order=6)"), model, filter -> {
            ok(filter.predict(1));
            assertThat(Estimates.state(filter))
                    .containsExactly(values(0.3, -1.2, 0.34, -2.088, 5.0716, 31.946724), within(1e-12));
            assertThat(filter.covariance(3, 3)).isCloseTo(31.946724 - 2.088 * 2.088, within(1e-12));
        });
    }

    /** A gain that depends on the state is expanded too, as it is when its noise is appended. */
    @ParameterizedTest
    @CsvSource({"gif(order=1), ekf", "ekf2, gif(order=2) + augmented", "gif + sqrt, gif + augmented"})
    void taylorFiltersThatAreOneAndTheSame(String one, String other) {
        List<CompiledFilter> compiled = Filters.compiled(Gallery.text("crane"), List.of(one, other));
        Estimator first = compiled.get(0).newInstance();
        Estimator second = compiled.get(1).newInstance();
        for (double[] call : Drives.ordinary(compiled.get(0).generated().model())) {
            assertThat(Calls.make(call, first, values())).isEqualTo(Calls.make(call, second, values()));
            assertEstimate(first, Estimates.state(second), Estimates.covariance(second));
        }
    }

    @TestFactory
    Stream<DynamicTest> aTaylorSeriesKeepsAWideAttitudeWide() {
        String model = """
                model M
                state q : quaternion = [0.5, 0.5, 0.5, 0.5] sd 0.5
                step { next q = q * rotation([0, 0, dt]) }
                """;
        return underEach(List.of("ekf2", "gif", "gif(order=5)"), model, filter -> {
            ok(filter.predict(0.3));
            assertThat(Estimates.covariance(filter))
                    .containsExactly(values(0.25, 0, 0, 0, 0.25, 0, 0, 0, 0.25), within(1e-12));
        });
    }

    @Test
    void aSpreadThatEqualsThePeriodIsNotTakenForIt() {
        String model = "model M\nstate x = 0 var 1\nstep every 1 [s] { next x = x }\nsensor s { z = x   var 1 }";
        Estimator filter = Filters.estimator(model, "ghf");
        ok(read(filter, 2));
        assertEstimate(filter, values(1), 0.5);
    }

    @Test
    void aTaylorSeriesPastTheLimitIsRefused() {
        String model = "model M\nstate x : vector(30) = 1 sd 1\nsensor s { z = norm(x)   sd 1 }";
        assertThatThrownBy(() -> Filters.generated(model, "gif"))
                .hasMessageContaining("5,456 terms, which is past the limit of 2,000");
    }

    @TestFactory
    Stream<DynamicTest> centralDifferencesOfAQuadratic() {
        String model = "model M\nstate x = 0 var 1\nstate y = 0 var 0\nstep {\nnext x = x\nnext y = x + x^2\n}";
        return underEach(inEachForm("cdkf"), model, filter -> {
            ok(filter.predict(1));
            assertEstimate(filter, values(0, 1), 1, 1, 1, 3);
        });
    }

    /** The fourth moment on an axis is Ψ / (2 α m (1 - m)). At the origin α is 1, and at right angles it is the floor. */
    @ParameterizedTest
    @CsvSource({"1, 1, 0.7071067811865476, 0.7071067811865476", "0, 0, 1, 1", "0, 1, 0.01, 1"})
    void theNewSigmaPointsFollowTheMean(double x, double y, double alpha, double other) {
        String model = "model M\nstate x = %s var 1\nstate y = %s var 1\nstep {\nnext x = (x - %1$s)^4\nnext y = y\n}";
        Estimator filter = Filters.estimator(model.formatted(x, y), "nskf(m=0.7)");
        ok(filter.predict(1));
        double psi = (alpha + other) / 2 + 0.7 * other / 4 + 1;
        assertThat(filter.state(0)).isCloseTo(psi / (2 * alpha * 0.7 * 0.3), within(1e-10));
    }

    @ParameterizedTest
    @CsvSource({"1, 13", "10, 37", "50, 43"})
    void theSparseGridAdaptsToEachBlock(int step, int sensorPoints) {
        String recipe = "asghf(t=" + (step - 1) * 0.1667e-3 + ")";
        assertThat(Filters.generated(Project.text(Project.paper("sinusoids")), recipe)
                        .costs())
                .extracting(GeneratedFilter.Cost::points)
                .containsExactly(13, sensorPoints);
    }

    @Test
    void aSearchThatItsBudgetStopsSaysSo() {
        assertThat(Filters.generated(Project.text(Project.paper("sinusoids")), "asghf(t=0.01, budget=20)")
                        .warnings())
                .anyMatch(warning -> warning.render().contains("stopped by its budget"));
    }

    @Test
    void symmetricSamplesLearnNothingFromASymmetricReading() {
        Estimator filter = Filters.estimator(Project.text(Project.paper("distance")), "s2kf(points=11) + augmented");
        ok(read(filter, Math.sqrt(5)));
        assertEstimate(filter, values(0, 0), 4, 0, 0, 0.5);
    }

    @Test
    void pointsThatCoincideOnTheNonlinearStatesCostNothing() {
        String model = "model M\nstate x : vector(6) = 1 sd 1\nsensor s { z = exp(x[0]) + x[5]   sd 1 }";
        GeneratedFilter.Cost update = Filters.generated(model, "ghf").costs().get(1);
        assertThat(update.points()).isEqualTo(729);
        assertThat(update.functions()).isEqualTo(3);
    }

    @Test
    void eachBlockMayHaveAMethodOfItsOwn() {
        String model = Gallery.text("crane")
                .replace("step {", "step using ckf5 + augmented {")
                .replace("sensor camera {", "sensor camera using ekf {");
        List<CompiledFilter> forms = Filters.compiled(model, inEachForm("cqkf"));
        GeneratedFilter filter = forms.get(0).generated();
        assertThat(filter.costs()).extracting(GeneratedFilter.Cost::points).containsExactly(2 * 9 * 9 + 1, 16, 0);
        assertThat(filter.source().text()).contains("sensor camera uses ekf");
        assertThat(filter.fingerprint())
                .isNotEqualTo(
                        Filters.generated(model.replace("ekf", "ukf"), "cqkf").fingerprint());
        Drives.follow(Drives.ordinary(filter.model()), new Lockstep(forms));
    }

    @ParameterizedTest
    @CsvSource({
        "ekf + sqrt, 6:24: error: 'sqrt' applies to the whole filter",
        "kf, 6:18: error: kf needs a linear model",
        "s2kf(points=3), 6:18: error: in 2 dimensions",
        "ekg, 6:18: error: there is no method 'ekg'"
    })
    void aBlocksMethodIsRefusedWhereItIsWritten(String recipe, String message) {
        assertThatThrownBy(() -> Filters.generated(PENDULUM.replace("bob {", "bob using " + recipe + " {"), "ckf"))
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource({"8, ghf(order=3), 6561", "20, s2kf(points=461) + sqrt, 461"})
    void aLargeRuleCompilesAndAllocatesNothing(int states, String recipe, int points) {
        String model = Project.text(Project.paper("twenty-cosines")).replace("vector(20)", "vector(" + states + ")");
        CompiledFilter compiled = Filters.compiled(model, List.of(recipe)).get(0);
        assertThat(compiled.generated().costs()).allMatch(cost -> cost.points() == points);
        assertThat(Bytecode.methodSizes(compiled).values()).allMatch(size -> size < Bytecode.LONGEST_METHOD);
        Lockstep filters = new Lockstep(compiled);
        filters.predict(1);
        filters.update(0, 6);

        Estimator filter = filters.generated();
        double[] reading = {7};
        ThreadMXBean meter = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long least = Long.MAX_VALUE;
        // The JIT's first compilation of a method may intern its class's strings, which is charged to this thread.
        for (int step = 0; step < 5; step++) {
            long before = meter.getCurrentThreadAllocatedBytes();
            boolean succeeded = filter.predict(1) == Status.OK && filter.update(0, reading, 0) == Status.OK;
            least = Math.min(least, meter.getCurrentThreadAllocatedBytes() - before);
            assertThat(succeeded).isTrue();
        }
        assertThat(least).isZero();
    }
}
