package sigmaforge.hil.suite.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sigmaforge.hil.suite.device.Rig.sigmaforge;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sigmaforge.hil.suite.device.Rig.Outcome;
import sigmaforge.targets.image.Image;
import sigmaforge.targets.image.Linker;
import sigmaforge.targets.image.platform.ExternalPrograms;
import sigmaforge.targets.image.platform.Target;
import sigmaforge.targets.image.platform.Toolchain;

class ImageTest {
    private final Image robot = Rig.ROBOT.image();

    @TempDir
    Path folder;

    @Test
    void linkingAgainOverAnImageGivesTheSameBytes() throws IOException {
        Path again = copy("my image's \"$folder\"");
        Files.writeString(again.resolve("conf/jvm.options"), "-Xint");
        Outcome outcome = sigmaforge("image", Rig.MODEL, "-o", again, "--archive");

        assertThat(outcome.status()).as(outcome.err()).isZero();
        assertThat(outcome.err())
                .contains("with the jlink of " + robot.manifest().jlink());
        assertThat(Image.open(again).manifest()).isEqualTo(robot.manifest());
        robot.archive(folder.resolve("first.tar.gz"));
        assertThat(Files.mismatch(Path.of(again + ".tar.gz"), folder.resolve("first.tar.gz")))
                .isEqualTo(-1);
        assertThat(folder.toFile().list()).hasSize(3);

        Path board = Files.createDirectory(folder.resolve("a board"));
        ExternalPrograms.run(board, List.of("tar", "xf", "../first.tar.gz"));
        Path link = Files.createSymbolicLink(folder.resolve("link"), board.resolve("robot-filter/bin/filter"));
        assertThat(ExternalPrograms.run(folder, List.of(link.toString(), "--self-test", "--warm-up=0")))
                .contains("self-test passed", "step time, cold");
    }

    @Test
    void holdsThreeModulesAndTheFilesThatItLists() throws IOException {
        assertThat(ExternalPrograms.run(folder, List.of(robot.folder() + "/bin/java", "--list-modules"))
                        .lines()
                        .map(module -> module.replaceAll("@.*", "")))
                .containsExactly("java.base", "sigmaforge.filter", "sigmaforge.runtime");
        Path sums = Files.writeString(
                folder.resolve("sums"),
                robot.manifest().files().entrySet().stream()
                        .map(file -> file.getValue() + "  " + file.getKey() + "\n")
                        .collect(Collectors.joining()));
        assertThat(ExternalPrograms.run(robot.folder(), List.of("sha256sum", "--check", sums.toString())))
                .contains("bin/filter: OK", "lib/modules: OK", "robot-filter.service: OK");
        assertThat(robot.manifest().glibc()).matches("2\\.[1-9][0-9]");
    }

    @Test
    void leavesAloneWhatIsNotItsOwn() throws IOException {
        Path foreign = Files.createDirectory(folder.resolve("thesis"));
        Path file = Files.writeString(foreign.resolve("manifest.json"), "{\"name\": \"mine\"}");
        Path added = Files.writeString(copy("image").resolve("bin/notes"), "mine");
        for (Path output : List.of(foreign, file, folder.resolve("image"))) {
            Outcome outcome = sigmaforge("image", Rig.MODEL, "-o", output);
            assertThat(outcome.status()).isEqualTo(2);
            assertThat(outcome.err()).contains(output.toString(), "left as it is");
        }
        assertThat(file).content().contains("mine");
        assertThat(added).hasContent("mine");
    }

    /** As when a target's jmods have gone missing: jlink takes its own instead, and succeeds. */
    @Test
    void refusesWhatWasLinkedForAnotherCpu() {
        Toolchain mistaken = new Toolchain(
                Target.LINUX_ARMHF,
                Toolchain.find(Target.host(), Optional.empty()).jdk(),
                Optional.empty());
        assertThatThrownBy(() -> Linker.link(Rig.ROBOT.compiled(), mistaken, folder.resolve("image")))
                .hasMessageContaining("is for " + Target.host() + ", not for linux-armhf");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void anImageWithAWrongAnswerDoesNotStart() throws IOException {
        Path firmware = copy("image").resolve("lib/firmware.bin");
        byte[] bytes = Files.readAllBytes(firmware);
        bytes[bytes.length - Long.BYTES] ^= 1;
        Files.write(firmware, bytes);
        Outcome outcome = Rig.hil("--image", folder.resolve("image"));
        assertThat(outcome.status()).isEqualTo(1);
        assertThat(outcome.out()).contains("device: error: the self-test failed");
    }

    private Path copy(String name) throws IOException {
        ExternalPrograms.run(folder, List.of("cp", "-r", robot.folder().toString(), name));
        return folder.resolve(name);
    }
}
