package sigmaforge.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;

/** Short ways to step a filter and to read it. */
public final class Estimates {
    private Estimates() {}

    public static double[] state(Estimator filter) {
        return IntStream.range(0, filter.stateSize()).mapToDouble(filter::state).toArray();
    }

    /** By rows. */
    public static double[] covariance(Estimator filter) {
        int size = filter.errorSize();
        return IntStream.range(0, size * size)
                .mapToDouble(i -> filter.covariance(i / size, i % size))
                .toArray();
    }

    /** The estimate and what drives it: all that a refused call must leave as it was. */
    public static double[] held(Estimator filter) {
        DoubleStream.Builder held = DoubleStream.builder().add(filter.time());
        DoubleStream.of(state(filter)).forEach(held);
        DoubleStream.of(covariance(filter)).forEach(held);
        IntStream.range(0, filter.inputSize()).mapToDouble(filter::input).forEach(held);
        IntStream.range(0, filter.paramSize()).mapToDouble(filter::param).forEach(held);
        if (filter.lag() > 0) {
            held.add(filter.laggedTime()).add(filter.laggedCovariance(0, 0));
            IntStream.range(0, filter.stateSize())
                    .mapToDouble(filter::laggedState)
                    .forEach(held);
        }
        return held.build().toArray();
    }

    /** What is {@linkplain #held held}, with the counts and each sensor's statistics. */
    public static double[] visible(Estimator filter) {
        DoubleStream.Builder visible = DoubleStream.builder().add(filter.riskSkips());
        DoubleStream.of(held(filter)).forEach(visible);
        for (int sensor = 0; sensor < filter.sensorCount(); sensor++) {
            visible.add(filter.nis(sensor)).add(filter.innovation(sensor, 0)).add(filter.rejectionStreak(sensor));
            for (Status outcome : Status.values()) {
                visible.add(filter.count(sensor, outcome));
            }
        }
        return visible.build().toArray();
    }

    public static double[] snapshot(Estimator filter) {
        double[] snapshot = new double[filter.snapshotSize()];
        ok(filter.save(snapshot, 0));
        return snapshot;
    }

    /** Gives a reading to the first sensor. */
    public static Status read(Estimator filter, double... values) {
        return filter.update(0, values, 0);
    }

    public static void ok(Status status) {
        assertThat(status).isEqualTo(Status.OK);
    }

    public static double[] values(double... values) {
        return values;
    }

    /** The first entries, each to 1e-10 of its size. */
    public static void assertClose(double[] actual, double... expected) {
        for (int i = 0; i < expected.length; i++) {
            assertThat(actual[i]).as("entry %d", i).isCloseTo(expected[i], within(1e-10 * Math.abs(expected[i])));
        }
    }

    /** To 1e-12. */
    public static void assertEstimate(Estimator filter, double[] state, double... covariance) {
        assertThat(state(filter)).as("state").containsExactly(state, within(1e-12));
        assertThat(covariance(filter)).as("covariance").containsExactly(covariance, within(1e-12));
    }
}
