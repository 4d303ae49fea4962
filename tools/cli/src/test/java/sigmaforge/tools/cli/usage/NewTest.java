package sigmaforge.tools.cli.usage;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import sigmaforge.modeldsl.template.Template;

class NewTest extends CommandFixture {
    @ParameterizedTest
    @EnumSource
    void aTemplateHasNoWarningAndFollowsItsScenario(Template template) {
        String model = started(template);
        assertThat(run("check", model).err()).isEmpty();
        Outcome runs = run("compare", model, "--runs=10", "--no-bound", "-o", "-");
        assertThat(runs.last("lost") + runs.last("failed")).isZero();
        assertThat(run("new", "--help").out()).contains(template + ": ");
    }

    @ParameterizedTest
    @EnumSource
    @Tag("long")
    void aTemplatePassesOnTheBench(Template template) {
        assertThat(run("hil", started(template)).err()).doesNotContain("warning");
    }

    @ParameterizedTest
    @CsvSource({
        "mars-rover.ssm, mars-rover.ssm, MarsRover",
        "new folder/my_GPS v1.2, new folder/my_GPS v1.2.ssm, MyGPSV12",
        "3d, 3d.ssm, Model3d",
        "$#, $#.ssm, Model",
        "state, state.ssm, State"
    })
    void theFileNamesTheModel(String given, String file, String name) {
        assertThat(run("new", folder.resolve(given)).out().strip())
                .isEqualTo(folder.resolve(file).toString());
        assertThat(run("check", folder.resolve(file)).out()).startsWith(name + "Filter: ");
    }

    @Test
    void nothingIsOverwritten() throws IOException {
        Path mine = model("mine");
        Path link = Files.createSymbolicLink(folder.resolve("link.ssm"), folder.resolve("absent"));
        assertThat(refusal("new", mine)).contains("exists already");
        assertThat(refusal("new", folder.resolve("model"))).contains("model.ssm exists already");
        assertThat(refusal("new", link)).contains("exists already");
        assertThat(refusal("new", folder.resolve(".."))).contains("names no file");
        assertThat(refusal("new", folder.resolve("other"), "--template=boat")).containsIgnoringCase("tracker");
        assertThat(mine).hasContent("mine");
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("model.ssm", "link.ssm");
    }

    private String started(Template template) {
        return run("new", folder.resolve("first.ssm"), "--template", template)
                .out()
                .strip();
    }
}
