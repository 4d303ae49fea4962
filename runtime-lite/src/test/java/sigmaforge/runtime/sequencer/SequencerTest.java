package sigmaforge.runtime.sequencer;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import sigmaforge.runtime.Status;
import sigmaforge.runtime.filter.Adder;
import sigmaforge.runtime.filter.InputTiming;
import sigmaforge.runtime.filter.Layout;
import sigmaforge.runtime.filter.Stepping;

/** A sample of the {@link Adder} is its input and its reading. */
class SequencerTest implements Sequencer.Listener {
    private final List<String> calls = new ArrayList<>();
    private Adder filter = new Adder(new Layout(), 64);
    private Sequencer sequencer = sequencerOf(filter, this);

    private static Sequencer sequencerOf(Adder filter, Sequencer.Listener listener) {
        return new Sequencer(filter, Stepping.of(filter), new InputTiming(), new int[] {0}, listener);
    }

    @Override
    public void afterPrediction(double interval, Status status) {
        calls.add("predict " + interval + " " + status);
    }

    @Override
    public void afterUpdate(int sensor, double[] values, int offset, Status status) {
        calls.add("update " + values[offset] + " " + status);
    }

    private void sample(double seconds, double input, double reading) {
        long stamp = Math.round(seconds * 1e9);
        sequencer.accept(stamp, stamp, new double[] {input, reading});
    }

    @Test
    void anInputDrivesTheIntervalThatEndsAtItsStampAndThenHolds() {
        sample(1, 2, NaN);
        sample(1, NaN, 10);
        sample(4, NaN, 100);
        assertThat(calls).containsExactly("predict 1.0 OK", "update 10.0 OK", "predict 3.0 OK", "update 100.0 OK");
        assertThat(filter.state(0)).isEqualTo(2 * 4 + 110);
    }

    @Test
    void anOldSampleHasLateReadingsAndCannotReplaceANewerInput() {
        sample(2, 1, NaN);
        sample(1.5, 9, 10);
        assertThat(sequencer.wasLate()).isTrue();
        assertThat(sequencer.inputStatus(0)).isEqualTo(Status.TOO_LATE);
        assertThat(filter.steps).endsWith(List.of(0.0, 1.5), List.of(1.5, 0.5));
        sample(0.5, NaN, 100);
        assertThat(sequencer.readingStatus(0)).isEqualTo(Status.TOO_LATE);
        assertThat(filter.state(0)).isEqualTo(12);
        assertThat(sequencer.now()).isEqualTo(2_000_000_000);
    }

    @Test
    void theNextPredictionCoversTheIntervalOfARefusedOne() {
        sample(1, -1, NaN);
        assertThat(sequencer.predictionStatus()).isEqualTo(Status.UNDEFINED);
        sample(3, 1, NaN);
        assertThat(calls).containsExactly("predict 1.0 UNDEFINED", "predict 3.0 OK");
    }

    @Test
    void aGapPastTheCapOfAFlowIsBridgedUpToAHundredMillionSubsteps() {
        filter = new Adder(new Layout().substeps(0.5, 4), 4);
        sequencer = sequencerOf(filter, this);
        sample(5, 1, NaN);
        assertThat(sequencer.predictionStatus()).isEqualTo(Status.OK);
        sample(50_000_006, NaN, NaN);
        assertThat(calls)
                .containsExactly(
                        "predict 5.0 STEP_TOO_LONG",
                        "predict 2.0 OK",
                        "predict 2.0 OK",
                        "predict 1.0 OK",
                        "predict 5.0000001E7 STEP_TOO_LONG");
    }

    @Test
    void aGapOfFixedStepsIsBridgedInCallsOfBoundedLength() {
        filter = new Adder(new Layout().period(0.5), 4);
        sequencer = sequencerOf(filter, this);
        sample(600_000, 1, 10);
        assertThat(calls)
                .containsExactly(
                        "predict 600000.0 STEP_TOO_LONG",
                        "predict 499999.5 OK",
                        "predict 100000.5 OK",
                        "update 10.0 OK");
        assertThat(filter.state(0)).isEqualTo(600_010);
    }

    @Test
    void aStampOutOfReachHasNoReadingFusedAndFreezesNoInput() {
        filter = new Adder(new Layout().period(0.5), 4);
        sequencer = sequencerOf(filter, this);
        sample(4e9, 9, 10);
        assertThat(sequencer.readingStatus(0)).isEqualTo(Status.STEP_TOO_LONG);
        sample(2, 3, NaN);
        assertThat(filter.state(0)).isEqualTo(6);
    }

    @Test
    void aResetForgetsTheTimeAndTheStampsOfInputs() {
        sample(5, 1, NaN);
        sequencer.reset();
        sample(1, 3, NaN);
        assertThat(filter.state(0)).isEqualTo(3);
    }

    /** Stamps are eighths of a second and readings are whole, so every sum is exact. */
    @Property(tries = 100, seed = "1")
    void theOrderOfArrivalWithinTheLimitChangesNothing(@ForAll long seed) {
        Random random = new Random(seed);
        sequencer.reset();
        sample(0, 8, NaN);
        int latest = 0;
        int sum = 0;
        for (int i = 0; i < 20; i++) {
            int eighths = Math.max(0, latest + random.nextInt(-8, 9));
            int reading = random.nextInt(100);
            sample(eighths / 8.0, NaN, reading);
            latest = Math.max(latest, eighths);
            sum += reading;
        }
        assertThat(filter.state(0)).isEqualTo(latest + sum);
    }

    /** The filter refuses each step, since it would allocate to note one, so only the sequencer is measured. */
    @Test
    void samplesAllocateNothing() {
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        Sequencer quiet = sequencerOf(filter, new Sequencer.Listener() {});
        double[] sample = {-1, 1};
        quiet.accept(1, 1, sample);
        long before = threads.getCurrentThreadAllocatedBytes();
        for (int i = 0; i < 100_000; i++) {
            long stamp = i % 2 == 0 ? i : -i;
            quiet.accept(stamp, stamp, sample);
        }
        // The JIT may take a little, once. The smallest object in each call would come to 1.6 MB.
        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(32_768);
    }
}
