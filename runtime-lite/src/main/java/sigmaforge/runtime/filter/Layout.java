package sigmaforge.runtime.filter;

import java.util.Arrays;

/** A model's sizes, units and limits, as a generated constructor describes them. It is dropped after construction. */
public final class Layout {
    double[] stateUnits = {};
    double[] errorUnits = {};
    double[] inputs = {};
    double[] params = {};
    double[] paramMin = {};
    double[] paramMax = {};
    int[] sensorInputs = {};
    int[] channels = {};
    int[] innovations = {};
    int[] recoverAfter = {};
    double[] recoverAfterSeconds = {};
    double[] lateLimits = {};
    boolean[] conditionFollowsEstimate = {};
    int startFlags;
    String[] counterNames = {};
    int[] counterIndices = {};
    Stepping stepping = Stepping.WHOLE_INTERVAL;
    InputTiming timing = new InputTiming();
    int history;
    int auxiliary;
    int lag;
    int lagStart;

    /** A layout with nothing in it yet. */
    public Layout() {}

    /** The size in SI of each state's unit, and of each error's. */
    public Layout units(double[] states, double[] errors) {
        stateUnits = states;
        errorUnits = errors;
        return this;
    }

    public Layout inputs(double[] initial) {
        inputs = initial;
        return this;
    }

    public Layout timing(InputTiming ofInputs) {
        timing = ofInputs;
        return this;
    }

    public Layout params(double[] initial, double[] min, double[] max) {
        params = initial;
        paramMin = min;
        paramMax = max;
        return this;
    }

    /** Gives the step a fixed length. */
    public Layout period(double seconds) {
        stepping = Stepping.fixed(seconds);
        return this;
    }

    /** Cuts each interval into equal steps of at most this length, and refuses one that needs more than so many. */
    public Layout substeps(double seconds, int max) {
        stepping = Stepping.substeps(seconds, max);
        return this;
    }

    /** Adds a sensor, with the number of components in its inputs, its channels and its innovation. */
    public Layout sensor(int inputSize, int channelSize, int innovationSize) {
        sensorInputs = append(sensorInputs, inputSize);
        channels = append(channels, channelSize);
        innovations = append(innovations, innovationSize);
        recoverAfter = append(recoverAfter, -1);
        recoverAfterSeconds = Arrays.copyOf(recoverAfterSeconds, channels.length);
        lateLimits = Arrays.copyOf(lateLimits, channels.length);
        conditionFollowsEstimate = Arrays.copyOf(conditionFollowsEstimate, channels.length);
        return this;
    }

    /** Lets the last sensor recover after this many rejections in a row. */
    public Layout recoverAfter(int rejections) {
        recoverAfter[recoverAfter.length - 1] = rejections;
        return this;
    }

    /** Lets the last sensor recover once its rejections in a row have lasted this long. */
    public Layout recoverAfterSeconds(double seconds) {
        recoverAfterSeconds[recoverAfterSeconds.length - 1] = seconds;
        return this;
    }

    /** Lets the last sensor's readings be this late. */
    public Layout lateUpTo(double seconds) {
        lateLimits[lateLimits.length - 1] = seconds;
        return this;
    }

    /** Says that the last sensor's condition depends on what has been fused, so that a rewind must test it again. */
    public Layout conditionFollowsEstimate() {
        conditionFollowsEstimate[conditionFollowsEstimate.length - 1] = true;
        return this;
    }

    /** Remembers of each sensor so far whether it has started. */
    public Layout tracksStarts() {
        startFlags = channels.length;
        return this;
    }

    /** How many predictions and readings are remembered, so that a late reading can rewind them. */
    public Layout history(int events) {
        history = events;
        return this;
    }

    /** The size of the auxiliary state. */
    public Layout auxiliary(int size) {
        auxiliary = size;
        return this;
    }

    /** Adds a counter, which generated routines keep at this index of the auxiliary state. */
    public Layout counter(String name, int index) {
        counterIndices = append(counterIndices, index);
        counterNames = Arrays.copyOf(counterNames, counterIndices.length);
        counterNames[counterNames.length - 1] = name;
        return this;
    }

    /** Smooths so many predictions back. The backward transitions start at this index of the auxiliary state. */
    public Layout lag(int steps, int start) {
        lag = steps;
        lagStart = start;
        return this;
    }

    /** The bytes that the arrays of a filter with this layout take, apart from those that generated code adds. */
    public long bytes() {
        SnapshotLayout snapshot = new SnapshotLayout(this);
        long perSensor = channels.length * (SnapshotLayout.COUNTS_PER_SENSOR + 7L) + 3L * innovationSize();
        long settings = stateUnits.length + errorUnits.length + inputs.length + 3L * params.length;
        long events =
                history == 0 ? 0 : 2L * (history + 1L) * snapshot.eventSize + snapshot.memorySize + longestReading();
        long parts =
                timing.isPlain() ? 0 : (long) snapshot.memorySize + SnapshotLayout.PROTECTION_COUNT + inputMemory();
        long smoother = lag == 0 ? 0 : backwardTransitionSize() + 1L + gaussianSize() + stateUnits.length;
        return Double.BYTES
                * (2L * (snapshot.memorySize + SnapshotLayout.PROTECTION_COUNT)
                        + stagingSize()
                        + longestReading()
                        + perSensor
                        + settings
                        + events
                        + parts
                        + smoother);
    }

    /** The declared inputs, the hidden ones, and what an {@link InputClock} remembers. */
    int inputMemory() {
        return InputClock.size(timing, inputs.length);
    }

    int uncertaintySize() {
        return errorUnits.length * (errorUnits.length + 1) / 2;
    }

    int gaussianSize() {
        return uncertaintySize() + stateUnits.length + errorUnits.length;
    }

    int backwardTransitionSize() {
        return gaussianSize() + errorUnits.length * errorUnits.length + stateUnits.length;
    }

    int stagingSize() {
        int settings = Math.max(inputs.length, params.length);
        return Math.max(Math.max(stateUnits.length, errorUnits.length * errorUnits.length), settings);
    }

    int longestReading() {
        int longest = 0;
        for (int sensor = 0; sensor < channels.length; sensor++) {
            longest = Math.max(longest, sensorInputs[sensor] + channels[sensor]);
        }
        return longest;
    }

    int innovationSize() {
        int size = 0;
        for (int channelCount : innovations) {
            size += channelCount;
        }
        return size;
    }

    private static int[] append(int[] values, int value) {
        int[] longer = Arrays.copyOf(values, values.length + 1);
        longer[values.length] = value;
        return longer;
    }
}
