package sigmaforge.runtime.filter;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import sigmaforge.runtime.Status;

class SnapshotLayoutTest {
    private final Adder filter = new Adder(new Layout().period(0.5), 8);
    private final double[] snapshot = new double[filter.snapshotSize()];

    @Test
    void theLayoutPointsAtEachPartOfASnapshot() {
        filter.setInput(0, 3);
        filter.predict(1.1);
        filter.update(0, new double[] {10}, 0);
        filter.save(snapshot, 0);

        // Format, input, param, state, variance, five scalars, auxiliary state, NIS, innovation, count of OK.
        assertThat(Arrays.copyOf(snapshot, 16)).containsExactly(1, 3, 7, 13, 4, 1.1, 0, 2, 0.5, 0, 0, 2, 1, 0, 10, 1);
        SnapshotLayout layout = SnapshotLayout.of(filter);
        assertThat(new int[] {
                    layout.inputsStart(),
                    layout.paramsStart(),
                    layout.stateStart(),
                    layout.uncertaintyStart(),
                    layout.auxiliaryStart()
                })
                .containsExactly(1, 2, 3, 4, 10);
        // After 24 counts come the number of events and the first of them, a prediction from 0 by 1.1 s.
        assertThat(Arrays.copyOfRange(snapshot, 39, 43)).containsExactly(2, -1, 0, 1.1);
        assertThat(snapshot).hasSize(40 + 8 * (3 + 1 + 12));
    }

    @Test
    void countersFollowLateReadingsSnapshotsAndResets() {
        Counters counters = Counters.of(filter);
        assertThat(counters.size()).isEqualTo(2);
        assertThat(counters.name(1)).isEqualTo("readings");
        filter.predict(1);
        filter.update(0, new double[] {1}, 0);
        assertThat(filter.updateLate(0, 0.5, new double[] {1}, 0)).isEqualTo(Status.OK);
        assertThat(new long[] {counters.value(0), counters.value(1)}).containsExactly(2, 2);

        filter.save(snapshot, 0);
        filter.reset();
        assertThat(new long[] {counters.value(0), counters.value(1)}).containsExactly(0, 0);
        filter.restore(snapshot, 0);
        assertThat(new long[] {counters.value(0), counters.value(1)}).containsExactly(2, 2);
    }
}
