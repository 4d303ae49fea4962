package sigmaforge.hil.bench;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import sigmaforge.hil.bench.link.Faults;
import sigmaforge.hil.bench.link.Request.Call;
import sigmaforge.hil.bench.link.Request.Result;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Protection;
import sigmaforge.runtime.Status;
import sigmaforge.runtime.link.Operation;

/**
 * The device as an Estimator. Each call goes to the host's filter and to the device. Numbers come from the device; a
 * status comes from the host at once, and is compared when the step is sent. A call that the link cannot express, with
 * a bad index or a time that is not finite, is refused by the host alone.
 */
final class DeviceProxy implements Estimator {
    private final Model model;
    private final Estimator host;
    private final Session session;
    private final Faults faults;

    DeviceProxy(Model model, Estimator host, Session session, Faults faults) {
        this.model = model;
        this.host = host;
        this.session = session;
        this.faults = faults;
    }

    @Override
    public void reset() {
        both(new Call(Operation.RESET, 0), () -> {
            host.reset();
            return Status.OK;
        });
    }

    @Override
    public Status setInput(int index, double value) {
        return index < 0 || index >= inputSize()
                ? Status.BAD_INDEX
                : both(new Call(Operation.SET_INPUT, index, bits(value)), () -> host.setInput(index, value));
    }

    @Override
    public Status setParam(int index, double value) {
        return index < 0 || index >= paramSize()
                ? Status.BAD_INDEX
                : both(new Call(Operation.SET_PARAM, index, bits(value)), () -> host.setParam(index, value));
    }

    @Override
    public Status predict(double dt) {
        long nanoseconds = Operation.nanoseconds(dt);
        return !Double.isFinite(dt)
                ? Status.NOT_FINITE
                : both(new Call(Operation.PREDICT, 0, nanoseconds), () -> host.predict(Operation.seconds(nanoseconds)));
    }

    @Override
    public Status beginInterval(double length) {
        long nanoseconds = Operation.nanoseconds(length);
        return !Double.isFinite(length)
                ? Status.NOT_FINITE
                : both(
                        new Call(Operation.BEGIN_INTERVAL, 0, nanoseconds),
                        () -> host.beginInterval(Operation.seconds(nanoseconds)));
    }

    @Override
    public Status update(int sensor, double[] values, int offset) {
        if (!isReading(sensor, values, offset)) {
            return Status.BAD_INDEX;
        }
        double[] reading = reading(sensor, values, offset);
        return both(new Call(Operation.UPDATE, sensor, bits(reading)), () -> host.update(sensor, reading, 0));
    }

    @Override
    public Status updateLate(int sensor, double age, double[] values, int offset) {
        if (!isReading(sensor, values, offset)) {
            return Status.BAD_INDEX;
        }
        if (!Double.isFinite(age)) {
            return Status.NOT_FINITE;
        }
        long nanoseconds = Operation.nanoseconds(age);
        double[] reading = reading(sensor, values, offset);
        long[] words = LongStream.concat(LongStream.of(nanoseconds), Arrays.stream(bits(reading)))
                .toArray();
        return both(
                new Call(Operation.UPDATE_LATE, sensor, words),
                () -> host.updateLate(sensor, Operation.seconds(nanoseconds), reading, 0));
    }

    @Override
    public Status setState(double[] values, int offset) {
        return replace(Operation.SET_STATE, values, offset, stateSize(), () -> host.setState(values, offset));
    }

    @Override
    public Status setCovariance(double[] values, int offset) {
        int size = errorSize() * errorSize();
        return replace(Operation.SET_COVARIANCE, values, offset, size, () -> host.setCovariance(values, offset));
    }

    @Override
    public Status restore(double[] snapshot, int offset) {
        return replace(Operation.RESTORE, snapshot, offset, snapshotSize(), () -> host.restore(snapshot, offset));
    }

    @Override
    @SuppressWarnings("EnumOrdinal") // The order of Status is part of the link.
    public Status save(double[] snapshot, int offset) {
        if (!holds(snapshot, offset, snapshotSize())) {
            return Status.BAD_INDEX;
        }
        Result result = session.snapshot();
        for (int i = 0; i < result.words().length; i++) {
            snapshot[offset + i] = Double.longBitsToDouble(result.words()[i]);
        }
        return Status.values()[result.status()];
    }

    @Override
    public double state(int index) {
        return number(Operation.ESTIMATE, 0, 1 + Objects.checkIndex(index, stateSize()));
    }

