package sigmaforge.tools.cli.examples;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import sigmaforge.codegen.FilterGenerator;
import sigmaforge.codegen.JavaSource;
import sigmaforge.modeldsl.ModelReader;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.testing.Project;

class SavedDifferentlyTest {
    private static final JavaSource PLAIN = source(Examples.file("robot"));

    static Stream<Arguments> savings() {
        String text = Project.text(Examples.file("robot"));
        String windows = text.replace("\n", "\r\n");
        return Stream.of(
                Arguments.of("byte-order mark", ("\uFEFF" + text).getBytes(UTF_8)),
                Arguments.of("CRLF", windows.getBytes(UTF_8)),
                Arguments.of("tabs", text.replaceAll(" {2,}", "\t").getBytes(UTF_8)),
                Arguments.of("trailing spaces", text.replace("\n", "  \n").getBytes(UTF_8)),
                Arguments.of("UTF-16, big end first", text.getBytes(UTF_16)),
                Arguments.of("UTF-16, as Windows saves it", ("\uFEFF" + windows).getBytes(UTF_16LE)),
                Arguments.of("no final newline", text.strip().getBytes(UTF_8)));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("savings")
    void givesTheSameSource(String how, byte[] bytes, @TempDir Path folder) throws IOException {
        assertThat(source(Files.write(folder.resolve("robot.ssm"), bytes)))
                .as(how)
                .isEqualTo(PLAIN);
    }

    private static JavaSource source(Path file) {
        Model model = ModelReader.read(file, List.of()).model();
        return FilterGenerator.generate(model, model.recipe(), "filters").source();
    }
}
