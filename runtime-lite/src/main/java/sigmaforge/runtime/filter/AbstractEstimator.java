package sigmaforge.runtime.filter;

import java.util.Arrays;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Protection;
import sigmaforge.runtime.Status;
import sigmaforge.runtime.math.PortableMath;

/** An {@link Estimator} over generated routines: it checks arguments, converts units and takes snapshots. */
public abstract class AbstractEstimator extends FixedLagSmoother implements Estimator {

    /** How far apart, relative to their standard deviations, the two triangles of a caller's covariance may be. */
    private static final double ASYMMETRY = 1e-9;

    /** The staging buffer for a caller's values: a state or a covariance in SI, or a vector of inputs or params. */
    protected final double[] staging;

    private final double[] stateUnits;
    private final double[] errorUnits;
    private final double[] initialInputs;
    private final double[] paramMin;
    private final double[] paramMax;

    protected AbstractEstimator(Layout layout) {
        super(layout);
        stateUnits = layout.stateUnits;
        errorUnits = layout.errorUnits;
        initialInputs = layout.inputs;
        paramMin = layout.paramMin;
        paramMax = layout.paramMax;
        staging = new double[layout.stagingSize()];
        // Loading a class allocates, so whatever a step may need is loaded here.
        PortableMath.initialise();
        Kernels.initialise();
    }

    /** Sets the estimate to the prior. */
    protected abstract Status runPrior();

    /** Takes the estimate from {@link #staging}. */
    protected abstract Status runStagedState();

    /** Takes the covariance from {@link #staging}. */
    protected abstract Status runStagedCovariance();

    /** An entry of the covariance in SI, with {@code row >= column}. */
    protected abstract double covarianceInSi(int row, int column);

    /** Called when the estimate is replaced, so that repeating past events would not lead to it. */
    void clearHistory() {}

    @Override
    public final void reset() {
        write(initialInputs, inputs, 0);
        if (timesInputs) {
            inputClock.reset();
        }
        resetScalars();
        Arrays.fill(innovations, 0);
        Arrays.fill(counts, 0);
        Arrays.fill(startedSensors, 0);
        Arrays.fill(auxiliary, 0);
        Arrays.fill(protections, 0);
        clearHistory();
        clearTransitions();
        startFromPrior();
    }

    /** Sets the estimate to the prior, within the bounds of the states. */
    protected final Status startFromPrior() {
        Status status = runPrior();
        runTruncation();
        return status;
    }

    @Override
    public final Status setInput(int index, double value) {
        if (index < 0 || index >= initialInputs.length) {
            return Status.BAD_INDEX;
        }
        if (!Double.isFinite(value)) {
            return Status.NOT_FINITE;
        }
        inputs[index] = value;
        if (timesInputs) {
            inputClock.wasSet(index, clock);
        }
        return Status.OK;
    }

    /** Sets all the components of one input, or none. */
    protected final Status assignInputs(int index, double[] values, int count) {
        Status status = checkFinite(values, 0, count);
        if (status == Status.OK && timesInputs) {
            for (int i = 0; i < count; i++) {
                setInput(index + i, values[i]);
            }
        } else if (status == Status.OK) {
            System.arraycopy(values, 0, inputs, index, count);
        }
        return status;
    }

    @Override
    public final Status setParam(int index, double value) {
        if (index < 0 || index >= params.length) {
            return Status.BAD_INDEX;
        }
        staging[0] = value;
        return assignParams(index, staging, 1);
    }

    /** Sets all the components of one param, or none. Values that leave no valid prior are refused. */
    protected final Status assignParams(int index, double[] values, int count) {
        Status status = checkFinite(values, 0, count);
        for (int i = 0; i < count && status == Status.OK; i++) {
            if (values[i] < paramMin[index + i] || values[i] > paramMax[index + i]) {
                status = Status.OUT_OF_RANGE;
            }
        }
        if (status == Status.OK) {
            markUndo();
            System.arraycopy(values, 0, params, index, count);
            status = runPrior();
            undo();
        }
        if (status == Status.OK) {
            System.arraycopy(values, 0, params, index, count);
        }
        return status;
    }

