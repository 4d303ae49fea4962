package sigmaforge.filters.behaviour;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static sigmaforge.testing.Estimates.covariance;
import static sigmaforge.testing.Estimates.ok;
import static sigmaforge.testing.Estimates.state;
import static sigmaforge.testing.Estimates.values;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.testing.Filters;
import sigmaforge.testing.gallery.Gallery;
import sigmaforge.testing.textbook.TextbookFilter;

/** A filter that gets readings late must end where one that gets them in order does. */
class LateReadingsTest {
    private static final int TICKS = 40;

    /** A power of two, so that times and ages are exact. */
    private static final double TICK = 1.0 / 16;

    private record Reading(double taken, int arrives, double[] values) {}

    @TestFactory
    Stream<DynamicTest> withChangingInputsAndAnotherSensor() {
        return Filters.forEach(Gallery.of("rover"), compiled -> compare(compiled, TICK, 0));
    }

    @TestFactory
    Stream<DynamicTest> fromTheMiddleOfAStep() {
        return Filters.forEach(Gallery.of("rover"), compiled -> compare(compiled, TICK, 0.25));
    }

    @TestFactory
    Stream<DynamicTest> withAFixedStep() {
        return Filters.forEach(Gallery.of("tracker"), compiled -> compare(compiled, 0.05, 0));
    }

    @TestFactory
    Stream<DynamicTest> anAgeThatCannotBeServedIsRefused() {
        return Filters.forEach(Gallery.of("tracker"), compiled -> {
            Estimator filter = compiled.newInstance();
            double[] fix = values(1, -1);
            ok(filter.predict(0.1));
            assertThat(filter.updateLate(0, 0.2, fix, 0))
                    .as("from before the prior")
                    .isEqualTo(Status.TOO_LATE);
            ok(filter.predict(0.9));
            double[] before = state(filter);
            assertThat(filter.updateLate(0, 0.51, fix, 0)).isEqualTo(Status.TOO_LATE);
            assertThat(filter.updateLate(1, 0.1, values(1, 0, 0), 0)).isEqualTo(Status.TOO_LATE);
            assertThat(filter.updateLate(0, -0.1, fix, 0)).isEqualTo(Status.NEGATIVE_STEP);
            assertThat(filter.updateLate(0, Double.NaN, fix, 0)).isEqualTo(Status.NOT_FINITE);
            assertThat(filter.updateLate(0, 0.1, values(100, 100), 0)).isEqualTo(Status.REJECTED);
            assertThat(state(filter)).isEqualTo(before);
            ok(filter.updateLate(0, 0.5, fix, 0));
            ok(filter.updateLate(1, 0, values(1, 0.7, 0.5), 0));
        });
    }

    /** The first sensor's readings are taken {@code early} ticks before every other tick, and overtake one another. */
    private static void compare(CompiledFilter compiled, double tick, double early) {
        Random random = new Random(3);
        TextbookFilter guide = new TextbookFilter(compiled.generated().model(), "ekf");
        Estimator inOrder = compiled.newInstance();
        Estimator delayed = compiled.newInstance();
        double input = inOrder.input(0);
        List<Reading> pending = new ArrayList<>();
        for (int k = 1; k <= TICKS; k++) {
            double value = input * random.nextDouble(0.5, 1.5);
            guide.setInput(0, value);
            guide.predict(tick);
            ok(inOrder.setInput(0, value));
            ok(delayed.setInput(0, value));
            ok(delayed.predict(tick));
            if (k % 2 == 0) {
                ok(inOrder.predict((1 - early) * tick));
                double[] values = reading(compiled, guide, 0, random);
                ok(inOrder.update(0, values, 0));
                ok(inOrder.predict(early * tick));
                pending.add(new Reading((k - early) * tick, Math.min(TICKS, k + random.nextInt(7)), values));
            } else {
                ok(inOrder.predict(tick));
                double[] values = reading(compiled, guide, 1, random);
                ok(inOrder.update(1, values, 0));
                ok(delayed.update(1, values, 0));
            }
            for (Reading reading : pending) {
                if (reading.arrives == k) {
                    ok(delayed.updateLate(0, k * tick - reading.taken, reading.values, 0));
                }
            }
        }
        assertThat(state(delayed)).containsExactly(state(inOrder), within(1e-10));
        assertThat(covariance(delayed)).containsExactly(covariance(inOrder), within(1e-10));
        assertThat(delayed.time()).isCloseTo(inOrder.time(), within(1e-12));
        for (int sensor = 0; sensor < 2; sensor++) {
            assertThat(delayed.count(sensor, Status.OK)).isEqualTo(TICKS / 2);
        }
    }

    private static double[] reading(CompiledFilter compiled, TextbookFilter guide, int sensor, Random random) {
        int inputs = compiled.generated().model().sensors().get(sensor).inputs().size();
        double[] values = guide.plausibleReading(sensor, random.doubles(inputs).toArray(), 0.3, random);
        guide.update(sensor, values);
        return values;
    }
}
