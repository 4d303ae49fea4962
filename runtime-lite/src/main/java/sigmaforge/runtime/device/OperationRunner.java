package sigmaforge.runtime.device;

import java.nio.ByteBuffer;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.runtime.link.Greeting;
import sigmaforge.runtime.link.Health;
import sigmaforge.runtime.link.Operation;

/**
 * Carries out single operations on the filter, without allocating. Its two switches have no default, so a new
 * {@link Operation} does not compile until it has a size and an effect.
 */
final class OperationRunner {
    /** The size of an operation that does not exist, or whose sensor does not. */
    private static final int INVALID = -1;

    /** Room in a frame beyond one of each operation. */
    private static final int SPARE_BYTES = 4096;

    private final Estimator filter;
    private final Vitals vitals;
    private final Readouts readouts;
    private final double[] values;
    private final int frameLimit;

    OperationRunner(Estimator filter, Firmware firmware, Vitals vitals) {
        this.filter = filter;
        this.vitals = vitals;
        readouts = new Readouts(filter, firmware, vitals);
        int longest = Math.max(filter.snapshotSize(), filter.errorSize() * filter.errorSize());
        int words = 2 * (filter.inputSize() + filter.paramSize());
        for (int sensor = 0; sensor < filter.sensorCount(); sensor++) {
            longest = Math.max(longest, words(Operation.UPDATE_LATE, sensor));
            words += 2 * filter.readingSize(sensor) + words(Operation.COUNTS, sensor) + 9;
        }
        values = new double[Math.max(longest, filter.stateSize()) + 1];
        words += words(Operation.ESTIMATE, 0) + words(Operation.VARIANCES, 0) + words(Operation.COVARIANCE, 0);
        words += filter.lag() > 0 ? words(Operation.LAGGED, 0) : 0;
        frameLimit = SPARE_BYTES + Long.BYTES * (words + values.length + words(Operation.DESCRIPTION, 0));
    }

    /** Enough for any one operation, and for a whole step with all that can be read of it. */
    int frameLimit() {
        return frameLimit;
    }

    /** The most words that the operation's result can have. */
    int resultWords(Operation operation, int index) {
        return operation.changes() ? 0 : Math.max(0, words(operation, index));
    }

    /** Runs an operation whose {@code count} words start at {@code at} in the request, and appends its result. */
    @SuppressWarnings("EnumOrdinal") // The order of Status is part of the link.
    void run(Operation operation, int index, int count, ByteBuffer request, int at, ByteBuffer out) {
        int header = out.position();
        int first = header + Operation.RESULT_HEADER_BYTES;
        out.position(first);
        int words = words(operation, index);
        Status status = Status.BAD_INDEX;
        if (words != INVALID && count == (operation.changes() ? words : 0)) {
            for (int i = 0; i < count; i++) {
                values[i] = Double.longBitsToDouble(request.getLong(at + Long.BYTES * i));
            }
            status = apply(operation, index, count == 0 ? 0 : request.getLong(at), out);
        }
        out.put(header, (byte) status.ordinal()).putInt(header + 1, (out.position() - first) / Long.BYTES);
    }

    /** The size of the arguments of an operation that changes the filter, or of the result of one that reads. */
    private int words(Operation operation, int index) {
        boolean isSensor = index < filter.sensorCount();
        int triangle = filter.errorSize() * (filter.errorSize() + 1) / 2;
        return switch (operation) {
            case UNKNOWN -> INVALID;
            case GREETING -> Greeting.WORDS;
            case DESCRIPTION -> readouts.descriptionWords();
            case HEALTH -> Health.WORDS;
            case ESTIMATE -> 1 + filter.stateSize();
            case VARIANCES -> filter.errorSize();
            case COVARIANCE -> triangle;
            case INNOVATION -> isSensor ? 1 + readouts.innovationSize(index) : INVALID;
            case COUNTS -> isSensor ? 1 + Readouts.STATUSES.length : INVALID;
            case INPUTS -> filter.inputSize();
            case PARAMS -> filter.paramSize();
            case LAGGED -> 1 + filter.stateSize() + triangle;
            case RECOVERIES -> isSensor ? 1 : INVALID;
            case PROTECTIONS -> Readouts.PROTECTIONS.length;
            case RESET -> 0;
            case RISK_SKIPS, SET_INPUT, SET_PARAM, PREDICT, BEGIN_INTERVAL -> 1;
            case UPDATE -> isSensor ? filter.readingSize(index) : INVALID;
            case UPDATE_LATE -> isSensor ? 1 + filter.readingSize(index) : INVALID;
            case SET_STATE -> filter.stateSize();
            case SET_COVARIANCE -> filter.errorSize() * filter.errorSize();
            case SAVE, RESTORE -> filter.snapshotSize();
        };
    }

    /** The arguments are in {@link #values}. The first is also given as an integer, for where it is a time. */
    private Status apply(Operation operation, int index, long nanoseconds, ByteBuffer out) {
        return switch (operation) {
            case UNKNOWN -> Status.BAD_INDEX;
            case GREETING -> readouts.greeting(frameLimit, out);
            case DESCRIPTION -> readouts.description(out);
            case HEALTH -> readouts.health(out);
            case ESTIMATE -> readouts.estimate(false, out);
            case VARIANCES -> readouts.variances(out);
            case COVARIANCE -> readouts.covariance(false, out);
            case INNOVATION -> readouts.innovation(index, out);
            case COUNTS -> readouts.counts(index, out);
            case INPUTS -> readouts.inputs(out);
            case PARAMS -> readouts.params(out);
            case RISK_SKIPS -> readouts.riskSkips(out);
            case RECOVERIES -> readouts.recoveries(index, out);
            case PROTECTIONS -> readouts.protections(out);
            case SAVE -> readouts.snapshot(out);
            case LAGGED -> readouts.estimate(true, out);
            case RESET -> {
                filter.reset();
                yield Status.OK;
            }
            case SET_INPUT -> filter.setInput(index, values[0]);
            case SET_PARAM -> filter.setParam(index, values[0]);
            case PREDICT -> predict(Operation.seconds(nanoseconds));
            case BEGIN_INTERVAL -> filter.beginInterval(Operation.seconds(nanoseconds));
            case UPDATE -> update(index, false, 0);
            case UPDATE_LATE -> update(index, true, Operation.seconds(nanoseconds));
            case SET_STATE -> filter.setState(values, 0);
            case SET_COVARIANCE -> filter.setCovariance(values, 0);
            case RESTORE -> filter.restore(values, 0);
        };
    }

    private Status predict(double dt) {
        long before = System.nanoTime();
        long start = System.nanoTime();
        Status status = filter.predict(dt);
        vitals.addStep(before, start, System.nanoTime());
        return status;
    }

    private Status update(int sensor, boolean late, double age) {
        long before = System.nanoTime();
        long start = System.nanoTime();
        Status status = late ? filter.updateLate(sensor, age, values, 1) : filter.update(sensor, values, 0);
        vitals.addStep(before, start, System.nanoTime());
        return status;
    }
}
