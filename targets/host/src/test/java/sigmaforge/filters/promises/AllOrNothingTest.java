package sigmaforge.filters.promises;

import static org.assertj.core.api.Assertions.assertThat;
import static sigmaforge.testing.Estimates.snapshot;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.Supplier;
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

/** A call either succeeds or changes nothing, and the estimate is never NaN. */
class AllOrNothingTest {
    @TestFactory
    Stream<DynamicTest> aRefusedCallLeavesNoTrace() {
        return Filters.forEach(Gallery.all(), compiled -> {
            Estimator filter = compiled.newInstance();
            // The control is spared the refused calls, so any hidden trace of one makes the two differ later.
            Estimator control = compiled.newInstance();
            double[] saved = snapshot(filter);
            double[] savedByControl = snapshot(control);
            Set<Status> seen = EnumSet.noneOf(Status.class);
            for (double[] call : Drives.rough(compiled.generated().model())) {
                double[] before = Estimates.held(filter);
                Status status = Calls.make(call, filter, saved);
                double[] after = Estimates.held(filter);
                Supplier<String> where = () -> status + " for " + Arrays.toString(call);
                seen.add(status);
                if (status == Status.OK || status == Status.REJECTED) {
                    assertThat(Calls.make(call, control, savedByControl))
                            .as(where)
                            .isEqualTo(status);
                }
                assertThat(after).as(where).isEqualTo(status == Status.OK ? Estimates.held(control) : before);
                assertThat(Arrays.stream(after).allMatch(Double::isFinite))
                        .as(where)
                        .isTrue();
                assertThat(isCovariance(filter)).as(where).isTrue();
            }
            assertThat(seen)
                    .contains(Status.OK, Status.NOT_FINITE, Status.BAD_INDEX)
                    .hasSizeGreaterThan(4);
        });
    }

    private static boolean isCovariance(Estimator filter) {
        int size = filter.errorSize();
        return IntStream.range(0, size)
                .allMatch(i -> filter.covariance(i, i) >= 0
                        && IntStream.range(0, i).allMatch(j -> filter.covariance(i, j) == filter.covariance(j, i)));
    }
}
