package sigmaforge.hil.suite.device;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sigmaforge.hil.suite.compatibility.FirstRelease;
import sigmaforge.targets.image.Image;

/** What the first release's peers and images rely on. The frames are taken apart here, by none of the product's code. */
class FirstReleaseTest {
    private static final HexFormat HEX = HexFormat.of();
    private static final ObjectMapper JSON = new ObjectMapper();

    @ParameterizedTest
    @ValueSource(strings = {"link.txt", "../0.2.0/link-counters.txt"})
    @Timeout(value = 3, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void theDeviceAnswersAsInTheTranscript(String file) throws IOException {
        List<String> transcript = FirstRelease.lines(file);
        Process device = new ProcessBuilder(Rig.ROBOT.image().launcher().toString(), "--warm-up=0").start();
        try {
            ByteBuffer reply = ByteBuffer.allocate(0);
            for (String line : transcript) {
                String rest = line.substring(2);
                if (line.startsWith("=")) {
                    assertResult(reply, rest);
                    continue;
                }
                assertThat(reply.remaining()).as("bytes left before %s", line).isZero();
                if (line.startsWith(">")) {
                    device.getOutputStream().write(HEX.parseHex(rest));
                    device.getOutputStream().flush();
                } else {
                    reply = frame(device.getInputStream());
                    assertThat(HEX.formatHex(take(reply, rest.length() / 2))).isEqualTo(rest);
                }
            }
            device.getOutputStream().close();
            assertThat(reply.remaining()).isZero();
            assertThat(device.getInputStream().readAllBytes()).isEmpty();
        } finally {
            device.destroyForcibly();
        }
    }

    @Test
    void anOldImageOpensAndIsKnownForOne(@TempDir Path folder) throws IOException {
        String manifest = Files.readString(FirstRelease.file("manifest.json"));
        Files.writeString(folder.resolve("manifest.json"), manifest.replace("\"0.1.0\"", "\"0.0.9\""));
        Image old = Image.open(folder);
        assertThat(old.manifest().fingerprint())
                .isEqualTo(Rig.ROBOT.image().manifest().fingerprint());
        assertThat(old.warnings()).singleElement().asString().contains("0.0.9", "last bits");
        assertThat(Rig.ROBOT.image().warnings()).isEmpty();
    }

    /** The status, then the words. A later release may add words at the end, and fields to the description. */
    private static void assertResult(ByteBuffer reply, String expected) throws IOException {
        String[] words = expected.split(" ");
        assertThat(reply.get()).as(expected).isEqualTo(Byte.parseByte(words[0]));
        byte[] bytes = take(reply, Long.BYTES * reply.getInt());
        if (expected.contains("{")) {
            JsonNode now = JSON.readTree(new String(bytes, UTF_8));
            assertHolds(now, JSON.readTree(expected.substring(expected.indexOf('{'))));
            return;
        }
        ByteBuffer result = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        for (String word : Arrays.copyOfRange(words, 1, words.length)) {
            long bits = result.getLong();
            if (word.matches("-?\\d+")) {
                assertThat(bits).as(expected).isEqualTo(Long.parseLong(word));
            } else if (word.endsWith("..")) {
                assertThat(bits).as(expected).isGreaterThanOrEqualTo(Long.parseLong(word.replace("..", "")));
            } else {
                FirstRelease.assertSame(expected, Double.toString(Double.longBitsToDouble(bits)), word);
            }
        }
    }

    private static void assertHolds(JsonNode now, JsonNode then) {
        if (then.isObject()) {
            then.properties().forEach(field -> assertHolds(now.path(field.getKey()), field.getValue()));
        } else if (then.isArray()) {
            assertThat(now).hasSameSizeAs(then);
            for (int i = 0; i < then.size(); i++) {
                assertHolds(now.get(i), then.get(i));
            }
        } else {
            assertThat(now).isEqualTo(then);
        }
    }

    /** The next frame, unstuffed and less its CRC, which must be right. */
    private static ByteBuffer frame(InputStream device) throws IOException {
        assertThat(device.read()).as("the zero before a frame").isZero();
        ByteArrayOutputStream plain = new ByteArrayOutputStream();
        int run = device.read();
        while (run > 0) {
            byte[] bytes = device.readNBytes(run - 1);
            assertThat(bytes).hasSize(run - 1).doesNotContain(0);
            plain.writeBytes(bytes);
            int next = device.read();
            if (run < 255 && next != 0) {
                plain.write(0);
            }
            run = next;
        }
        assertThat(run).as("the zero after a frame").isZero();
        ByteBuffer frame = ByteBuffer.wrap(plain.toByteArray()).order(ByteOrder.LITTLE_ENDIAN);
        int end = frame.limit() - Integer.BYTES;
        CRC32 crc = new CRC32();
        crc.update(frame.array(), 0, end);
        assertThat(frame.getInt(end)).isEqualTo((int) crc.getValue());
        return frame.limit(end);
    }

    private static byte[] take(ByteBuffer buffer, int count) {
        byte[] bytes = new byte[count];
        buffer.get(bytes);
        return bytes;
    }
}
