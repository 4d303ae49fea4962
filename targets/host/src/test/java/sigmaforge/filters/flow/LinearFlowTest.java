package sigmaforge.filters.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static sigmaforge.testing.Estimates.assertClose;
import static sigmaforge.testing.Estimates.assertEstimate;
import static sigmaforge.testing.Estimates.covariance;
import static sigmaforge.testing.Estimates.held;
import static sigmaforge.testing.Estimates.ok;
import static sigmaforge.testing.Estimates.read;
import static sigmaforge.testing.Estimates.state;
import static sigmaforge.testing.Estimates.values;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import sigmaforge.codegen.recipe.Entry;
import sigmaforge.codegen.recipe.Methods;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.testing.Filters;
import sigmaforge.testing.Recipes;

/** A linear flow is exact, for any interval. */
class LinearFlowTest {
    private static final List<String> FORMS = Recipes.inEachForm("kf");
    private static final String STEADY = """
            model Steady
            state x = 0 sd 0
            state v = 1 sd 0
            flow {
              der x = v
              der v = 0   psd 3
            }
            sensor s {
              z = x   sd 1
              late up to 5
            }
            """;

    @TestFactory
    Stream<DynamicTest> unevenAndZeroSteps() {
        List<String> recipes = Stream.concat(
                        Methods.ALL.stream().map(Entry::name),
                        Stream.of(
                                "kf + sqrt",
                                "ukf + sqrt + augmented",
                                "ckf + information",
                                "ekf + sqrt + information",
                                "ekf + iterated",
                                "ckf + strong_tracking"))
                .toList();
        return Filters.underEach(recipes, STEADY, filter -> {
            DoubleStream.of(0.1, 0, 0.7, 0.2).forEach(dt -> ok(filter.predict(dt)));
            assertEstimate(filter, values(1, 1), 1, 1.5, 1.5, 3);
            double[] before = held(filter);
            assertThat(filter.predict(-0.1)).isEqualTo(Status.NEGATIVE_STEP);
            ok(filter.predict(0));
            assertThat(held(filter)).isEqualTo(before);
        });
    }

    @TestFactory
    Stream<DynamicTest> anInputDrivesAChainInItsUnits() {
        return Filters.underEach(FORMS, """
                model Chain
                input jerk [km/s^3] = 0.006
                state x [m] = 0 sd 0
                state v [m/s] = 0 sd 0
                state a [km/s^2] = 0 sd 0
                flow {
                  noise w [m/s^3] psd 20
                  der x = v
                  der v = a
                  der a = jerk + w
                }
                """, filter -> {
            ok(filter.predict(0.25));
            ok(filter.predict(0.75));
            assertEstimate(
                    filter, values(1, 3, 0.006), 1, 2.5, 10e-3 / 3, 2.5, 20.0 / 3, 10e-3, 10e-3 / 3, 10e-3, 20e-6);
        });
    }

    @TestFactory
    Stream<DynamicTest> singersModelMeetsItsClosedFormAtAnyRateAndInterval() {
        return Filters.underEach(FORMS, """
                model Singer
                param rate = 1
                input aim = 2
                state x = 0 sd 0
                state v = 5 sd 0
                flow {
                  der x = v
                  der v = rate * (aim - v)   psd 3
                }
                """, filter -> {
            for (double[] pair : new double[][] {{1, 0.1}, {1, 7}, {1e6, 1e3}, {1e-3, 1e7}, {-0.5, 20}}) {
                double rate = pair[0];
                double dt = pair[1];
                filter.reset();
                ok(filter.setParam(0, rate));
                ok(filter.predict(dt));
                double once = -Math.expm1(-rate * dt) / rate;
                double twice = -Math.expm1(-2 * rate * dt) / (2 * rate);
                double cross = 1.5 * once * once;
                assertClose(state(filter), 2 * dt + 3 * once, 2 + 3 * Math.exp(-rate * dt));
                assertClose(covariance(filter), 3 * (dt - 2 * once + twice) / (rate * rate), cross, cross, 3 * twice);
            }
        });
    }

    @TestFactory
    Stream<DynamicTest> anOscillatorKeepsItsPhaseForAThousandTurns() {
        return Filters.underEach(FORMS, """
                model Spring
                state x = 1 sd 0
                state v = 0 sd 0
                flow {
                  der x = v
                  der v = -4 * x   psd 1
                }
                """, filter -> {
            double t = 3142;
            ok(filter.predict(t));
            double cross = Math.pow(Math.sin(2 * t), 2) / 8;
            assertClose(state(filter), Math.cos(2 * t), -2 * Math.sin(2 * t));
            assertClose(covariance(filter), t / 8 - Math.sin(4 * t) / 32, cross, cross, t / 2 + Math.sin(4 * t) / 8);
        });
    }

    @Test
    void aLateReadingCutsTheIntervalExactly() {
        CompiledFilter compiled = Filters.compiled(STEADY, List.of("kf")).get(0);
        Estimator inOrder = compiled.newInstance();
        ok(inOrder.predict(0.3));
        ok(read(inOrder, 2));
        ok(inOrder.predict(0.7));
        Estimator late = compiled.newInstance();
        ok(late.predict(1));
        ok(late.updateLate(0, 0.7, values(2), 0));
        assertEstimate(late, state(inOrder), covariance(inOrder));
    }

    /** Two fixes of a steady course give the line through them, whatever the model's prior says. */
    @Test
    void theInformationFactorFlowsFromNoPriorAtAll() {
        Estimator filter = Filters.estimator(
                STEADY.replace("sd 0", "sd 1").replace("late up to 5", ""), "kf + sqrt + information(prior=false)");
        ok(filter.predict(5));
        ok(read(filter, 10));
        ok(filter.predict(2));
        ok(read(filter, 16));
        assertClose(state(filter), 16, 3);
        assertClose(covariance(filter), 1, 0.5, 0.5, 0.5 + 3 * 2.0 / 3);
    }

    /** With held readings of a constant signal, the filter tends to the solution of the Riccati equation. */
    @TestFactory
    Stream<DynamicTest> aSignalGivesTheKalmanBucyFilter() {
        return Filters.underEach(List.of("kf", "ukf", "ukf + sqrt"), """
                model Bucy
                state x [m] = 0 sd 0
                flow { der x = 0   psd 4 }
                sensor s { z [cm] = x   psd 1e4 }
                """, filter -> {
            for (int steps : new int[] {1000, 10_000}) {
                filter.reset();
                for (int i = 0; i < steps; i++) {
                    ok(filter.predict(1.0 / steps));
                    ok(read(filter, 100));
                }
                assertThat(filter.covariance(0, 0)).isCloseTo(2 * Math.tanh(2), within(3.0 / steps));
                assertThat(filter.state(0)).isCloseTo(1 - 1 / Math.cosh(2), within(1.0 / steps));
            }
        });
    }
}
