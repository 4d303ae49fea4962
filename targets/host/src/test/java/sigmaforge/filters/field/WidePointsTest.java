package sigmaforge.filters.field;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static sigmaforge.testing.Estimates.ok;
import static sigmaforge.testing.Estimates.read;
import static sigmaforge.testing.Filters.underEach;
import static sigmaforge.testing.Recipes.FAMILIES;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Protection;
import sigmaforge.testing.Filters;
import sigmaforge.testing.Recipes;
import sigmaforge.testing.Tier;

/** In many dimensions a rule's points lie far out, and on a wide angle they would pass half a turn. */
class WidePointsTest {
    private static final String COMPASS = """
            model Compass
            %s
            state others : vector(10) = 0 sd 1
            sensor needle {
              heading : angle [deg] = %s   sd 3
              gate 0.999
            }
            """;

    private static final List<String> RECIPES = Recipes.join(
            FAMILIES, Tier.quickOrLong(List.of(), List.of("ckf + sqrt", "houf", "s2kf", "lattice", "mckf")));

    /** The scalar Kalman update of a prior sd of 65°. */
    private static final double GAIN = 65.0 * 65 / (65 * 65 + 3 * 3);

    @TestFactory
    Stream<DynamicTest> aCompassTurnsAQuaternionTheRightWay() {
        String model = COMPASS.formatted("state q : quaternion = [1, 0, 0, 0] sd [1, 1, 65] [deg]", "euler(q)[2]");
        return underEach(RECIPES, model, filter -> {
            ok(read(filter, -70));
            assertThat(Math.toDegrees(2 * Math.atan2(filter.state(3), filter.state(0))))
                    .isCloseTo(-70 * GAIN, within(0.1));
            assertThat(Math.toDegrees(Math.sqrt(filter.covariance(2, 2)))).isCloseTo(3 * Math.sqrt(GAIN), within(0.05));
            ok(read(filter, -70));
        });
    }

    @TestFactory
    Stream<DynamicTest> andAnAngleThatTheModelWraps() {
        String model = COMPASS.formatted("state a : angle [deg] = 150 sd 65", "atan2(sin(a), cos(a))");
        return underEach(RECIPES, model, filter -> {
            ok(read(filter, -150));
            assertThat(filter.state(0)).isCloseTo(150 + 60 * GAIN - 360, within(0.05));
            assertThat(Math.sqrt(filter.covariance(0, 0))).isCloseTo(3 * Math.sqrt(GAIN), within(0.05));
        });
    }

    /** E[cos a] is exp(−σ²/2), and these rules get it with points past half a turn. */
    @TestFactory
    Stream<DynamicTest> aRuleThatIntegratesAWideCosineKeepsItsPoints() {
        String model = """
                model Reckoning
                state a : angle = 0 sd 1.2
                state x = 0 sd 0.01
                step {
                  next a = a
                  next x = x + cos(a) * dt
                }
                """;
        return underEach(List.of("ghf(order=7)", "ghf(order=12) + sqrt"), model, filter -> {
            ok(filter.predict(1));
            assertThat(filter.state(1)).isCloseTo(Math.exp(-0.72), within(1e-4));
            assertThat(filter.timesProtected(Protection.NARROWED_POINTS)).isZero();
        });
    }

    @Test
    void onlyPointsThatWouldWrapAreDrawnInAndCounted() {
        for (int sd : new int[] {20, 65}) {
            String model = COMPASS.formatted("state a : angle [deg] = 0 sd " + sd, "atan2(sin(a), cos(a))");
            Estimator filter = Filters.estimator(model, "ckf");
            ok(read(filter, 10));
            assertThat(filter.timesProtected(Protection.NARROWED_POINTS)).isEqualTo(sd * Math.sqrt(11) > 180 ? 1 : 0);
        }
    }

    @TestFactory
    Stream<DynamicTest> aWideQuaternionKeepsItsSpreadThroughAStep() {
        String model = """
                model Spin
                state q : quaternion = [1, 0, 0, 0] sd [0.02, 0.02, 2]
                state rate = 0.5 sd 0.1
                state others : vector(6) = 0 sd 1
                step {
                  next q = q * rotation([0, 0, rate * dt])
                  next rate = rate
                  next others = others
                }
                """;
        return underEach(FAMILIES, model, filter -> {
            ok(filter.predict(2));
            assertThat(2 * Math.atan2(filter.state(3), filter.state(0))).isCloseTo(1, within(1e-3));
            assertThat(filter.covariance(2, 2)).isCloseTo(4 + 0.04, withinPercentage(0.5));
        });
    }
}