    @Override
    public final Status predict(double interval) {
        if (interval > 0 && interval <= Double.MAX_VALUE) {
            smoothingIsCurrent = false;
            return timesInputs ? advanceWithTimedInputs(interval) : advance(interval);
        }
        return checkInterval(interval);
    }

    @Override
    public final Status beginInterval(double length) {
        Status status = checkInterval(length);
        if (status == Status.OK && clock + length > Double.MAX_VALUE) {
            return Status.STEP_TOO_LONG;
        }
        if (status == Status.OK && timesInputs) {
            if (length > 0) {
                openInterval(length);
            } else {
                inputClock.meansEndNow();
            }
        }
        return status;
    }

    @Override
    public final Status update(int sensor, double[] values, int offset) {
        if (!isAddressable(sensor, values, offset)) {
            return Status.BAD_INDEX;
        }
        smoothingIsCurrent = false;
        Status status = stageReading(sensor, values, offset);
        return counted(sensor, status == Status.OK ? fuse(sensor) : status);
    }

    @Override
    public final Status updateLate(int sensor, double age, double[] values, int offset) {
        if (!isAddressable(sensor, values, offset)) {
            return Status.BAD_INDEX;
        }
        smoothingIsCurrent = false;
        Status status = checkInterval(age);
        if (status == Status.OK) {
            status = stageReading(sensor, values, offset);
        }
        if (status == Status.OK) {
            status = age == 0 ? fuse(sensor) : fuseLate(sensor, age);
        }
        return counted(sensor, status);
    }

    /** Fuses the staged reading at a time in the past. */
    Status fuseLate(int sensor, double age) {
        return Status.TOO_LATE;
    }

    private static Status checkInterval(double seconds) {
        if (!Double.isFinite(seconds)) {
            return Status.NOT_FINITE;
        }
        return seconds < 0 ? Status.NEGATIVE_STEP : Status.OK;
    }

    @Override
    public final double state(int index) {
        return state[index] / stateUnits[index];
    }

    @Override
    public final double covariance(int row, int column) {
        double unit = errorUnits[row] * errorUnits[column];
        return covarianceInSi(Math.max(row, column), Math.min(row, column)) / unit;
    }

    @Override
    public final int lag() {
        return lag;
    }

    @Override
    public final double laggedTime() {
        return smoothToLag() ? laggedClock : clock;
    }

    @Override
    public final double laggedState(int index) {
        return smoothToLag() ? lagged[index] / stateUnits[index] : state(index);
    }

    @Override
    public final double laggedCovariance(int row, int column) {
        double unit = errorUnits[row] * errorUnits[column];
        return smoothToLag()
                ? Kernels.entryOfSquare(trail, Math.max(row, column), Math.min(row, column)) / unit
                : covariance(row, column);
    }

    @Override
    public final Status setState(double[] values, int offset) {
        Status status = checkFinite(values, offset, state.length);
        if (status != Status.OK) {
            return status;
        }
        for (int i = 0; i < state.length; i++) {
            staging[i] = values[offset + i] * stateUnits[i];
        }
        return restarted(runStagedState());
    }

