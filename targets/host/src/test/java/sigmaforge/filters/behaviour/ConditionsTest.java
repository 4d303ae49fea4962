package sigmaforge.filters.behaviour;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static sigmaforge.testing.Estimates.ok;
import static sigmaforge.testing.Estimates.values;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.testing.Estimates;
import sigmaforge.testing.Filters;

/** A sensor's {@code when} line. */
class ConditionsTest {
    private static final List<String> FAMILIES = List.of(
            "kf",
            "ekf + sqrt + information",
            "ukf + augmented + risk(mu=0.002)",
            "sif(draws=10) + strong_tracking + student + fixed_lag(steps=3)",
            "ekf + iterated",
            "particle(count=50)",
            "enkf(members=12)");

    private static final String FIX = """
            model Fix
            param least = 3
            state x [m] = 0 sd 2
            step { next x = x   psd 0.5 }
            sensor gnss {
              input quality
              z [cm] = x   sd 100
              when quality >= least and read(z) != 9999 [cm]
              gate 0.99 recover after 2
              late up to 1 [s] history 20
            }
            """;

    private static final String WAITING = """
            model Waiting
            input moving
            state x = 0 sd 2
            step { next x = x   psd 0.5 }
            sensor anchor {
              z = x   sd 1
              when moving < 0.5
              late up to 2 [s] history 100
            }
            sensor follower {
              y = x   sd 0.7
              when started(anchor) and abs(x) < 0.6
              late up to 2 [s] history 100
            }
            """;

    @TestFactory
    Stream<DynamicTest> aSkippedReadingIsAsNone() {
        return Filters.forEach(Filters.compiled(FIX, FAMILIES), compiled -> {
            Estimator filter = compiled.newInstance();
            Estimator without = compiled.newInstance();
            for (int i = 0; i < 5; i++) {
                assertThat(Estimates.read(filter, 2, 50)).isEqualTo(Status.SKIPPED);
                ok(filter.predict(0.5));
                assertThat(Estimates.read(filter, 3, 9999)).isEqualTo(Status.SKIPPED);
                assertThat(filter.updateLate(0, 0.2, values(0, 50), 0)).isEqualTo(Status.SKIPPED);
                ok(Estimates.read(filter, 3, 10 * i));
                ok(without.predict(0.5));
                ok(Estimates.read(without, 3, 10 * i));
            }
            assertThat(Estimates.held(filter)).isEqualTo(Estimates.held(without));
            assertThat(filter.count(0, Status.SKIPPED)).isEqualTo(15);
            assertThat(filter.recoveriesOf(0)).isZero();
            ok(filter.setParam(0, 2));
            ok(Estimates.read(filter, 2, 50));
        });
    }

    @Test
    void aSkipNeitherEndsNorLengthensARunOfRejections() {
        Estimator filter = Filters.estimator(FIX, "kf");
        List<Status> statuses = Stream.of(3, 0, 0, 0, 3, 0, 3)
                .map(quality -> Estimates.read(filter, quality, 5000))
                .toList();
        assertThat(statuses.stream().filter(status -> status != Status.SKIPPED))
                .containsExactly(Status.REJECTED, Status.REJECTED, Status.OK);
        assertThat(filter.recoveriesOf(0)).isOne();
    }

    @Test
    void timeSpentSkippingIsNoPartOfALockOut() {
        Estimator filter = Filters.estimator(FIX.replace("after 2", "after 2.5 [s]"), "kf");
        assertThat(Estimates.read(filter, 3, 5000)).isEqualTo(Status.REJECTED);
        for (int i = 0; i < 6; i++) {
            ok(filter.predict(1));
            assertThat(Estimates.read(filter, 0, 0)).isEqualTo(Status.SKIPPED);
        }
        List<Status> statuses = new ArrayList<>();
        for (int i = 0; i < 3; i++) {
            ok(filter.predict(1));
            statuses.add(Estimates.read(filter, 3, 5000));
        }
        assertThat(statuses).containsExactly(Status.REJECTED, Status.REJECTED, Status.OK);
    }

