package sigmaforge.runtime.sequencer;

import java.util.Arrays;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.runtime.filter.Stepping;

/**
 * Turns stamped samples into {@code setInput}, {@code predict}, {@code update} and {@code updateLate}. For each sample
 * it sets the inputs, predicts up to the stamp, and fuses each sensor's reading in the order of declaration. The
 * readings of a sample that is older than the filter's time are late ones.
 *
 * <p>A sample is one array: the inputs, and then each sensor's inputs and channels, with NaN for no value. Stamps are
 * whole nanoseconds since the prior, so that intervals are exact however long the run.
 *
 * <p>Only the constructor allocates. A sequencer is for one thread at a time.
 */
public final class Sequencer {
    /** Sees each prediction and update as it is made, for a tool that must follow the filter step by step. */
    public interface Listener {
        default void beforePrediction() {}

        /** The filter has been asked to advance by so many seconds. */
        default void afterPrediction(double interval, Status status) {}

        /** The filter has been given the sensor's inputs and channels, which are in the array from the offset. */
        default void afterUpdate(int sensor, double[] values, int offset, Status status) {}
    }

    private static final double NANOS_PER_SECOND = 1e9;

    private final Estimator filter;
    private final Stepping stepping;
    private final Listener listener;

    /** Where each sensor's reading starts in a sample, and last where the sample ends. */
    private final int[] readingStarts;

    private final int[] channelStarts;

    /** The stamp of each input's newest value. */
    private final long[] inputStamps;

    private final Status[] inputStatuses;
    private final Status[] readingStatuses;
    private Status predictionStatus = Status.OK;
    private boolean late;
    private long now;

    /**
     * Takes a filter that is at its prior.
     *
     * @param stepping the model's, which says how long a gap one prediction covers
     * @param sensorInputs for each sensor, how many of a reading's values are inputs
     */
    public Sequencer(Estimator filter, Stepping stepping, int[] sensorInputs, Listener listener) {
        this.filter = filter;
        this.stepping = stepping;
        this.listener = listener;
        int sensors = filter.sensorCount();
        readingStarts = new int[sensors + 1];
        channelStarts = new int[sensors];
        readingStarts[0] = filter.inputSize();
        for (int sensor = 0; sensor < sensors; sensor++) {
            channelStarts[sensor] = readingStarts[sensor] + sensorInputs[sensor];
            readingStarts[sensor + 1] = readingStarts[sensor] + filter.readingSize(sensor);
        }
        inputStamps = new long[filter.inputSize()];
        inputStatuses = new Status[filter.inputSize()];
        readingStatuses = new Status[sensors];
        Arrays.fill(inputStamps, Long.MIN_VALUE);
        Arrays.fill(inputStatuses, Status.OK);
        Arrays.fill(readingStatuses, Status.NO_READING);
    }

    /** Returns the filter to its prior, and the time to 0. */
    public void reset() {
        filter.reset();
        now = 0;
        Arrays.fill(inputStamps, Long.MIN_VALUE);
    }

    /** Makes the calls for one sample. Values after the last sensor's are ignored. */
    public void accept(long stamp, double[] sample) {
        for (int input = 0; input < inputStatuses.length; input++) {
            inputStatuses[input] = setInput(input, stamp, sample[input]);
        }
        late = stamp < now;
        predictionStatus = stamp > now ? advanceTo(stamp) : Status.OK;
        for (int sensor = 0; sensor < readingStatuses.length; sensor++) {
            readingStatuses[sensor] = hasReading(sensor, sample) ? fuse(sensor, stamp, sample) : Status.NO_READING;
        }
    }

    /** An input drives the interval that ends at its stamp, and holds until a newer value comes. */
    private Status setInput(int input, long stamp, double value) {
        if (Double.isNaN(value)) {
            return Status.OK;
        }
        if (stamp < inputStamps[input]) {
            return Status.TOO_LATE;
        }
        inputStamps[input] = stamp;
        return filter.setInput(input, value);
    }

    private Status advanceTo(long stamp) {
        Status status = predict(stamp - now);
        return status == Status.STEP_TOO_LONG ? bridge(stamp) : status;
    }

    /** Covers a gap that is past a flow's own cap in several predictions, of at most MAX_STEPS substeps in all. */
    private Status bridge(long stamp) {
        long longest = (long) (stepping.substep() * stepping.maxSubsteps() * NANOS_PER_SECOND);
        long gap = stamp - now;
        if (longest == 0 || gap <= longest || gap / NANOS_PER_SECOND > stepping.substep() * Stepping.MAX_STEPS) {
            return Status.STEP_TOO_LONG;
        }
        Status status = Status.OK;
        while (status == Status.OK && now < stamp) {
            status = predict(Math.min(longest, stamp - now));
        }
        return status;
    }

    /** A refused prediction leaves the time as it was, so the next one covers this interval too. */
    private Status predict(long nanos) {
        double interval = nanos / NANOS_PER_SECOND;
        listener.beforePrediction();
        Status status = filter.predict(interval);
        if (status == Status.OK) {
            now += nanos;
        }
        listener.afterPrediction(interval, status);
        return status;
    }

    private boolean hasReading(int sensor, double[] sample) {
        for (int i = channelStarts[sensor]; i < readingStarts[sensor + 1]; i++) {
            if (!Double.isNaN(sample[i])) {
                return true;
            }
        }
        return false;
    }

    /** After a refused prediction, a reading is fused at the filter's time, which is then before its stamp. */
    private Status fuse(int sensor, long stamp, double[] sample) {
        int offset = readingStarts[sensor];
        Status status = late
                ? filter.updateLate(sensor, (now - stamp) / NANOS_PER_SECOND, sample, offset)
                : filter.update(sensor, sample, offset);
        listener.afterUpdate(sensor, sample, offset, status);
        return status;
    }

    /** The filter's time, in nanoseconds since the prior. */
    public long now() {
        return now;
    }

    /** Whether the last sample was older than the filter's time. */
    public boolean wasLate() {
        return late;
    }

    /** What became of the last sample's value for this input: OK if it had none, TOO_LATE if a newer one holds. */
    public Status inputStatus(int input) {
        return inputStatuses[input];
    }

    /** The outcome of the last sample's prediction; OK if it needed none. */
    public Status predictionStatus() {
        return predictionStatus;
    }

    /** The outcome of the last sample's reading; {@link Status#NO_READING} if it had none. */
    public Status readingStatus(int sensor) {
        return readingStatuses[sensor];
    }
}
