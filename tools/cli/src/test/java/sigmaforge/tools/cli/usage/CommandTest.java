package sigmaforge.tools.cli.usage;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;

class CommandTest extends CommandFixture {
    @Test
    void checkGivesWarningsApartFromSizes() throws IOException {
        Outcome check = run("check", model(WALK + "param spare = 1\n"), "--filter", "ukf(alpha=0.1)");
        assertThat(check.err()).contains("warning", "spare", "negative");
        assertThat(check.out()).contains("WalkFilter: ukf(", "1 state", "bytes").containsPattern("update probe +3 ");
    }

    @Test
    void javacAloneCompilesAStandaloneFilter() throws IOException {
        Path root = folder.resolve("new folder");
        run("generate", example("robot.ssm"), "-o", root, "--package", "com.acme", "--standalone");
        assertThat(root.resolve("com/acme/RobotFilter.java")).exists();
        List<String> arguments =
                new ArrayList<>(List.of("-proc:none", "-Xlint:all", "-Werror", "-cp", root.toString()));
        try (Stream<Path> files = Files.walk(root)) {
            files.filter(Files::isRegularFile).forEach(file -> arguments.add(file.toString()));
        }
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments.toArray(String[]::new)))
                .isZero();
    }

    @Test
    void badUsageHasStatusTwoAndNoStackTrace() throws IOException {
        Path walk = model(WALK);
        assertThat(refusal("chek", walk)).contains("sigmaforge check");
        assertThat(refusal("check", folder.resolve("absent.ssm"))).contains("absent.ssm");
        assertThat(refusal("check", walk, "--filter", "ekff")).contains("'ekf'");
        assertThat(refusal("check", walk, filters("ekf", "ckf"))).contains("one --filter");
        assertThat(refusal("generate", walk, "-o", folder, "--package", "../up"))
                .contains("not a Java package");
        assertThat(refusal("replay", walk)).contains("name a log");
        assertThat(refusal("replay", walk, folder)).contains("it is a folder");
        assertThat(refusal("simulate", walk)).contains("has no scenario");
        assertThat(refusal("simulate", example("robot.ssm"), "--scenario", "square"))
                .contains("it has circle");
        assertThat(refusal("compare", walk, "--runs", 0)).contains("--runs");
        assertThat(refusal("compare", walk, "--shard", "0/4")).contains("--shard 0/4");
        assertThat(refusal("merge", walk)).contains("not a whole shard file");
    }
}