    @Override
    public final Status setCovariance(double[] values, int offset) {
        int n = errorUnits.length;
        Status status = checkFinite(values, offset, n * n);
        if (status != Status.OK) {
            return status;
        }
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                double entry = values[offset + i * n + j];
                double scale = Math.sqrt(values[offset + i * n + i]) * Math.sqrt(values[offset + j * n + j]);
                if (Math.abs(entry - values[offset + j * n + i]) > ASYMMETRY * scale) {
                    return Status.NEGATIVE_SPREAD;
                }
                staging[i * n + j] = entry * (errorUnits[i] * errorUnits[j]);
            }
        }
        return restarted(runStagedCovariance());
    }

    private Status restarted(Status status) {
        if (status == Status.OK) {
            clearHistory();
            clearTransitions();
            // The caller may yet set the other half of the estimate, so only a mean that is not inside is moved.
            boundMargin = 0;
            runTruncation();
            boundMargin = 1;
        }
        return status;
    }

    @Override
    public final double input(int index) {
        return inputs[index];
    }

    @Override
    public final double param(int index) {
        return params[index];
    }

    @Override
    public final double time() {
        return clock;
    }

    @Override
    public final double nis(int sensor) {
        return innovations[innovationOffsets[sensor]];
    }

    @Override
    public final double innovation(int sensor, int channel) {
        int index = innovationOffsets[sensor] + 1 + channel;
        return channel >= 0 && index < innovationOffsets[sensor + 1] ? innovations[index] : Double.NaN;
    }

    @Override
    public final long count(int sensor, Status outcome) {
        return counts[countIndex(sensor, outcome)];
    }

    @Override
    public final long rejectionStreak(int sensor) {
        return counts[streakIndex(sensor)];
    }

    @Override
    public final long recoveriesOf(int sensor) {
        return counts[SnapshotLayout.countOf(sensor, SnapshotLayout.RECOVERIES)];
    }

    @Override
    @SuppressWarnings("EnumOrdinal") // Protection promises to keep its order.
    public final long timesProtected(Protection protection) {
        return (long) protections[protection.ordinal()];
    }

    @Override
    public final long riskSkips() {
        return (long) skippedRiskSteps;
    }

    @Override
    public final int stateSize() {
        return state.length;
    }

    @Override
    public final int errorSize() {
        return errorUnits.length;
    }

    @Override
    public final int inputSize() {
        return initialInputs.length;
    }

    @Override
    public final int paramSize() {
        return params.length;
    }

    @Override
    public final int sensorCount() {
        return sensors();
    }

    @Override
    public final int readingSize(int sensor) {
        return readingLength(sensor);
    }

    @Override
    public int snapshotSize() {
        return offsets.sizeWithoutHistory;
    }

    @Override
    public Status save(double[] snapshot, int offset) {
        if (!holds(snapshot, offset, snapshotSize())) {
            return Status.BAD_INDEX;
        }
        snapshot[offset] = SnapshotLayout.FORMAT;
        saveMemory(snapshot, offset + SnapshotLayout.MEMORY);
        write(innovations, snapshot, offset + offsets.innovations);
        for (int i = 0; i < counts.length; i++) {
            snapshot[offset + offsets.counts + i] = (double) counts[i];
        }
        if (counts.length > 0) {
            write(protections, snapshot, offset + offsets.counts + SnapshotLayout.PROTECTIONS);
        }
        return Status.OK;
    }

    @Override
    public Status restore(double[] snapshot, int offset) {
        Status status = holds(snapshot, offset, snapshotSize())
                ? checkFinite(snapshot, offset, offsets.sizeWithoutHistory)
                : Status.BAD_INDEX;
        if (status != Status.OK) {
            return status;
        }
        status = snapshot[offset] == SnapshotLayout.FORMAT
                ? checkMemory(snapshot, offset + SnapshotLayout.MEMORY)
                : Status.OUT_OF_RANGE;
        if (status != Status.OK) {
            return status;
        }
        smoothingIsCurrent = false;
        loadMemory(snapshot, offset + SnapshotLayout.MEMORY);
        read(innovations, snapshot, offset + offsets.innovations);
        for (int i = 0; i < counts.length; i++) {
            counts[i] = (long) snapshot[offset + offsets.counts + i];
        }
        for (int i = 0; i < protections.length; i++) {
            protections[i] = counts.length > 0 ? snapshot[offset + offsets.counts + SnapshotLayout.PROTECTIONS + i] : 0;
        }
        // Release 0.1.0 could store a mean outside its bounds.
        boundMargin = 0;
        runTruncation();
        boundMargin = 1;
        return Status.OK;
    }

    /** OK unless the stored memory has a negative variance or pivot, or a param out of its bounds. */
    final Status checkMemory(double[] values, int memory) {
        for (int i = 0; i < errorUnits.length; i++) {
            if (values[memory + offsets.uncertainty + i * (i + 3) / 2] < 0) {
                return Status.NEGATIVE_SPREAD;
            }
        }
        for (int i = 0; i < params.length; i++) {
            double value = values[memory + offsets.params + i];
            if (value < paramMin[i] || value > paramMax[i]) {
                return Status.OUT_OF_RANGE;
            }
        }
        return Status.OK;
    }
}
