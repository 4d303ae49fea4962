package sigmaforge.workbench.log;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import sigmaforge.modeldsl.ModelReader;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.workbench.rows.RowSource;

/** Reads logs for a small model, and spells each row as its nanoseconds and the values that it has. */
abstract class LogFixture {
    static final Model CART = ModelReader.read("cart.ssm", """
            model Cart
            input speed [m/s]
            state x [m] = 0 sd 1
            step {
              next x = x + speed * dt psd 1
            }
            sensor laser {
              größe [m] = x sd 1
            }
            sensor camera {
              fix : vector(2) [m] = [x, x] sd 1
            }
            """, List.of()).model();

    @TempDir
    Path folder;

    Mapping mapping = new Mapping();
    InputStream standardInput = InputStream.nullInputStream();
    List<String> warnings = List.of();
    List<String> description = List.of();

    Path file(String name, String text) throws IOException {
        return file(name, text.getBytes(StandardCharsets.UTF_8));
    }

    Path file(String name, byte[] bytes) throws IOException {
        return Files.write(folder.resolve(name), bytes);
    }

    List<String> rows(String text) throws IOException {
        return rows(file("log.csv", text));
    }

    List<String> rows(Path... files) {
        try (RowSource source = LogSource.open(CART, Arrays.asList(files), mapping, standardInput)) {
            List<String> rows = new ArrayList<>();
            while (source.next()) {
                StringBuilder row = new StringBuilder().append(source.row().nanos());
                double[] values = source.row().values();
                for (int i = 0; i < values.length; i++) {
                    if (!Double.isNaN(values[i])) {
                        row.append(" " + source.layout().slots().get(i).name() + "=" + values[i]);
                    }
                }
                rows.add(row.toString());
            }
            warnings = source.warnings();
            description = source.description();
            return rows;
        }
    }
}
