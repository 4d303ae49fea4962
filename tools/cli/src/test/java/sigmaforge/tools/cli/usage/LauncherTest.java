package sigmaforge.tools.cli.usage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import sigmaforge.targets.image.platform.ExternalPrograms;
import sigmaforge.testing.Project;

/** The launcher's own logic, with scripts in place of Maven and Java. */
class LauncherTest extends CommandFixture {
    private Path root;
    private Path tools;
    private Path link;

    @BeforeEach
    void layOutACheckout() throws IOException {
        root = Files.createDirectories(folder.resolve("a checkout"));
        tools = Files.createDirectories(folder.resolve("bin"));
        Files.copy(
                Project.root().resolve("sigmaforge"), root.resolve("sigmaforge"), StandardCopyOption.COPY_ATTRIBUTES);
        Files.writeString(root.resolve("pom.xml"), "first");
        link = Files.createSymbolicLink(folder.resolve("link"), Path.of("a checkout/sigmaforge"));
        script("mvn", """
                echo built >> "$JAVA_HOME/builds"; echo noise; sleep 0.3
                ! grep -q broken pom.xml && mkdir -p lib tools/cli/target && touch tools/cli/target/cli-1.jar""");
        script("java", "echo \"${@: -1}\"; exit 7");
        script("javac", "");
        Files.writeString(folder.resolve("release"), "JAVA_VERSION=\"17.0.1\"\n");
    }

    @Test
    void itBuildsOnceForEachStateOfTheSources() throws IOException {
        List<Process> together = List.of(start(), start());
        for (Process process : together) {
            Outcome outcome = finish(process);
            assertThat(outcome.out()).isEqualTo("two words\n");
            assertThat(outcome.status()).isEqualTo(7);
        }
        Files.writeString(root.resolve("README.md"), "not a source");
        assertThat(finish(start()).err()).isEmpty();
        assertThat(folder.resolve("builds")).hasContent("built");
        Files.writeString(root.resolve("pom.xml"), "second");
        assertThat(finish(start()).err()).contains("Building");
        assertThat(folder.resolve("builds")).hasContent("built\nbuilt");
    }

    @Test
    void itSaysWhyItCannotBuild() throws IOException {
        Files.writeString(root.resolve("pom.xml"), "broken");
        Outcome broken = finish(start());
        assertThat(broken.status()).isEqualTo(2);
        assertThat(broken.out()).isEmpty();
        assertThat(broken.err()).contains("noise", "the build failed");
    }

    @Test
    void itSaysWhatToInstall() throws IOException {
        Path withoutMaven = Files.createDirectory(folder.resolve("few programs"));
        for (String name : List.of("bash", "readlink", "dirname", "find", "sort", "xargs", "cksum", "tr", "sed")) {
            Files.copy(ExternalPrograms.find(name).orElseThrow(), withoutMaven.resolve(name));
        }
        ProcessBuilder launcher = launcher();
        launcher.environment().put("PATH", withoutMaven.toString());
        assertThat(refusal(launcher)).contains("no mvn", "Install Apache Maven");
        Files.delete(tools.resolve("javac"));
        assertThat(refusal(launcher)).contains("is a JRE", "Install a JDK");
        Files.writeString(folder.resolve("release"), "JAVA_VERSION=\"11.0.20\"\n");
        assertThat(refusal(launcher)).contains("is not Java 17 or later", "Install a JDK");
        launcher.environment().remove("JAVA_HOME");
        assertThat(refusal(launcher)).contains("no java in the PATH", "Install a JDK");
    }

    @Test
    void itAsksAShimWhereItsJdkIs() throws IOException {
        Path shims = Files.createDirectories(folder.resolve("manager/bin"));
        script("java", "echo \"    java.home = ${JAVA_HOME%/manager}\"");
        Files.move(tools.resolve("java"), shims.resolve("java"));
        ProcessBuilder launcher = launcher();
        launcher.environment().put("JAVA_HOME", shims.getParent().toString());
        assertThat(finish(launcher.start()).status()).isZero();
    }

    @Test
    void aCopyOnItsOwnSaysWhatItLacks() throws IOException {
        Files.delete(root.resolve("pom.xml"));
        assertThat(refusal(launcher())).contains("Link to this script");
    }

    private static String refusal(ProcessBuilder launcher) throws IOException {
        Outcome outcome = finish(launcher.start());
        assertThat(outcome.status()).as(outcome.err()).isEqualTo(2);
        return outcome.err();
    }

    private void script(String name, String body) throws IOException {
        Path script = Files.writeString(tools.resolve(name), "#!/usr/bin/env bash\n" + body + "\n");
        assertThat(script.toFile().setExecutable(true)).isTrue();
    }

    private Process start() throws IOException {
        return launcher().start();
    }

    private ProcessBuilder launcher() {
        ProcessBuilder launcher = new ProcessBuilder(link.toString(), "two words").directory(tools.toFile());
        launcher.environment().put("JAVA_HOME", folder.toString());
        launcher.environment().merge("PATH", tools.toString(), (old, first) -> first + ":" + old);
        return launcher;
    }

    private static Outcome finish(Process process) throws IOException {
        String out = new String(process.getInputStream().readAllBytes(), UTF_8);
        String err = new String(process.getErrorStream().readAllBytes(), UTF_8);
        return new Outcome(process.onExit().join().exitValue(), out, err);
    }
}
