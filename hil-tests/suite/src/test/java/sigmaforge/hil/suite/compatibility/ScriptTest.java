package sigmaforge.hil.suite.compatibility;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import sigmaforge.testing.Project;
import sigmaforge.tools.cli.Main;

/** Commands on models, logs, a mapping and shards. Each line of the script names the file that holds its output. */
class ScriptTest {
    static List<String> script() {
        return FirstRelease.lines("script.txt");
    }

    @ParameterizedTest
    @MethodSource("script")
    void everyColumnHoldsWhatItDid(String line) {
        String[] sides = line.split(" > ");
        String[] arguments = Stream.of(sides[0].split(" "))
                .map(word -> Files.exists(FirstRelease.file(word))
                        ? FirstRelease.file(word).toString()
                        : word)
                .toArray(String[]::new);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        assertThat(Main.run(InputStream.nullInputStream(), out, err, arguments))
                .as("%s", err)
                .isZero();

        List<NamedCsvRecord> now = rows(out.toString(UTF_8));
        List<NamedCsvRecord> then = rows(Project.text(FirstRelease.file(sides[1])));
        assertThat(now).isNotEmpty().hasSameSizeAs(then);
        assertThat(now.get(0).getHeader()).startsWith(then.get(0).getHeader().toArray(String[]::new));
        for (int row = 0; row < then.size(); row++) {
            for (String column : then.get(row).getHeader()) {
                FirstRelease.assertSame(
                        sides[1] + ", row " + (row + 1) + ", " + column,
                        now.get(row).getField(column),
                        then.get(row).getField(column));
            }
        }
    }

    private static List<NamedCsvRecord> rows(String csv) {
        return CsvReader.builder().ofNamedCsvRecord(csv).stream().toList();
    }
}
