package sigmaforge.codegen.algorithm.rule.sampled;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.zip.CRC32;
import sigmaforge.codegen.support.UserCache;

/** Optimised samples, kept in files. They can always be made again, so a file that is damaged or unwritable is no fault. */
public record SampleCache(Path folder) {
    /** The cache in the user's cache folder. */
    public static SampleCache ofUser() {
        return new SampleCache(UserCache.folder("samples"));
    }

    /** The numbers stored under a key that names all they depend on, or else the new ones, which are then stored. */
    double[] get(String key, int size, Supplier<double[]> make) {
        return read(key, size).orElseGet(() -> {
            double[] values = make.get();
            write(key, values);
            return values;
        });
    }

    private Optional<double[]> read(String key, int size) {
        try {
            Path file = folder.resolve(key);
            if (Files.size(file) != (size + 1L) * Double.BYTES) {
                return Optional.empty();
            }
            byte[] bytes = Files.readAllBytes(file);
            double[] values = new double[size];
            ByteBuffer.wrap(bytes).asDoubleBuffer().get(values);
            return Arrays.equals(bytes, encoded(key, values)) ? Optional.of(values) : Optional.empty();
        } catch (IOException absent) {
            return Optional.empty();
        }
    }

    /** Two writers of one key write the same bytes, and a reader that sees only part of them finds the checksum wrong. */
    private void write(String key, double[] values) {
        try {
            Files.write(Files.createDirectories(folder).resolve(key), encoded(key, values));
        } catch (IOException unwritable) {
            // The next run optimises again.
        }
    }

    /** The numbers, and then a checksum of them and the key. */
    private static byte[] encoded(String key, double[] values) {
        ByteBuffer bytes = ByteBuffer.allocate((values.length + 1) * Double.BYTES);
        Arrays.stream(values).forEach(bytes::putDouble);
        CRC32 checksum = new CRC32();
        checksum.update(key.getBytes(StandardCharsets.UTF_8));
        checksum.update(bytes.array());
        return bytes.putLong(checksum.getValue()).array();
    }
}
