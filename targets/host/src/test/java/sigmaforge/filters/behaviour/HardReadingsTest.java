package sigmaforge.filters.behaviour;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static sigmaforge.testing.Estimates.assertEstimate;
import static sigmaforge.testing.Estimates.ok;
import static sigmaforge.testing.Estimates.read;
import static sigmaforge.testing.Estimates.snapshot;
import static sigmaforge.testing.Estimates.values;
import static sigmaforge.testing.Filters.underEach;
import static sigmaforge.testing.Recipes.KALMAN;
import static sigmaforge.testing.Recipes.NONLINEAR;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.testing.Recipes;

/** Readings and times that have broken other filter libraries. */
class HardReadingsTest {
    private static final String WALK = """
            model Walk
            state x = 0 var 1
            step {
              next x = x   psd 1
            }
            sensor meter {
              z = x   var 1
              %s
            }
            """;

    private static final String LOCKED = """
            model Locked
            state x = 0 var 0.01
            sensor meter {
              z = x   var 1
              gate 0.9973002039367398 %s
            }
            """;

    @TestFactory
    Stream<DynamicTest> lateReadingWithAHistory() {
        return underEach(KALMAN, WALK.formatted("late up to 2 [s]"), filter -> {
            ok(secondReadingLast(filter));
            assertEstimate(filter, values(17.0 / 7), 13.0 / 21);
            assertThat(filter.time()).isEqualTo(3);
        });
    }

    @TestFactory
    Stream<DynamicTest> lateReadingWithoutAHistoryAndStepsThatGoNowhere() {
        return underEach(KALMAN, WALK.formatted(""), filter -> {
            assertThat(secondReadingLast(filter)).isEqualTo(Status.TOO_LATE);
            assertThat(filter.count(0, Status.TOO_LATE)).isOne();
            assertEstimate(filter, values(26.0 / 11), 8.0 / 11);
            double[] before = snapshot(filter);
            ok(filter.predict(0));
            assertThat(filter.predict(-0.1)).isEqualTo(Status.NEGATIVE_STEP);
            assertThat(snapshot(filter)).isEqualTo(before);
        });
    }

    @TestFactory
    Stream<DynamicTest> partialReading() {
        String model = "model Two\nstate x : vector(2) = 0 var 1\nsensor both {\n a = x[0] var 1\n b = x[1] var 1\n}\n";
        return underEach(KALMAN, model, filter -> {
            assertThat(read(filter, Double.NaN, Double.NaN)).isEqualTo(Status.NO_READING);
            ok(read(filter, 2, Double.NaN));
            assertEstimate(filter, values(1, 0), 0.5, 0, 0, 1);
            assertThat(filter.nis(0)).isCloseTo(2, within(1e-12));
            assertThat(filter.innovation(0, 1)).isZero();
        });
    }

    @TestFactory
    Stream<DynamicTest> anAbsentChannelMayBeUndefined() {
        String model = "model Two\nstate x = -5 var 1\nsensor both {\n a = x var 1\n b = sqrt(x) var 1\n}\n";
        return underEach(NONLINEAR, model, filter -> {
            assertThat(read(filter, -3, 1)).isEqualTo(Status.UNDEFINED);
            ok(read(filter, -3, Double.NaN));
            assertEstimate(filter, values(-4), 0.5);
        });
    }

    @TestFactory
    Stream<DynamicTest> nonFiniteValue() {
        String model = """
                model Guarded
                param spread = 1
                input push
                state x = 0 var 1
                step {
                  next x = x + push * dt   sd spread
                }
                sensor meter {
                  input offset
                  z = x + offset   sd spread
                }
                """;
        return underEach(KALMAN, model, filter -> {
            assertThat(List.of(
                            read(filter, 0, Double.POSITIVE_INFINITY),
                            read(filter, Double.NaN, 2),
                            filter.setInput(0, Double.NaN),
                            filter.setParam(0, Double.NaN),
                            filter.predict(Double.NaN),
                            filter.predict(Double.POSITIVE_INFINITY)))
                    .containsOnly(Status.NOT_FINITE);
            ok(filter.setParam(0, -1));
            assertThat(List.of(read(filter, 0, 2), filter.predict(1))).containsOnly(Status.NEGATIVE_SPREAD);
            assertEstimate(filter, values(0), 1);
            assertThat(filter.time()).isZero();
            assertThat(filter.count(0, Status.NOT_FINITE)).isEqualTo(2);
            ok(filter.setParam(0, 1));
            ok(read(filter, 0, 2));
            assertEstimate(filter, values(1), 0.5);
        });
    }

    @TestFactory
    Stream<DynamicTest> noDerivative() {
        String model = """
                model Origin
                state x = 0 var 1
                state y = 0 var 1
                sensor radar {
                  range = hypot(x, y)   sd 1
                  bearing : angle = atan2(y, x)   sd 0.1
                }
                """;
        return underEach(Recipes.inEachForm("ekf"), model, filter -> {
            assertThat(read(filter, 1, 0.5)).isEqualTo(Status.UNDEFINED);
            assertEstimate(filter, values(0, 0), 1, 0, 0, 1);
        });
    }

    @TestFactory
    Stream<DynamicTest> gateLockOutIsVisible() {
        return underEach(KALMAN, LOCKED.formatted(""), filter -> {
            for (int i = 1; i <= 100; i++) {
                assertThat(read(filter, 10)).isEqualTo(Status.REJECTED);
                assertThat(filter.rejectionStreak(0)).isEqualTo(i);
            }
            assertEstimate(filter, values(0), 0.01);
            assertThat(filter.nis(0)).isCloseTo(100 / 1.01, within(1e-10));
            assertThat(read(filter, 3.001 * Math.sqrt(1.01))).isEqualTo(Status.REJECTED);
            ok(read(filter, 2.999 * Math.sqrt(1.01)));
            assertThat(filter.rejectionStreak(0)).isZero();
            assertThat(filter.count(0, Status.REJECTED)).isEqualTo(101);
            assertThat(filter.count(0, Status.OK)).isOne();
        });
    }

    @TestFactory
    Stream<DynamicTest> gateLockOutEndsWithRecovery() {
        return underEach(KALMAN, LOCKED.formatted("recover after 20"), filter -> {
            for (int i = 0; i < 20; i++) {
                assertThat(read(filter, 10)).isEqualTo(Status.REJECTED);
            }
            ok(read(filter, 10));
            assertThat(filter.rejectionStreak(0)).isZero();
            assertThat(filter.covariance(0, 0)).isGreaterThan(0.01);
            for (int i = 21; i < 100; i++) {
                ok(read(filter, 10));
            }
            assertThat(filter.state(0)).isCloseTo(10, within(0.05));
        });
    }

    /** The 0.99 quantiles of χ² are 6.63 for one channel and 9.21 for two, and each reading here has NIS 8. */
    @TestFactory
    Stream<DynamicTest> aGateCountsOnlyTheChannelsPresent() {
        String model =
                "model Two\nstate x : vector(2) = 0 var 1\nsensor both {\n z : vector(2) = x var 1\n gate 0.99\n}\n";
        return underEach(List.of("kf", "ckf + sqrt"), model, filter -> {
            assertThat(read(filter, 4, Double.NaN)).isEqualTo(Status.REJECTED);
            ok(read(filter, 4, 0));
        });
    }

    private static Status secondReadingLast(Estimator filter) {
        ok(filter.predict(1));
        ok(read(filter, 1));
        ok(filter.predict(2));
        ok(read(filter, 3));
        return filter.updateLate(0, 1, values(2), 0);
    }
}