    @Test
    void nothingIsTrueOfAnAbsentChannel() {
        Estimator filter = Filters.estimator("""
                model Pair
                state x sd 1
                sensor s {
                  a = x   sd 1
                  b = x   sd 1
                  let no_fix = read(a) == 0 and read(b) == 0
                  when not no_fix
                }
                """, "kf");
        assertThat(Estimates.read(filter, 0, 0)).isEqualTo(Status.SKIPPED);
        assertThat(Estimates.read(filter, Double.NaN, 0)).isEqualTo(Status.SKIPPED);
        ok(Estimates.read(filter, Double.NaN, 4));
        Estimates.assertEstimate(filter, values(2), 0.5);
    }

    @TestFactory
    Stream<DynamicTest> aStartLastsThroughASnapshotUntilAReset() {
        return Filters.forEach(Filters.compiled(WAITING, List.of("ckf + sqrt", "particle(count=500)")), compiled -> {
            Estimator filter = compiled.newInstance();
            assertThat(filter.update(1, values(0), 0)).isEqualTo(Status.SKIPPED);
            ok(filter.update(0, values(0), 0));
            Estimator restored = compiled.newInstance();
            ok(restored.restore(Estimates.snapshot(filter), 0));
            ok(restored.update(1, values(0), 0));
            restored.reset();
            assertThat(restored.update(1, values(0), 0)).isEqualTo(Status.SKIPPED);
        });
    }

    private record Sample(int tick, int sensor, double value, int arrival) {}

    /** The reference is the scalar Kalman filter, with the conditions tested in the order of time. */
    @Test
    void lateReadingsGiveWhatTheyWouldHaveInOrder() {
        Estimator filter = Filters.estimator(WAITING, "kf");
        for (int seed = 0; seed < 200; seed++) {
            Random random = new Random(seed);
            boolean[] moving = new boolean[46];
            List<Sample> samples = new ArrayList<>();
            double x = 0;
            double p = 4;
            boolean started = false;
            // A tick is 0.1 s. The filter predicts over two, so a reading at an odd one cuts a step.
            for (int tick = 1; tick < moving.length - 1; tick++) {
                moving[tick] = tick % 2 == 1 ? random.nextInt(4) == 0 : moving[tick - 1];
                p += 0.05;
                if (tick <= 30) {
                    Sample sample =
                            new Sample(tick, random.nextInt(2), random.nextGaussian(), tick + random.nextInt(12));
                    samples.add(sample);
                    if (sample.sensor() == 0 ? !moving[tick] : started && Math.abs(x) < 0.6) {
                        double gain = p / (p + (sample.sensor() == 0 ? 1 : 0.49));
                        x += gain * (sample.value() - x);
                        p *= 1 - gain;
                        started |= sample.sensor() == 0;
                    }
                }
            }
            samples.sort(Comparator.comparingInt(Sample::arrival));
            filter.reset();
            for (int now = 2; now < moving.length; now += 2) {
                ok(filter.setInput(0, moving[now] ? 1 : 0));
                ok(filter.predict(0.2));
                while (!samples.isEmpty() && samples.get(0).arrival() <= now) {
                    Sample sample = samples.remove(0);
                    assertThat(filter.updateLate(
                                    sample.sensor(), 0.1 * (now - sample.tick()), values(sample.value()), 0))
                            .isIn(Status.OK, Status.SKIPPED);
                }
                ok(filter.restore(Estimates.snapshot(filter), 0));
            }
            assertThat(values(filter.state(0), filter.covariance(0, 0)))
                    .as("seed %d", seed)
                    .containsExactly(values(x, p), within(1e-10));
        }
    }

    @Test
    void anInverseFilterCannotTestItsObserversEstimate() {
        String text = "model W\nstate x sd 1\nsensor seen { z = x sd 1\nwhen x > 0 }\nsensor action { a = x sd 1 }";
        assertThatThrownBy(() -> Filters.generated(text, "ukf + inverse"))
                .hasMessageContaining("cannot test the estimate");
    }
}
