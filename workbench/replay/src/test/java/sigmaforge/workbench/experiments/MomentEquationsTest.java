package sigmaforge.workbench.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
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
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.testing.Estimates;
import sigmaforge.testing.Filters;
import sigmaforge.testing.Recipes;
import sigmaforge.workbench.replay.Replay;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.rows.RowLayout;

/** A flow that is not linear. */
class MomentEquationsTest {
    private static final String PENDULUM = """
            model Pendulum
            state a = 1 sd 0.5
            state w = 0 sd 0.4
            flow substep 1 {
              noise u psd 0.3
              der a = w   psd 0.02
              der w = -4 * sin(a) - 0.3 * w^3 + cos(2 * t) + u
            }
            sensor s {
              z = sin(a)   sd 0.1
              late up to 5
            }
            """;

    @TestFactory
    Stream<DynamicTest> everyFormConvergesAtFourthOrderToThePrintedEquations() {
        RealMatrix expected = pendulum(x -> values(0.02, 0.3));
        return Filters.underEach(
                List.of("ckf", "ckf + sqrt", "ckf + information", "ckf + sqrt + information", "ukf(beta=7)"),
                PENDULUM,
                filter -> {
                    assertThat(error(filter, 20, expected) / error(filter, 40, expected))
                            .isBetween(13.0, 19.0);
                    assertThat(error(filter, 200, expected)).isLessThan(2e-9);
                });
    }

    @TestFactory
    Stream<DynamicTest> noiseMayGrowWithTheState() {
        RealMatrix expected = pendulum(x -> values(0.02, 0.3 * x[0] * x[0]));
        return Filters.underEach(
                Recipes.inEachForm("ckf"),
                PENDULUM.replace("+ u", "+ a * u"),
                filter -> assertThat(error(filter, 200, expected)).isLessThan(1e-8));
    }

    /** For dx = -x³ dt, x = x₀ / √(1 + 2 x₀² t), and the extended filter's sd is the start's times dx / dx₀. */
    @TestFactory
    Stream<DynamicTest> theExtendedFilterFollowsTheSolutionAndItsJacobian() {
        return Filters.underEach(
                Recipes.inEachForm("ekf"), "model M\nstate x = 1 sd 2\nflow substep 0.001 { der x = -x^3 }", filter -> {
                    ok(filter.predict(1.5));
                    assertClose(held(filter), 1.5, 0.5, 1.0 / 16);
                });
    }

    /** The covariance starts singular, and the noise reaches x only through v. */
    @TestFactory
    Stream<DynamicTest> aKnownStartIsAllowed() {
        return Filters.underEach(Recipes.NONLINEAR, """
                model M
                state x = 0 sd 0
                state v = 1 sd 0
                flow {
                  der x = max(v, -100)
                  der v = 0   psd 3
                }
                """, filter -> {
            DoubleStream.of(0.1, 0, 0.7, 0.2).forEach(dt -> ok(filter.predict(dt)));
            assertThat(held(filter)).containsExactly(values(1, 1, 1, 1, 1.5, 1.5, 3), within(1e-4));
        });
    }

    @Test
    void aRefusedIntervalChangesNothing() {
        Estimator filter = Filters.estimator("""
                model M
                param rate = 1
                state x = 1 sd 0.1
                flow substep 0.1 up to 5 { der x = -rate * sin(x) + sqrt(7 - t) }
                """, "ckf + sqrt");
        ok(filter.predict(5));
        double[] before = Estimates.snapshot(filter);
        assertThat(filter.predict(5.01)).as("past the cap").isEqualTo(Status.STEP_TOO_LONG);
        assertThat(filter.predict(1e300)).isEqualTo(Status.STEP_TOO_LONG);
        assertThat(filter.predict(3)).as("undefined part of the way").isEqualTo(Status.UNDEFINED);
        assertThat(Estimates.snapshot(filter)).isEqualTo(before);
        ok(filter.setParam(0, 1e4));
        assertThat(filter.predict(1)).as("too fast for the substep").isEqualTo(Status.STEP_TOO_LONG);
    }

    @Test
    void aReplayCoversAGapPastTheCapInPieces() {
        String text = "model M\nstate x = 0 sd 1\nflow substep 0.1 up to 1 { der x = 2 * t }";
        RowLayout layout = new RowLayout(Filters.model(text));
        Replay replay = new Replay(layout, Filters.estimator(text, "kf"));
        Row row = new Row(layout);
        row.start(2_500_000_000L, null, "row ", 1);
        replay.apply(row);
        ok(replay.prediction());
        assertEstimate(replay.filter(), values(6.25), 1);
        row.start(Long.MAX_VALUE, null, "row ", 2);
        replay.apply(row);
        assertThat(replay.prediction()).isEqualTo(Status.STEP_TOO_LONG);
        assertEstimate(replay.filter(), values(6.25), 1);
    }

