package sigmaforge.filters.behaviour;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static sigmaforge.testing.Estimates.assertEstimate;
import static sigmaforge.testing.Estimates.ok;
import static sigmaforge.testing.Estimates.read;
import static sigmaforge.testing.Estimates.snapshot;
import static sigmaforge.testing.Estimates.values;
import static sigmaforge.testing.Filters.underEach;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.testing.Estimates;
import sigmaforge.testing.Filters;
import sigmaforge.testing.gallery.Calls;
import sigmaforge.testing.gallery.Drives;
import sigmaforge.testing.gallery.Gallery;

/** Params, the state, the covariance and snapshots, as a caller sets them. */
class SettingTest {
    @TestFactory
    Stream<DynamicTest> paramsKeepTheirBoundsAndUnitsAndOutliveAReset() {
        return Filters.forEach(Gallery.of("rover"), compiled -> {
            Estimator filter = compiled.newInstance();
            assertThat(List.of(filter.setParam(0, 0.099), filter.setParam(0, 100.1)))
                    .containsOnly(Status.OUT_OF_RANGE);
            assertThat(List.of(filter.setParam(-1, 1), filter.setParam(2, 1), filter.setInput(2, 1)))
                    .containsOnly(Status.BAD_INDEX);
            assertThat(filter.param(0)).isCloseTo(5, within(1e-14));
            ok(filter.setParam(0, 0.1));
            ok(filter.setParam(0, 100));
            ok(filter.setParam(1, 7));
            ok(filter.setInput(0, 9));
            assertThat(filter.input(0)).isCloseTo(9, within(1e-14));
            ok(filter.predict(1));
            filter.reset();
            assertThat(values(filter.param(0), filter.input(0), filter.time()))
                    .containsExactly(values(100, 4, 0), within(1e-13));
            assertEstimate(filter, values(7, -2, 170), 0.09, 0, 0, 0, 1, 0, 0, 0, 36);
        });
    }

    @TestFactory
    Stream<DynamicTest> aStateAndCovarianceAreTakenInTheDeclaredUnits() {
        return Filters.forEach(Gallery.of("rover"), compiled -> {
            Estimator filter = compiled.newInstance();
            ok(filter.setState(values(Double.NaN, 1, 2, 190), 1));
            ok(filter.setCovariance(values(Double.NaN, 4, 2, 0, 2, 1, 0, 0, 0, 9), 1));
            assertEstimate(filter, values(1, 2, -170), 4, 2, 0, 2, 1, 0, 0, 0, 9);
            ok(filter.update(1, values(Math.toRadians(-160)), 0));
            double gain = 9 / (9 + Math.pow(Math.toDegrees(0.1), 2));
            assertEstimate(filter, values(1, 2, -170 + 10 * gain), 4, 2, 0, 2, 1, 0, 0, 0, 9 * (1 - gain));
        });
    }

    @TestFactory
    Stream<DynamicTest> whatIsNoStateOrNoCovarianceIsRefused() {
        return Filters.forEach(Gallery.of("reactor"), compiled -> {
            Estimator filter = compiled.newInstance();
            assertThat(List.of(
                            filter.setState(values(1, Double.NaN), 0),
                            filter.setCovariance(values(1, Double.NaN, 0, 1), 0)))
                    .containsOnly(Status.NOT_FINITE);
            assertThat(List.of(
                            filter.setState(values(1, 2), 1),
                            filter.setState(values(1, 2), -1),
                            filter.setCovariance(values(1, 0, 0), 0),
                            filter.update(0, values(1, 2), Integer.MAX_VALUE),
                            filter.update(1, values(1, 2), 0)))
                    .containsOnly(Status.BAD_INDEX);
            for (double[] matrix :
                    List.of(values(1, 0, 0, -1), values(1, 2, 2, 1), values(0, 1, 1, 0), values(0, 1e-3, 1e-3, 1))) {
                assertThat(filter.setCovariance(matrix, 0))
                        .as(Arrays.toString(matrix))
                        .isIn(Status.NEGATIVE_SPREAD, Status.NOT_POSITIVE_DEFINITE);
            }
            assertEstimate(filter, values(1.2, 0.5), 0.04, 0, 0, 0.09);
        });
    }

    /** Here, unlike in the prior, the covariance has entries between states that the model never couples. */
    @TestFactory
    Stream<DynamicTest> aCovarianceMayCoupleAnyStates() {
        String model = "model Apart\nstate a = 0 var 1\nstate b = 0 var 1\nsensor meter {\n z = a var 1\n}\n";
        return underEach(List.of("kf", "ckf + sqrt"), model, filter -> {
            ok(filter.setCovariance(values(4, 2, 2, 3), 0));
            ok(filter.predict(1));
            ok(read(filter, 5));
            assertEstimate(filter, values(4, 2), 0.8, 0.4, 0.4, 2.2);
        });
    }

    @TestFactory
    Stream<DynamicTest> aRestoredFilterGoesOnBitForBit() {
        return Filters.forEach(Gallery.all(), compiled -> {
            List<double[]> calls = Drives.rough(compiled.generated().model());
            Estimator original = compiled.newInstance();
            Estimator copy = compiled.newInstance();
            double[] saved = snapshot(original);
            double[] savedByCopy = saved.clone();
            for (int i = 0; i < calls.size(); i++) {
                if (i % 7 == 0) {
                    copy = compiled.newInstance();
                    ok(copy.restore(snapshot(original), 0));
                }
                assertThat(Calls.make(calls.get(i), copy, savedByCopy))
                        .isEqualTo(Calls.make(calls.get(i), original, saved));
                assertThat(Estimates.visible(copy)).as("after call %d", i).isEqualTo(Estimates.visible(original));
            }
        });
    }

    @TestFactory
    Stream<DynamicTest> aResetFilterIsANewOne() {
        return Filters.forEach(Gallery.all(), compiled -> {
            Estimator used = compiled.newInstance();
            Estimator fresh = compiled.newInstance();
            double[] saved = snapshot(used);
            Drives.rough(compiled.generated().model()).forEach(call -> Calls.make(call, used, saved));
            IntStream.range(0, used.paramSize()).forEach(i -> ok(used.setParam(i, fresh.param(i))));
            used.reset();
            for (double[] call : Drives.ordinary(compiled.generated().model())) {
                assertThat(Calls.make(call, used, saved)).isEqualTo(Calls.make(call, fresh, saved));
                assertThat(Estimates.visible(used)).isEqualTo(Estimates.visible(fresh));
            }
        });
    }

    @TestFactory
    Stream<DynamicTest> aSnapshotThatIsShortOrHoldsNoEstimateIsRefused() {
        return Filters.forEach(Gallery.of("rover"), compiled -> {
            Estimator filter = compiled.newInstance();
            ok(filter.predict(0.1));
            double[] before = snapshot(filter);
            assertThat(List.of(filter.save(new double[before.length], 1), filter.restore(before, 1)))
                    .containsOnly(Status.BAD_INDEX);
            assertThat(filter.restore(
                            Arrays.stream(before).map(value -> Double.NaN).toArray(), 0))
                    .isNotEqualTo(Status.OK);
            assertThat(snapshot(filter)).isEqualTo(before);
        });
    }
}
