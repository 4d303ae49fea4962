package sigmaforge.filters.behaviour;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static sigmaforge.testing.Estimates.assertEstimate;
import static sigmaforge.testing.Estimates.covariance;
import static sigmaforge.testing.Estimates.ok;
import static sigmaforge.testing.Estimates.read;
import static sigmaforge.testing.Estimates.state;
import static sigmaforge.testing.Estimates.values;
import static sigmaforge.testing.Filters.underEach;
import static sigmaforge.testing.Recipes.KALMAN;
import static sigmaforge.testing.Recipes.NONLINEAR;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import sigmaforge.runtime.Status;

/** Angles and attitudes that have broken other filter libraries. */
class HardAnglesTest {
    private static final String ATTITUDE = """
            model Attitude
            input rate : vector(3)
            state q : quaternion = [0.5, 0, 0, 0.866025] var 1e-4
            step {
              next q = q * rotation(rate * dt)
            }
            sensor tracker {
              seen : quaternion = q   var 1e-4
            }
            """;

    /** The gate is the χ² probability of NIS 9 with one degree of freedom. */
    @TestFactory
    Stream<DynamicTest> angleResidual() {
        String model = """
                model Compass
                state x : angle [deg] = 179 sd 1
                sensor needle {
                  z : angle [deg] = x   sd 1
                  gate 0.9973002039367398
                }
                """;
        return underEach(KALMAN, model, filter -> {
            ok(read(filter, -177));
            assertThat(filter.nis(0)).isCloseTo(8, within(1e-10));
            assertThat(filter.innovation(0, 0)).isCloseTo(4, within(1e-10));
            assertEstimate(filter, values(-179), 0.5);
        });
    }

    @TestFactory
    Stream<DynamicTest> wideAngle() {
        String alone = "model Wide\nstate heading : angle = 0 var 4\nstep {\n next heading = heading\n}\n";
        String amongFive = """
                model WideOfFive
                state heading : angle = 0 var 4
                state rest : vector(4) = 0 var 1
                step {
                  next heading = heading
                  next rest = rest
                }
                """;
        return Stream.of(alone, amongFive)
                .flatMap(model -> underEach(KALMAN, model, filter -> {
                    double[] state = state(filter);
                    double[] covariance = covariance(filter);
                    ok(filter.predict(1));
                    assertThat(filter.covariance(0, 0)).isCloseTo(4, within(1e-12));
                    assertEstimate(filter, state, covariance);
                }));
    }

    /** The tiny sine forces points, some of which lie over half a turn from the mean. */
    @TestFactory
    Stream<DynamicTest> wideAngleThroughPoints() {
        String model = """
                model WideAndBent
                state heading : angle = 3 var 4
                state rest : vector(4) = 0 var 1
                step {
                  next heading = heading + 1e-9 * sin(heading)
                  next rest = rest
                }
                """;
        return underEach(NONLINEAR, model, filter -> {
            ok(filter.predict(1));
            assertThat(filter.state(0)).isCloseTo(3, within(1e-7));
            assertThat(filter.covariance(0, 0)).isCloseTo(4, within(1e-7));
        });
    }

    /** By symmetry the predicted bearing is exactly π, and the points lie on both sides of the cut. */
    @TestFactory
    Stream<DynamicTest> bearingAcrossTheCut() {
        String model = """
                model Astern
                state p : vector(2) = [-100, 0] var 1
                sensor finder {
                  bearing : angle = atan2(p[1], p[0])   sd 0.01
                }
                """;
        return underEach(NONLINEAR, model, filter -> {
            ok(read(filter, -Math.PI + 0.01));
            assertThat(filter.innovation(0, 0)).isCloseTo(0.01, within(1e-12));
            assertThat(state(filter)).containsExactly(values(-100, -0.5), within(1e-3));
            assertThat(filter.covariance(1, 1)).isCloseTo(0.5, within(1e-3));
        });
    }

    @TestFactory
    Stream<DynamicTest> quaternionOrderSignAndNorm() {
        return underEach(NONLINEAR, ATTITUDE, filter -> {
            for (int sign : new int[] {1, -1}) {
                filter.reset();
                ok(read(filter, sign * 0.499975, sign * 0.005, sign * 0.00866, sign * 0.865982));
                assertThat(state(filter)).containsExactly(values(0.499994, 0.0025, 0.00433, 0.866015), within(1e-6));
                assertThat(covariance(filter))
                        .containsExactly(values(5e-5, 0, 0, 0, 5e-5, 0, 0, 0, 5e-5), within(1e-9));
            }
            for (int axis = 0; axis < 3; axis++) {
                ok(filter.setInput(axis, 0.3 + axis));
            }
            assertThat(IntStream.range(0, 1_000_000).allMatch(step -> filter.predict(0.01) == Status.OK))
                    .isTrue();
            assertThat(Arrays.stream(state(filter)).map(c -> c * c).sum()).isCloseTo(1, within(1e-14));
        });
    }

    @TestFactory
    Stream<DynamicTest> aQuaternionTooLongOrTooShortToNormaliseIsRefused() {
        return underEach(List.of("ekf", "particle(count=20)"), ATTITUDE, filter -> {
            double[] prior = state(filter);
            for (double length : values(0, 1e-200, 1e-161, 1e155, 1e200)) {
                assertThat(filter.setState(values(0, 0.6 * length, 0, 0.8 * length), 0))
                        .as("length %s", length)
                        .isEqualTo(Status.OUT_OF_RANGE);
                assertThat(state(filter)).isEqualTo(prior);
            }
            for (double length : values(1e-140, 1e140)) {
                ok(filter.setState(values(0, 0.6 * length, 0, 0.8 * length), 0));
                assertThat(state(filter)).containsExactly(values(0, 0.6, 0, 0.8), within(1e-15));
            }
        });
    }

    @TestFactory
    Stream<DynamicTest> aQuaternionNeedsALengthButNotAUnitOne() {
        return underEach(List.of("ekf", "ckf + sqrt"), ATTITUDE, filter -> {
            double[] prior = state(filter);
            assertThat(filter.setState(values(0, 0, 0, 0), 0)).isEqualTo(Status.OUT_OF_RANGE);
            assertThat(read(filter, 0, 0, 0, 0)).isNotEqualTo(Status.OK);
            assertThat(read(filter, 1, Double.NaN, 0, 0)).isNotEqualTo(Status.OK);
            assertThat(state(filter)).isEqualTo(prior);
            ok(filter.setState(values(0, 3, 0, 4), 0));
            ok(read(filter, 0, 6, 0, 8));
            assertThat(state(filter)).containsExactly(values(0, 0.6, 0, 0.8), within(1e-12));
        });
    }
}
