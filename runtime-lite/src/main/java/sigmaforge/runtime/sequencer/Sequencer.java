package sigmaforge.runtime.sequencer;

import java.util.Arrays;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.runtime.filter.InputTiming;
import sigmaforge.runtime.filter.Stepping;

/**
 * Turns stamped samples into {@code setInput}, {@code predict}, {@code update} and {@code updateLate}. For each sample
 * it sets the inputs, predicts up to the stamp, and fuses each sensor's reading in the order of declaration. The
 * readings of a sample that is older than the filter's time are late ones.
 *
 * <p>A sample is one array: the inputs, and then each sensor's inputs and channels, with NaN for no value. Stamps are
 * whole nanoseconds since the prior, so that intervals are exact however long the run. Where an input is averaged or
 * accumulated, samples come through a {@link SampleQueue}.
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

    /** In place of the end of a sample's interval, says that the inputs for its time never came. */
    public static final long NO_SAMPLE = Long.MIN_VALUE;

    /** In the same place, says that the stamp is known to be wrong, so that no gap is bridged to it. */
    public static final long WILD_STAMP = Long.MIN_VALUE + 1;

    private static final double NANOS_PER_SECOND = 1e9;

    private final Estimator filter;
    private final InputTiming timing;
    private final Timeline timeline;
    private final Backlog backlog;
    private final Listener listener;

    /** Where each sensor's reading starts in a sample, and last where the sample ends. */
    private final int[] readingStarts;

    private final int[] channelStarts;

    /** The stamp of each input's newest value. */
    private final long[] inputStamps;

    /** The sample's inputs that count, or NaN. */
    private final double[] inputs;

    private final Status[] inputStatuses;
    private final Status[] readingStatuses;
    private Status predictionStatus = Status.OK;
    private boolean late;
    /** The end of the newest interval for which averaged and accumulated inputs have been taken. */
    private long sampledUntil = Long.MIN_VALUE;

    /**
     * Takes a filter that is at its prior.
     *
     * @param stepping the model's, which says how long a gap one prediction covers
     * @param sensorInputs for each sensor, how many of a reading's values are inputs
     */
    public Sequencer(Estimator filter, Stepping stepping, InputTiming timing, int[] sensorInputs, Listener listener) {
        this.filter = filter;
        this.timing = timing;
        timeline = new Timeline(filter, stepping, timing, listener);
        backlog = new Backlog(timeline, timing, filter.inputSize());
        inputs = new double[filter.inputSize()];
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
        timeline.reset();
        backlog.clear();
        sampledUntil = Long.MIN_VALUE;
        Arrays.fill(inputStamps, Long.MIN_VALUE);
    }

    /**
     * Makes the calls for one sample. Values after the last sensor's are ignored.
     *
     * @param until the end of the interval that its averaged and accumulated inputs are for: its stamp, or later
     */
    public void accept(long stamp, long until, double[] sample) {
        late = stamp < now();
        if (until == NO_SAMPLE || until == WILD_STAMP) {
            Arrays.fill(inputStatuses, Status.OK);
            predictionStatus = until == NO_SAMPLE ? Status.NO_SAMPLE : Status.STEP_TOO_LONG;
        } else {
            predictionStatus = advance(stamp, until, sample);
        }
        for (int sensor = 0; sensor < readingStatuses.length; sensor++) {
            readingStatuses[sensor] = hasReading(sensor, sample) ? fuse(sensor, stamp, sample) : Status.NO_READING;
        }
    }

    private Status advance(long stamp, long until, double[] sample) {
        if (!late && backlog.reachesPast(stamp) && (!timing.hasSamples() || hasSampledInput(sample))) {
            // The stream goes on from before a stamp that the filter could not reach, so that stamp was wrong.
            sampledUntil = backlog.dropAfter(stamp);
            for (int input = 0; input < inputs.length; input++) {
                inputStamps[input] = Math.min(inputStamps[input], stamp);
            }
        }
        for (int input = 0; input < inputs.length; input++) {
            boolean isNew = !Double.isNaN(sample[input]) && (!timing.isSampled(input) || until > sampledUntil);
            inputStatuses[input] = isNew ? check(input, stamp, sample[input]) : Status.OK;
            inputs[input] = isNew && inputStatuses[input] == Status.OK ? sample[input] : Double.NaN;
        }
        sampledUntil = Math.max(sampledUntil, until);
        if (stamp > now()) {
            return backlog.advanceTo(stamp, until, inputs);
        }
        timeline.take(stamp, until, inputs);
        return Status.OK;
    }

    private boolean hasSampledInput(double[] sample) {
        for (int input = 0; input < inputs.length; input++) {
            if (timing.isSampled(input) && !Double.isNaN(sample[input])) {
                return true;
            }
        }
        return false;
    }

    /** An input drives the interval that ends at its stamp, and holds until a newer value comes or it goes stale. */
    private Status check(int input, long stamp, double value) {
        boolean expired = timing.goesStale(input) && now() > 0 && stamp < now() - timing.trustedNanos(input);
        if (stamp < inputStamps[input] || expired) {
            return Status.TOO_LATE;
        }
        inputStamps[input] = stamp;
        return Double.isInfinite(value) ? Status.NOT_FINITE : Status.OK;
    }

    private boolean hasReading(int sensor, double[] sample) {
        for (int i = channelStarts[sensor]; i < readingStarts[sensor + 1]; i++) {
            if (!Double.isNaN(sample[i])) {
                return true;
            }
        }
        return false;
    }

    /** A reading whose time the filter has not reached is not fused, and has the status of that refusal. */
    private Status fuse(int sensor, long stamp, double[] sample) {
        if (predictionStatus != Status.OK) {
            return predictionStatus;
        }
        int offset = readingStarts[sensor];
        Status status = late
                ? filter.updateLate(sensor, (now() - stamp) / NANOS_PER_SECOND, sample, offset)
                : filter.update(sensor, sample, offset);
        listener.afterUpdate(sensor, sample, offset, status);
        return status;
    }

    /** The filter's time, in nanoseconds since the prior. */
    public long now() {
        return timeline.now();
    }

    /** The end of the newest interval whose averaged and accumulated inputs have been taken. */
    public long sampledUntil() {
        return sampledUntil;
    }

    /** For how many nanoseconds in all the input has been stale. */
    public long staleNanos(int input) {
        return timeline.staleNanos(input);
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
