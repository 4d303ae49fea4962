package sigmaforge.runtime.filter;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import sigmaforge.runtime.Status;

class SteppingTest {
    @Test
    void fixedStepsAreCountedFromThePrior() {
        Stepping stepping = Stepping.fixed(1);
        assertThat(stepping.count(0, 0.4)).isZero();
        assertThat(stepping.count(0.4, 0.4)).isOne();
        assertThat(stepping.count(0.8, 2.5)).isEqualTo(2);
        assertThat(stepping.start(0.8, 1, 1)).isEqualTo(2);
    }

    @Test
    void roundingAddsNoSubstep() {
        Stepping stepping = Stepping.substeps(0.1, 10);
        assertThat(stepping.count(0, 0.1 + 0.2)).isEqualTo(3);
        assertThat(stepping.count(0, 0.3001)).isEqualTo(4);
    }

    /** Intervals in twentieths of a second often end halfway between two fixed steps, where the last bit decides. */
    @Property(tries = 200, seed = "1")
    void aToolCanTellEveryStepThatTheFilterTook(
            @ForAll @IntRange(max = 2) int kind,
            @ForAll @Size(max = 30) List<@IntRange(min = 1, max = 9) Integer> gaps) {
        Layout layout = List.of(new Layout(), new Layout().period(0.1), new Layout().substeps(0.1, 10))
                .get(kind);
        Adder filter = new Adder(layout, 4);
        Stepping stepping = Stepping.of(filter);
        List<List<Double>> told = new ArrayList<>();
        for (int gap : gaps) {
            double from = filter.time();
            double interval = gap * 0.05;
            assertThat(filter.predict(interval)).isEqualTo(Status.OK);
            double count = stepping.count(from, interval, filter.time());
            double length = stepping.length(interval, count);
            for (int i = 0; i < count; i++) {
                told.add(List.of(stepping.start(from, length, i), length));
            }
        }
        assertThat(told).isEqualTo(filter.steps);
    }
}
