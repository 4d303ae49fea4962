package sigmaforge.workbench.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import sigmaforge.modeldsl.diagnostics.BadInputException;

class UlogTest extends LogFixture {
    private static final int INCOMPATIBLE_FLAGS = 16 + 3 + 8;
    private static final List<String> ROWS =
            List.of("0 fix[0]=0.1 fix[1]=-2.0", "1000000 speed=200.0", "2000000 fix[0]=0.3 fix[1]=-2.0");

    private final ByteBuffer log = ByteBuffer.allocate(1000).order(ByteOrder.LITTLE_ENDIAN);
    private int firstSample;

    @BeforeEach
    void writeALog() {
        log.put(HexFormat.of().parseHex("554c6f6701123501")).putLong(0);
        message('B', 40).put(new byte[40]);
        text('F', "", "wheel:uint8_t rate;uint8_t[1] _padding0;");
        text('F', "", "odometry:uint64_t timestamp;wheel[2] wheels;");
        text('F', "", "camera:uint64_t timestamp;float[2] spot;uint8_t[4] _padding0;");
        text('A', "\0\7\0", "odometry");
        text('A', "\0\1\0", "camera");
        text('A', "\1\2\0", "camera");
        text('Z', "", "a type from the future");
        firstSample = log.position();
        // The file's order is not the order in time, and padding at the end of a sample need not be there.
        message('D', 14).putShort((short) 7).putLong(2000).put(new byte[] {1, 0, (byte) 200, 0});
        camera(1, 1000, 0.1f);
        camera(2, 1500, 9);
        camera(1, 3000, 0.3f);
        mapping.option("map", "speed=odometry.wheels[1].rate").option("map", "fix=camera.spot");
    }

    @Test
    void topicsAreMergedByTime() throws IOException {
        assertThat(read(log.position())).isEqualTo(ROWS);
        standardInput = new ByteArrayInputStream(log.array(), 0, log.position());
        assertThat(rows(Path.of("-"))).isEqualTo(ROWS);
    }

    @Test
    void aSecondInstanceHasItsNumber() throws IOException {
        mapping.option("map", "fix=camera_1.spot");
        assertThat(read(log.position())).containsExactly("0 fix[0]=9.0 fix[1]=-2.0", "500000 speed=200.0");
        mapping.option("map", "fix=spot");
        assertThatThrownBy(() -> read(log.position())).hasMessageContaining("camera.spot[0] or camera_1.spot[0]");
    }

    @Test
    void aTruncatedLogIsReadAsFarAsItIsWhole() throws IOException {
        assertThat(read(log.position() - 1)).isEqualTo(ROWS.subList(0, 2));
        assertThat(warnings.get(0)).contains("truncated at byte " + (log.position() - 21), "20 bytes left out");
        assertThatThrownBy(() -> read(firstSample + 5)).hasMessageContaining("before its first sample");
    }

    @Test
    void readingResumesAfterDamageAtTheNextSyncMessage() throws IOException {
        log.put(new byte[] {5, 0, 0, 1, 2, 3});
        message('S', 8).put(HexFormat.of().parseHex("2f731320250cbb12"));
        camera(1, 4000, 4);
        assertThat(read(log.position())).hasSize(4).endsWith("3000000 fix[0]=4.0 fix[1]=-2.0");
        assertThat(warnings.get(0)).contains("is damaged at byte");
    }

    @Test
    void appendedDataIsFoundByItsOffset() throws IOException {
        message('D', 18).putShort((short) 1);
        log.put(INCOMPATIBLE_FLAGS, (byte) 1).putLong(INCOMPATIBLE_FLAGS + 8, log.position());
        camera(1, 4000, 4);
        assertThat(read(log.position())).hasSize(4).endsWith("3000000 fix[0]=4.0 fix[1]=-2.0");
    }

    @Test
    void anUnknownIncompatibilityIsRefused() {
        log.put(INCOMPATIBLE_FLAGS, (byte) 2);
        assertThatThrownBy(() -> read(log.position())).hasMessageContaining("incompatibility flag");
    }

    @Test
    void anyDamagedByteGivesRowsOrAClearError() throws IOException {
        Random random = new Random(1);
        int refused = 0;
        for (int at = 0; at < log.position(); at++) {
            byte sound = log.get(at);
            log.put(at, (byte) random.nextInt());
            try {
                assertThat(read(log.position())).hasSizeBetween(1, 4);
            } catch (BadInputException e) {
                refused++;
            }
            log.put(at, sound);
        }
        assertThat(refused).isBetween(1, log.position() - 1);
    }

    private List<String> read(int length) throws IOException {
        return rows(file("flight.ulg", Arrays.copyOf(log.array(), length)));
    }

    private ByteBuffer message(char type, int size) {
        return log.putShort((short) size).put((byte) type);
    }

    private void text(char type, String prefix, String text) {
        message(type, prefix.length() + text.length()).put((prefix + text).getBytes(StandardCharsets.US_ASCII));
    }

    private void camera(int id, long micros, float first) {
        message('D', 18).putShort((short) id).putLong(micros).putFloat(first).putFloat(-2);
    }
}