    @Override
    public double covariance(int row, int column) {
        return number(Operation.COVARIANCE, 0, placeInTriangle(row, column));
    }

    @Override
    public int lag() {
        return host.lag();
    }

    @Override
    public double laggedTime() {
        return Operation.seconds(session.read(Operation.LAGGED, 0)[0]);
    }

    @Override
    public double laggedState(int index) {
        return number(Operation.LAGGED, 0, 1 + Objects.checkIndex(index, stateSize()));
    }

    @Override
    public double laggedCovariance(int row, int column) {
        return number(Operation.LAGGED, 0, 1 + stateSize() + placeInTriangle(row, column));
    }

    private int placeInTriangle(int row, int column) {
        int larger = Math.max(Objects.checkIndex(row, errorSize()), Objects.checkIndex(column, errorSize()));
        return larger * (larger + 1) / 2 + Math.min(row, column);
    }

    @Override
    public double input(int index) {
        return number(Operation.INPUTS, 0, index);
    }

    @Override
    public double param(int index) {
        return number(Operation.PARAMS, 0, index);
    }

    @Override
    public double time() {
        return Operation.seconds(session.read(Operation.ESTIMATE, 0)[0]);
    }

    @Override
    public double nis(int sensor) {
        return number(Operation.INNOVATION, Objects.checkIndex(sensor, sensorCount()), 0);
    }

    @Override
    public double innovation(int sensor, int channel) {
        return number(Operation.INNOVATION, Objects.checkIndex(sensor, sensorCount()), 1 + channel);
    }

    @Override
    @SuppressWarnings("EnumOrdinal") // The order of Status is part of the link.
    public long count(int sensor, Status outcome) {
        long[] counts = session.read(Operation.COUNTS, Objects.checkIndex(sensor, sensorCount()));
        return 1 + outcome.ordinal() < counts.length ? counts[1 + outcome.ordinal()] : 0;
    }

    @Override
    public long rejectionStreak(int sensor) {
        return session.read(Operation.COUNTS, Objects.checkIndex(sensor, sensorCount()))[0];
    }

    @Override
    public long recoveriesOf(int sensor) {
        return session.countsProtections()
                ? session.read(Operation.RECOVERIES, Objects.checkIndex(sensor, sensorCount()))[0]
                : 0;
    }

    @Override
    @SuppressWarnings("EnumOrdinal") // The order of Protection is part of the link.
    public long timesProtected(Protection protection) {
        return session.countsProtections() ? session.read(Operation.PROTECTIONS, 0)[protection.ordinal()] : 0;
    }

    @Override
    public long riskSkips() {
        return session.read(Operation.RISK_SKIPS, 0)[0];
    }

    @Override
    public int stateSize() {
        return host.stateSize();
    }

    @Override
    public int errorSize() {
        return host.errorSize();
    }

    @Override
    public int inputSize() {
        return host.inputSize();
    }

    @Override
    public int paramSize() {
        return host.paramSize();
    }

    @Override
    public int sensorCount() {
        return host.sensorCount();
    }

    @Override
    public int readingSize(int sensor) {
        return host.readingSize(sensor);
    }

    @Override
    public long fingerprint() {
        return host.fingerprint();
    }

    @Override
    public int snapshotSize() {
        return host.snapshotSize();
    }

    private Status both(Call call, Supplier<Status> onHost) {
        session.makeRoom(call.operation(), call.index());
        return session.add(call, onHost.get());
    }

    private Status replace(Operation operation, double[] values, int offset, int size, Supplier<Status> onHost) {
        return holds(values, offset, size)
                ? both(new Call(operation, 0, bits(Arrays.copyOfRange(values, offset, offset + size))), onHost)
                : Status.BAD_INDEX;
    }

    private boolean isReading(int sensor, double[] values, int offset) {
        return sensor >= 0 && sensor < sensorCount() && holds(values, offset, readingSize(sensor));
    }

    private double[] reading(int sensor, double[] values, int offset) {
        double[] reading = Arrays.copyOfRange(values, offset, offset + readingSize(sensor));
        faults.spoil(reading, Variable.size(model.sensors().get(sensor).inputs()));
        return reading;
    }

    private double number(Operation operation, int index, int word) {
        return Double.longBitsToDouble(session.read(operation, index)[word]);
    }

    private static boolean holds(double[] values, int offset, int size) {
        return offset >= 0 && offset <= values.length - size;
    }

    private static long[] bits(double... values) {
        return Arrays.stream(values).mapToLong(Double::doubleToRawLongBits).toArray();
    }
}