    @Test
    void aLateReadingIsFusedAsIfItCameInOrder() {
        CompiledFilter compiled = Filters.compiled(PENDULUM.replace("substep 1", "substep 0.03"), List.of("ckf + sqrt"))
                .get(0);
        Estimator inOrder = compiled.newInstance();
        ok(inOrder.predict(0.25));
        ok(read(inOrder, 0.5));
        ok(inOrder.predict(0.75));
        Estimator late = compiled.newInstance();
        ok(late.predict(1));
        ok(late.updateLate(0, 0.75, values(0.5), 0));
        assertEstimate(late, state(inOrder), covariance(inOrder));
    }

    @Test
    void sensorsAndTheRiskStepSeeOneStepHoweverManySubsteps() {
        Estimator filter = Filters.estimator("""
                model M
                state x = 0 sd 1
                flow substep 0.1 { der x = t }
                sensor s { z = dt   sd 1 }
                """, "kf + risk(mu=0.25)");
        ok(filter.predict(2));
        assertEstimate(filter, values(2), 2);
        ok(read(filter, 5));
        assertThat(filter.innovation(0, 0)).isEqualTo(3);
    }

    @TestFactory
    Stream<DynamicTest> anAngleWrapsAndKeepsALargeVariance() {
        return Filters.underEach(List.of("ekf", "ckf + sqrt"), """
                model M
                state heading : angle [deg] = 170 sd 120
                state x = 0 sd 1
                flow {
                  der heading = 15   psd 50
                  der x = cos(heading)
                }
                """, filter -> {
            ok(filter.predict(2));
            assertThat(filter.state(0)).isCloseTo(-160, within(1e-9));
            assertThat(filter.covariance(0, 0)).isCloseTo(14_500, within(1e-7));
        });
    }

    /** The body cones, so that turns about its axes do not commute. */
    @TestFactory
    Stream<DynamicTest> aQuaternionTurnsAsInVeryManySteps() {
        String model = """
                model M
                state q : quaternion = [1, 2, 3, 4] sd [0.01, 0.02, 0.03]
                state bias : vector(3) = [0.1, 0, -0.2] sd 0.01
                fn rate(s) = [2 * sin(3 * s), 2 * cos(3 * s), 1] - bias
                """;
        Estimator stepped = Filters.estimator(
                model
                        + "step every 1e-5 {\n next q = q * rotation(rate(t + dt / 2) * dt) psd 1e-4\n next bias = bias\n}",
                "ekf");
        ok(stepped.predict(1));
        return Filters.underEach(
                List.of("ekf", "ukf + sqrt"), model + "flow {\n der q = rate(t) psd 1e-4\n der bias = 0\n}", filter -> {
                    ok(filter.predict(1));
                    assertThat(state(filter)).containsExactly(state(stepped), within(1e-8));
                    assertThat(covariance(filter)).containsExactly(covariance(stepped), within(1e-10));
                });
    }

    @Test
    void theKalmanFilterRefusesANonlinearFlow() {
        assertThatThrownBy(() -> Filters.generated(PENDULUM.replace("z = sin(a)", "z = a"), "kf"))
                .hasMessageContaining("the equation of 'w' is nonlinear");
    }

    private static RealMatrix pendulum(Function<double[], double[]> densities) {
        return new PrintedEquations(
                        (x, t) -> values(x[1], -4 * Math.sin(x[0]) - 0.3 * Math.pow(x[1], 3) + Math.cos(2 * t)),
                        densities)
                .solve(MatrixUtils.createRealMatrix(new double[][] {{1, 0.25, 0}, {0, 0, 0.16}}), 1);
    }

    private static double error(Estimator filter, int steps, RealMatrix expected) {
        filter.reset();
        IntStream.range(0, steps).forEach(i -> ok(filter.predict(1.0 / steps)));
        RealMatrix actual = expected.copy();
        actual.setColumn(0, state(filter));
        IntStream.range(0, 4).forEach(i -> actual.setEntry(i / 2, 1 + i % 2, filter.covariance(i / 2, i % 2)));
        return actual.subtract(expected).getFrobeniusNorm();
    }
}
