package sigmaforge.filters.flow;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sigmaforge.testing.Estimates.assertClose;
import static sigmaforge.testing.Estimates.assertEstimate;
import static sigmaforge.testing.Estimates.covariance;
import static sigmaforge.testing.Estimates.ok;
import static sigmaforge.testing.Estimates.state;
import static sigmaforge.testing.Estimates.values;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sigmaforge.runtime.Estimator;
import sigmaforge.testing.Filters;
import sigmaforge.testing.textbook.TextbookFilter;

/** The textbook's simpler discretisations, against the steps that it writes out. */
class DiscretisedTest {
    private static final String STATES = "model M\nstate a = 1 sd 0.3\nstate w = 0.5 sd 0.2\n";
    private static final String FLOW = STATES + "flow substep 0.1 {\n der a = w\n der w = -9.81 * sin(a) psd 0.5\n}";

    @ParameterizedTest
    @ValueSource(strings = {"ekf", "ckf + sqrt"})
    void eulerIsTheEulerMaruyamaStep(String recipe) {
        assertSame(recipe, "discretised", "next a = a + w * dt\n next w = w - 9.81 * sin(a) * dt psd 0.5");
    }

    @ParameterizedTest
    @ValueSource(strings = {"ekf", "ukf"})
    void rungeKuttaMovesEachPointWithoutNoise(String recipe) {
        assertSame(recipe, "discretised(mean=runge_kutta)", """
                fn f(x) = [x[1], -9.81 * sin(x[0])]
                let x = [a, w]
                let k1 = f(x)
                let k2 = f(x + k1 * dt / 2)
                let k3 = f(x + k2 * dt / 2)
                let end = x + (k1 + 2 * k2 + 2 * k3 + f(x + k3 * dt)) * dt / 6
                next a = end[0]
                next w = end[1] psd 0.5
                """);
    }

    /** Linearised at the start, the pendulum is a spring of frequency ω, with ω² = g cos a. */
    @TestFactory
    Stream<DynamicTest> theGradientGivesTheNoiseOfTheLinearisedFlow() {
        double omega = Math.sqrt(9.81 * Math.cos(1));
        double phase = omega * 0.1;
        double push = -9.81 * Math.sin(1);
        double cross = 0.25 * Math.pow(Math.sin(phase) / omega, 2);
        double swing = Math.sin(2 * phase) / (4 * omega);
        double[] noise = {0.5 * (0.05 - swing) / (omega * omega), cross, cross, 0.5 * (0.05 + swing)};
        double[] spring = {
            1 + 0.5 * Math.sin(phase) / omega + push * (1 - Math.cos(phase)) / (omega * omega),
            0.5 * Math.cos(phase) + push * Math.sin(phase) / omega
        };
        String known = FLOW.replace(STATES, "model M\nstate a = 1 sd 0\nstate w = 0.5 sd 0\n");
        return Stream.of("euler", "linearised")
                .flatMap(mean -> Filters.underEach(
                        List.of("ekf + discretised(noise=gradient, mean=" + mean + ")"), known, filter -> {
                            ok(filter.predict(0.1));
                            assertEstimate(
                                    filter, mean.equals("euler") ? values(1.05, 0.5 + 0.1 * push) : spring, noise);
                        }));
    }

    @Test
    void evenALinearFlowThenTakesSubsteps() {
        Estimator filter =
                Filters.estimator("model M\nstate x = 1 sd 1\nflow substep 0.5 { der x = -x }", "kf + discretised");
        ok(filter.predict(1));
        assertEstimate(filter, values(0.25), 0.0625);
    }

    @Test
    void aStepCannotBeDiscretised() {
        assertThatThrownBy(() -> Filters.generated(STATES, "ekf + discretised")).hasMessageContaining("has no flow");
    }

    private static void assertSame(String recipe, String modifier, String step) {
        TextbookFilter expected =
                new TextbookFilter(Filters.model(STATES + "step every 0.1 {\n" + step + "\n}"), recipe);
        expected.predict(0.5);
        Estimator filter = Filters.estimator(FLOW, recipe + " + " + modifier);
        ok(filter.predict(0.5));
        assertClose(state(filter), expected.state());
        assertClose(
                covariance(filter),
                Stream.of(expected.covariance())
                        .flatMapToDouble(DoubleStream::of)
                        .toArray());
    }
}
