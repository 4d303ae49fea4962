package sigmaforge.modeldsl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Variable;

class ModelFilesTest {
    @Test
    void readsTheRobot() {
        CheckedModel checked = ModelReader.read(Models.ROOT.resolve("examples/robot.ssm"), List.of());
        Model model = checked.model();
        assertThat(checked.warnings()).isEmpty();
        assertThat(model.step().block().noises())
                .extracting(noise -> noise.variable().name())
                .containsExactly("slip", "skid", "x_noise", "y_noise");
        assertThat(model.scenarios().get(0).samplings().get(0).period()).isEqualTo(0.2);
    }

    @ParameterizedTest
    @CsvSource({"attitude, 7", "car, 5", "lidar-radar, 5", "ins, 16", "orbit, 6"})
    void readsTheExamples(String name, int states) {
        CheckedModel checked = ModelReader.read(Models.ROOT.resolve("examples/" + name + ".ssm"), List.of());
        assertThat(checked.warnings()).isEmpty();
        assertThat(checked.model().scenarios()).isNotEmpty();
        assertThat(Variable.size(checked.model().stateVariables())).isEqualTo(states);
    }

    @ParameterizedTest
    @CsvSource({"ins15, 15", "lorenz3, 3", "turn5, 5"})
    void readsTheBenchmarks(String name, int states) {
        Path file = Models.ROOT.resolve(
                "hil-tests/benchmarks/src/main/resources/sigmaforge/hil/benchmarks/" + name + ".ssm");
        CheckedModel checked = ModelReader.read(file, List.of());
        assertThat(checked.warnings()).isEmpty();
        assertThat(Variable.size(checked.model().stateVariables())).isEqualTo(states);
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8, true",
        "UTF-16LE, true",
        "UTF-16BE, true",
        "UTF-16LE, false",
        "UTF-16BE, false",
        "windows-1252, false"
    })
    void readsAnyUsualEncoding(Charset charset, boolean marked, @TempDir Path folder) throws IOException {
        String text = "# 5 °\r\nmodel Größe\rstate\tx\u00a0[µm] = 2 sd 1";
        Path file = Files.writeString(folder.resolve("m.ssm"), (marked ? "\uFEFF" : "") + text, charset);
        Model model = ModelReader.read(file, List.of()).model();
        assertThat(List.of(model.comment(), model.name())).containsExactly("5 °", "Größe");
        assertThat(model.states().get(0).mean().get(0).value()).isEqualTo(2e-6);
    }

    @Test
    void saysWhyAFileCannotBeRead(@TempDir Path folder) throws IOException {
        Path binary = Files.write(folder.resolve("m.jar"), new byte[] {'P', 'K', 3, 4, 0, 0, 0});
        assertThatThrownBy(() -> ModelReader.read(binary, List.of())).hasMessageContaining("is not a text file");
        assertThatThrownBy(() -> ModelReader.read(folder, List.of())).hasMessageContaining("is a folder");
        assertThatThrownBy(() -> ModelReader.read(folder.resolve("none"), List.of()))
                .hasMessageContaining("no such file");
    }
}
