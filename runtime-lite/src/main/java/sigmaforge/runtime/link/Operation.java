package sigmaforge.runtime.link;

import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * What a request can ask for. On the wire an operation is its code, an index, a count and that many 64-bit words; its
 * result is a status, a count and that many words. Codes never change, and a result may gain words at its end.
 */
public enum Operation {
    /** Stands for every code that this release does not know. A request that holds one is refused whole. */
    UNKNOWN(0x00),
    GREETING(0x01),
    DESCRIPTION(0x02),
    HEALTH(0x03),
    ESTIMATE(0x10),
    VARIANCES(0x11),
    COVARIANCE(0x12),
    INNOVATION(0x13),
    COUNTS(0x14),
    INPUTS(0x15),
    PARAMS(0x16),
    RISK_SKIPS(0x17),
    SAVE(0x18),
    LAGGED(0x19),
    RECOVERIES(0x1A),
    PROTECTIONS(0x1B),
    RESET(0x80),
    SET_INPUT(0x81),
    SET_PARAM(0x82),
    PREDICT(0x83),
    UPDATE(0x84),
    UPDATE_LATE(0x85),
    SET_STATE(0x86),
    SET_COVARIANCE(0x87),
    RESTORE(0x88),
    BEGIN_INTERVAL(0x89);

    public static final int HEADER_BYTES = 7;
    public static final int RESULT_HEADER_BYTES = 5;

    private static final Operation[] BY_CODE = new Operation[256];

    static {
        Arrays.fill(BY_CODE, UNKNOWN);
        for (Operation operation : values()) {
            BY_CODE[operation.code] = operation;
        }
    }

    private final int code;

    Operation(int code) {
        this.code = code;
    }

    public static Operation of(byte code) {
        return BY_CODE[code & 0xFF];
    }

    /** Whether it may change the filter, and so belongs in a command and not in a query. */
    public boolean changes() {
        return code >= 0x80;
    }

    /** Writes the operation's header. The caller adds the {@code count} words. */
    public ByteBuffer put(ByteBuffer body, int index, int count) {
        return body.put((byte) code).putShort((short) index).putInt(count);
    }

    /** The link's one conversion of time, so that every peer can predict the bits. */
    public static double seconds(long nanoseconds) {
        return nanoseconds / 1e9;
    }

    public static long nanoseconds(double seconds) {
        return Math.round(seconds * 1e9);
    }
}
