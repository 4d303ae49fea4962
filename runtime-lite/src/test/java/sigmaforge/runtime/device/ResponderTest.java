package sigmaforge.runtime.device;

import static org.assertj.core.api.Assertions.assertThat;
import static sigmaforge.runtime.device.Wire.ask;
import static sigmaforge.runtime.device.Wire.command;
import static sigmaforge.runtime.device.Wire.frame;
import static sigmaforge.runtime.device.Wire.operation;
import static sigmaforge.runtime.device.Wire.query;
import static sigmaforge.runtime.device.Wire.result;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ResponderTest {
    private static final byte[] OK = result(0);
    private static final byte[] BAD_INDEX = result(4);
    private static final byte[] ONE_SECOND = operation(0x83, 0, 1_000_000_000L);

    private final Odometer filter = new Odometer();
    private final Responder responder = new Responder(filter, Odometer.FIRMWARE);

    @Test
    void greets() {
        long limit = responder.frameLimit();
        assertThat(ask(responder, query(9, operation(0x01, 0))))
                .isEqualTo(frame(1, 0x81, 9, result(0, 1, 0x0123456789ABCDEFL, 0, limit, 16, 1, 1, 1, 1, 1, 8)));
    }

    /** From x = 0 and P = 1: a second at speed 2 gives x = 2 and P = 2, and z = 6 with R = 2 halves both gaps. */
    @Test
    void runsAStepInOrderAndReadsItBack() {
        byte[] step = command(
                1,
                operation(0x82, 0, 2.0),
                operation(0x81, 0, 2.0),
                ONE_SECOND,
                operation(0x11, 0),
                operation(0x84, 0, 6.0),
                operation(0x10, 0),
                operation(0x12, 0),
                operation(0x13, 0));
        assertThat(ask(responder, step))
                .isEqualTo(frame(
                        1,
                        0x82,
                        1,
                        OK,
                        OK,
                        OK,
                        result(0, 2.0),
                        OK,
                        result(0, 1_000_000_000L, 4.0),
                        result(0, 1.0),
                        result(0, 4.0, 4.0)));
        assertThat(ask(
                        responder,
                        query(0, operation(0x15, 0), operation(0x16, 0), operation(0x17, 0), operation(0x14, 0))))
                .isEqualTo(frame(
                        1,
                        0x81,
                        0,
                        result(0, 2.0),
                        result(0, 2.0),
                        result(0, 0),
                        result(0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0)));
    }

    @Test
    void setsSavesRestoresAndResets() {
        byte[] set = command(1, operation(0x86, 0, 5.0), operation(0x87, 0, 3.0), operation(0x18, 0));
        assertThat(ask(responder, set))
                .isEqualTo(frame(1, 0x82, 1, OK, OK, result(0, 5.0, 3.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0)));
        ask(responder, command(2, operation(0x88, 0, 7.0, 3.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0)));
        assertThat(filter.state(0)).isEqualTo(7);
        ask(responder, command(3, operation(0x80, 0)));
        assertThat(filter.state(0)).isZero();
    }

    @Test
    void passesOnTheFiltersRefusalsAndGoesOn() {
        byte[] request = command(
                1,
                operation(0x83, 0, -1L),
                operation(0x85, 0, 600_000_000L, 8.0),
                operation(0x84, 1, 8.0),
                operation(0x84, 0, 8.0, 8.0),
                operation(0x13, 1),
                operation(0x85, 0, 400_000_000L, 8.0));
        assertThat(ask(responder, request))
                .isEqualTo(frame(1, 0x82, 1, result(5), result(9), BAD_INDEX, BAD_INDEX, BAD_INDEX, OK));
        assertThat(filter.state(0)).isEqualTo(4);
    }

    @Test
    void answersARepeatedCommandAgainWithoutApplyingIt() {
        byte[] first = command(1, ONE_SECOND, operation(0x10, 0));
        byte[] reply = ask(responder, first);
        ask(responder, query(1, operation(0x01, 0)));
        assertThat(ask(responder, first)).isEqualTo(reply);
        assertThat(filter.time()).isEqualTo(1);
    }

    @Test
    void refusesCommandsOutOfTurn() {
        ask(responder, command(1, ONE_SECOND), command(2, ONE_SECOND));
        assertThat(ask(responder, command(1, ONE_SECOND))).isEqualTo(refusal(0xC2, 1, 7, 2));
        assertThat(ask(responder, command(2, operation(0x80, 0)))).isEqualTo(refusal(0xC2, 2, 7, 2));
        assertThat(ask(responder, command(4, ONE_SECOND))).isEqualTo(refusal(0xC2, 4, 8, 2));
        assertThat(filter.time()).isEqualTo(2);
    }

    @Test
    void sequenceNumbersWrap() {
        for (int last : new int[] {Integer.MAX_VALUE, -1}) {
            responder.vitals().lastSequence = last;
            assertThat(ask(responder, command(last + 1, ONE_SECOND))).isEqualTo(frame(1, 0x82, last + 1, OK));
        }
    }

    @Test
    void refusesABadRequestWhole() {
        byte[][] tooMany = new byte[400][];
        Arrays.fill(tooMany, operation(0x10, 0));
        assertThat(ask(responder, frame(2, 0x02, 1, ONE_SECOND))).isEqualTo(refusal(0xC2, 1, 1, 0));
        assertThat(ask(responder, frame(1, 0x03, 1, ONE_SECOND))).isEqualTo(refusal(0xC3, 1, 2, 0));
        assertThat(ask(responder, command(1, ONE_SECOND, operation(0xFE, 0)))).isEqualTo(refusal(0xC2, 1, 3, 0));
        assertThat(ask(responder, command(1, ONE_SECOND, Arrays.copyOf(ONE_SECOND, 14))))
                .isEqualTo(refusal(0xC2, 1, 4, 0));
        assertThat(ask(responder, query(1, ONE_SECOND))).isEqualTo(refusal(0xC1, 1, 5, 0));
        assertThat(ask(responder, command(1, ONE_SECOND, Wire.join(tooMany)))).isEqualTo(refusal(0xC2, 1, 6, 0));
        assertThat(filter.time()).isZero();
    }

    @Test
    void ignoresItsOwnEcho() {
        assertThat(ask(responder, ask(responder, command(1, ONE_SECOND)))).isEmpty();
    }

    @Property(seed = "4", tries = 500)
    void answersAnyRequestThatHasAGoodCrc(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        byte[][] operations = new byte[random.nextInt(6)][];
        Arrays.setAll(
                operations,
                i -> operation(
                        new int[] {0x00, 0x10, 0x80}[random.nextInt(3)] + random.nextInt(9),
                        random.nextInt(3) - 1,
                        random.longs(random.nextInt(3)).boxed().toArray(Number[]::new)));
        byte[] body = Wire.join(operations);
        if (body.length > 0 && random.nextBoolean()) {
            body[random.nextInt(body.length)] = (byte) random.nextInt();
        }
        byte[] reply = ask(new Responder(new Odometer(), Odometer.FIRMWARE), command(1, body));
        assertThat(Wire.read(new ByteArrayInputStream(reply)).get(1) & 0xFF).isIn(0x82, 0xC2);
    }

    private static byte[] refusal(int kind, int sequence, int reason, int last) {
        ByteBuffer body = ByteBuffer.allocate(5).order(ByteOrder.LITTLE_ENDIAN);
        return frame(1, kind, sequence, body.put((byte) reason).putInt(last).array());
    }
}
