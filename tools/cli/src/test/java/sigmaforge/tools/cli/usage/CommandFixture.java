package sigmaforge.tools.cli.usage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.io.TempDir;
import sigmaforge.testing.Project;
import sigmaforge.tools.cli.Main;

/** Calls the command in this process, on files in a folder of the test's own. */
abstract class CommandFixture {
    /** A random walk of unit density, read with unit variance. */
    static final String WALK = """
            model Walk
            state x = 0 var 1
            step {
              next x = x psd 1
            }
            sensor probe {
              z = x var 1
            }
            """;

    @TempDir
    Path folder;

    record Outcome(int status, String out, String err) {
        /** A column of standard output, which is CSV without quotes. */
        List<String> cells(String name) {
            List<List<String>> lines =
                    out.lines().map(line -> List.of(line.split(",", -1))).toList();
            assertThat(lines.get(0)).contains(name);
            return lines.stream()
                    .skip(1)
                    .map(line -> line.get(lines.get(0).indexOf(name)))
                    .toList();
        }

        double[] column(String name) {
            return cells(name).stream()
                    .mapToDouble(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
                    .toArray();
        }

        double last(String name) {
            double[] column = column(name);
            return column[column.length - 1];
        }

        /** The number after these words in the summary. */
        double figure(String words) {
            Matcher figure = Pattern.compile(Pattern.quote(words) + " (\\S+)").matcher(err);
            assertThat(figure.find()).as(err).isTrue();
            return Double.parseDouble(figure.group(1));
        }
    }

    static Outcome attempt(Object... arguments) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        String[] words = Arrays.stream(arguments)
                .flatMap(argument -> argument instanceof List<?> list ? list.stream() : List.of(argument).stream())
                .map(Object::toString)
                .toArray(String[]::new);
        int status = Main.run(InputStream.nullInputStream(), out, err, words);
        return new Outcome(status, out.toString(UTF_8), err.toString(UTF_8));
    }

    /** Must succeed. A list stands for its elements. */
    static Outcome run(Object... arguments) {
        Outcome outcome = attempt(arguments);
        assertThat(outcome.status()).as(outcome.err()).isZero();
        return outcome;
    }

    /** The message of a command that must refuse its input. */
    static String refusal(Object... arguments) {
        Outcome outcome = attempt(arguments);
        assertThat(outcome.status()).as(outcome.err()).isEqualTo(2);
        assertThat(outcome.err()).contains("error: ").doesNotContain("Exception", "\tat ");
        return outcome.err();
    }

    static List<String> filters(String... recipes) {
        return Arrays.stream(recipes).map(recipe -> "--filter=" + recipe).toList();
    }

    static Path example(String name) {
        return Project.root().resolve("examples").resolve(name);
    }

    Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    Path model(String text) throws IOException {
        return file("model.ssm", text);
    }

    Path log(String text) throws IOException {
        return file("log.csv", text);
    }
}
