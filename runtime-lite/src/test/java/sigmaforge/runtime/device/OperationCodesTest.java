package sigmaforge.runtime.device;

import static org.assertj.core.api.Assertions.assertThat;
import static sigmaforge.runtime.device.Wire.ask;
import static sigmaforge.runtime.device.Wire.command;
import static sigmaforge.runtime.device.Wire.frame;
import static sigmaforge.runtime.device.Wire.operation;
import static sigmaforge.runtime.device.Wire.result;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** All 256 codes, against the tables of docs/link.md, on a filter that has left its prior. */
class OperationCodesTest {
    private static final int RESET = 0x80;

    private final Odometer filter = new Odometer();
    private final Responder responder = new Responder(filter, Odometer.FIRMWARE);
    private double[] before = {};

    @BeforeEach
    void leaveThePrior() {
        ask(responder, command(1, operation(0x81, 0, 2.0), operation(0x83, 0, 1_000_000_000L)));
        before = snapshot();
        assertThat(filter.state(0)).isEqualTo(2);
    }

    @Test
    void anUnknownOperationIsRefusedWithAllOfItsCommand() {
        byte[] reasonAndLastCommand = {3, 1, 0, 0, 0};
        for (int code : unknownCodes()) {
            assertThat(ask(responder, command(2, operation(RESET, 0), operation(code, 0))))
                    .as("the reply to code %#x", code)
                    .isEqualTo(frame(1, 0xC2, 2, reasonAndLastCommand));
            assertThat(snapshot()).isEqualTo(before);
        }
        assertThat(ask(responder, command(2, operation(RESET, 0)))).isEqualTo(frame(1, 0x82, 2, result(0)));
        assertThat(filter.state(0)).isZero();
    }

    @Test
    void anUnknownOperationFailsEvenWhereNoRequestIsChecked() {
        for (int code : unknownCodes()) {
            assertThat(carryOut(code)).as("the result of code %#x", code).isEqualTo(result(4));
            assertThat(snapshot()).isEqualTo(before);
        }
    }

    @Test
    void withoutArgumentsOnlyResetChangesTheFilter() {
        IntStream.range(0, 256).filter(code -> code != RESET).forEach(code -> {
            carryOut(code);
            assertThat(snapshot()).as("the filter after code %#x", code).isEqualTo(before);
        });
    }

    private static int[] unknownCodes() {
        return IntStream.range(0, 256)
                .filter(code ->
                        code == 0 || (code > 0x03 && code < 0x10) || (code > 0x1B && code < 0x80) || code > 0x89)
                .toArray();
    }

    private byte[] carryOut(int code) {
        ByteBuffer results = ByteBuffer.allocate(responder.frameLimit()).order(ByteOrder.LITTLE_ENDIAN);
        responder.carryOut(ByteBuffer.wrap(operation(code, 0)).order(ByteOrder.LITTLE_ENDIAN), results);
        byte[] bytes = new byte[results.flip().limit()];
        results.get(bytes);
        return bytes;
    }

    private double[] snapshot() {
        double[] snapshot = new double[filter.snapshotSize()];
        filter.save(snapshot, 0);
        return snapshot;
    }
}
