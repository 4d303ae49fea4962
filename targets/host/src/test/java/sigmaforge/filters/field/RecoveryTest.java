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
import sigmaforge.runtime.Status;
import sigmaforge.testing.Estimates;
import sigmaforge.testing.Filters;
import sigmaforge.testing.Recipes;

/** A gate that has locked out recovers by widening only what it must. */
class RecoveryTest {
    private static final String LIFT = """
            model Lift
            state height = 0 sd 2
            state speed = 0 sd 4
            state warmth = 20 sd 0.3
            step {
              next height = height + speed * dt
              next speed = speed   psd 1e-4
              next warmth = warmth
            }
            sensor tape {
              mark = height   sd 0.5
              gate 0.999 recover after %s
            }
            """;

    @TestFactory
    Stream<DynamicTest> theStateThatIsReadTakesTheJumpAndNoOther() {
        return underEach(FAMILIES, LIFT.formatted("4"), filter -> {
            assertThat(rejections(filter, 20, 0)).isZero();
            double speedVariance = filter.covariance(1, 1);
            assertThat(rejections(filter, 5, 300)).isEqualTo(4);
            assertThat(filter.recoveriesOf(0)).isOne();
            assertThat(filter.state(0)).isCloseTo(300, within(0.01));
            assertThat(filter.covariance(0, 0)).isCloseTo(0.25, withinPercentage(1));
            assertThat(filter.state(1)).isCloseTo(0, within(1e-3));
            assertThat(filter.covariance(1, 1)).isCloseTo(speedVariance + 5e-4, withinPercentage(0.1));
            assertThat(filter.state(2)).isCloseTo(20, within(1e-9));
            assertThat(filter.covariance(2, 2)).isCloseTo(0.09, within(1e-9));
            assertThat(rejections(filter, 10, 300)).isZero();
        });
    }

    @TestFactory
    Stream<DynamicTest> aLockOutThatComesBackWidensTheDriverUpToItsPrior() {
        return underEach(FAMILIES, LIFT.formatted("4"), filter -> {
            assertThat(rejections(filter, 60, 0)).isZero();
            double widest = 0;
            for (int second = 1; second <= 100; second++) {
                rejections(filter, 1, 3.0 * second);
                widest = Math.max(widest, filter.covariance(1, 1));
            }
            assertThat(widest).isBetween(0.9 * 16, 16 + 1e-9);
            assertThat(filter.state(1)).isCloseTo(3, within(0.05));
            assertThat(filter.rejectionStreak(0)).isZero();
            assertThat(filter.covariance(2, 2)).isCloseTo(0.09, within(1e-9));
        });
    }

    @TestFactory
    Stream<DynamicTest> onlyAClockCanMoveAllRangesAlike() {
        String receiver = """
                model Receiver
                state place : vector(2) = 0 sd 20
                state clock = 0 sd 20
                step {
                  next place = place   psd 0.1
                  next clock = clock   psd 0.1
                }
                sensor satellite {
                  input azimuth
                  range = clock - dot(place, [cos(azimuth), sin(azimuth)])   sd 2
                  gate 0.999 recover after 6
                }
                """;
        return underEach(FAMILIES, receiver, filter -> {
            for (int epoch = 0; epoch < 12; epoch++) {
                ok(filter.predict(1));
                for (double azimuth : new double[] {0.3, 1.9, 3.5, 5.2}) {
                    read(filter, azimuth, epoch < 6 ? 0 : -60_000);
                    assertThat(Math.hypot(filter.state(0), filter.state(1))).isLessThan(0.01);
                }
            }
            assertThat(filter.state(2)).isCloseTo(-60_000, within(0.01));
            assertThat(filter.recoveriesOf(0)).isOne();
        });
    }

    @TestFactory
    Stream<DynamicTest> aScaleFactorAndABiasTakeNoShareOfTheJump() {
        String model = """
                model Wheel
                state speed = 8 sd 6
                state scale = 1 sd 0.01
                state bias = 0 sd 0.05
                step {
                  next speed = speed   psd 1e-5
                  next scale = scale
                  next bias = bias
                }
                sensor wheel {
                  z = scale * speed + bias   sd 0.1
                  gate 0.999 recover after 4
                }
                """;
        return underEach(Recipes.inEachForm("ekf", "ckf"), model, filter -> {
            assertThat(rejections(filter, 30, 8)).isZero();
            assertThat(rejections(filter, 10, 19)).isEqualTo(4);
            assertThat(filter.state(0)).isCloseTo(19, within(0.05));
            assertThat(filter.state(1)).isCloseTo(1, within(2e-3));
            assertThat(filter.state(2)).isCloseTo(0, within(1e-3));
        });
    }

    /** The bearing turns by more than a radian, so the Jacobian from before the jump points the wrong way. */
    @TestFactory
    Stream<DynamicTest> aJumpThroughANonlinearSensorStaysWithinItsSpread() {
        String model = """
                model Target
                state x = 0 sd 2
                state y = 60 sd 2
                step {
                  next x = x   psd 1e-3
                  next y = y   psd 1e-3
                }
                sensor radar {
                  range = hypot(x, y)   sd 0.4
                  bearing : angle = atan2(y, x)   sd 0.01
                  gate 0.999 recover after 3
                }
                """;
        return underEach(List.of("cqkf + sqrt", "ekf + iterated"), model, filter -> {
            for (int second = 0; second < 25; second++) {
                ok(filter.predict(1));
                double bearing = second < 10 ? Math.PI / 2 : 0.5;
                if (read(filter, 60, bearing) == Status.OK) {
                    assertThat(filter.state(0))
                            .isCloseTo(60 * Math.cos(bearing), within(4 * Math.sqrt(filter.covariance(0, 0))));
                }
            }
            assertThat(filter.recoveriesOf(0)).isOne();
            assertThat(filter.covariance(0, 0)).isLessThan(0.1);
        });
    }

    @TestFactory
    Stream<DynamicTest> particlesFollowTheJumpToo() {
        return underEach(List.of("particle", "enkf"), LIFT.formatted("4"), filter -> {
            rejections(filter, 10, 0);
            rejections(filter, 30, 40);
            assertThat(filter.recoveriesOf(0)).isPositive();
            assertThat(filter.state(0)).isCloseTo(40, within(1.5));
            assertThat(filter.state(2)).isCloseTo(20, within(1.2));
        });
    }

    @Test
    void aSnapshotKeepsTheCountOfRecoveries() {
        Estimator filter = Filters.estimator(LIFT.formatted("4"), "ekf");
        rejections(filter, 5, 300);
        double[] snapshot = Estimates.snapshot(filter);
        filter.reset();
        assertThat(filter.recoveriesOf(0)).isZero();
        ok(filter.restore(snapshot, 0));
        assertThat(filter.recoveriesOf(0)).isOne();
    }

    /** Gives the same reading each second, and counts those that are not fused. */
    private static int rejections(Estimator filter, int seconds, double reading) {
        int rejected = 0;
        for (int second = 0; second < seconds; second++) {
            ok(filter.predict(1));
            rejected += read(filter, reading) == Status.OK ? 0 : 1;
        }
        return rejected;
    }
}
