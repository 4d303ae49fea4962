package sigmaforge.runtime.device;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Protection;
import sigmaforge.runtime.Status;
import sigmaforge.runtime.link.Frame;
import sigmaforge.runtime.link.Greeting;
import sigmaforge.runtime.link.Operation;

/** The operations that only read. Each appends the words of its result, as docs/link.md lists them. */
final class Readouts {
    static final Status[] STATUSES = Status.values();
    static final Protection[] PROTECTIONS = Protection.values();

    private final Estimator filter;
    private final Vitals vitals;
    private final byte[] description;
    private final int[] innovationSizes;
    private final double[] snapshot;

    Readouts(Estimator filter, Firmware firmware, Vitals vitals) {
        this.filter = filter;
        this.vitals = vitals;
        byte[] text = firmware.description().getBytes(StandardCharsets.UTF_8);
        description = Arrays.copyOf(text, (text.length + Long.BYTES - 1) / Long.BYTES * Long.BYTES);
        Arrays.fill(description, text.length, description.length, (byte) ' ');
        snapshot = new double[filter.snapshotSize()];
        innovationSizes = new int[filter.sensorCount()];
        for (int sensor = 0; sensor < innovationSizes.length; sensor++) {
            innovationSizes[sensor] = firmware.innovationSizes().get(sensor);
        }
    }

    int descriptionWords() {
        return description.length / Long.BYTES;
    }

    int innovationSize(int sensor) {
        return innovationSizes[sensor];
    }

    Status greeting(int frameLimit, ByteBuffer out) {
        out.putLong(Frame.VERSION)
                .putLong(filter.fingerprint())
                .putLong(Integer.toUnsignedLong(vitals.lastSequence))
                .putLong(frameLimit)
                .putLong(vitals.flags | Greeting.COUNTS_PROTECTIONS)
                .putLong(filter.stateSize())
                .putLong(filter.errorSize())
                .putLong(filter.inputSize())
                .putLong(filter.paramSize())
                .putLong(filter.sensorCount())
                .putLong(filter.snapshotSize());
        return Status.OK;
    }

    Status description(ByteBuffer out) {
        out.put(description);
        return Status.OK;
    }

    Status health(ByteBuffer out) {
        vitals.meter();
        out.putLong(vitals.stepNanoseconds)
                .putLong(vitals.allocatedBytes)
                .putLong(vitals.collections)
                .putLong(vitals.damagedFrames)
                .putLong(vitals.repeatedCommands)
                .putLong(vitals.checkpointSequence)
                .putLong(vitals.emptyStepNanoseconds);
        return Status.OK;
    }

    /** The lagged estimate comes with its covariance. */
    Status estimate(boolean lagged, ByteBuffer out) {
        out.putLong(Operation.nanoseconds(lagged ? filter.laggedTime() : filter.time()));
        for (int i = 0; i < filter.stateSize(); i++) {
            put(lagged ? filter.laggedState(i) : filter.state(i), out);
        }
        return lagged ? covariance(true, out) : Status.OK;
    }

    Status variances(ByteBuffer out) {
        for (int i = 0; i < filter.errorSize(); i++) {
            put(filter.covariance(i, i), out);
        }
        return Status.OK;
    }

    Status covariance(boolean lagged, ByteBuffer out) {
        for (int row = 0; row < filter.errorSize(); row++) {
            for (int column = 0; column <= row; column++) {
                put(lagged ? filter.laggedCovariance(row, column) : filter.covariance(row, column), out);
            }
        }
        return Status.OK;
    }

    Status innovation(int sensor, ByteBuffer out) {
        put(filter.nis(sensor), out);
        for (int i = 0; i < innovationSizes[sensor]; i++) {
            put(filter.innovation(sensor, i), out);
        }
        return Status.OK;
    }

    Status counts(int sensor, ByteBuffer out) {
        out.putLong(filter.rejectionStreak(sensor));
        for (Status status : STATUSES) {
            out.putLong(filter.count(sensor, status));
        }
        return Status.OK;
    }

    Status inputs(ByteBuffer out) {
        for (int i = 0; i < filter.inputSize(); i++) {
            put(filter.input(i), out);
        }
        return Status.OK;
    }

    Status params(ByteBuffer out) {
        for (int i = 0; i < filter.paramSize(); i++) {
            put(filter.param(i), out);
        }
        return Status.OK;
    }

    Status riskSkips(ByteBuffer out) {
        out.putLong(filter.riskSkips());
        return Status.OK;
    }

    Status recoveries(int sensor, ByteBuffer out) {
        out.putLong(filter.recoveriesOf(sensor));
        return Status.OK;
    }

    Status protections(ByteBuffer out) {
        for (Protection protection : PROTECTIONS) {
            out.putLong(filter.timesProtected(protection));
        }
        return Status.OK;
    }

    /** A snapshot's words are opaque, so they go bit for bit, even where they look like a NaN. */
    Status snapshot(ByteBuffer out) {
        Status status = filter.save(snapshot, 0);
        for (int i = 0; status == Status.OK && i < snapshot.length; i++) {
            out.putLong(Double.doubleToRawLongBits(snapshot[i]));
        }
        return status;
    }

    /** CPUs differ in the bits of their NaNs, so every NaN goes as the canonical one. */
    private static void put(double value, ByteBuffer out) {
        out.putLong(Double.doubleToLongBits(value));
    }
}
