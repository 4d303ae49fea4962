package sigmaforge.hil.suite.device;

import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import sigmaforge.hil.bench.junit.HilExtension;
import sigmaforge.hil.bench.link.DeviceProcess;
import sigmaforge.targets.image.platform.ExternalPrograms;
import sigmaforge.targets.image.platform.Jdk;
import sigmaforge.targets.image.platform.Target;
import sigmaforge.targets.image.platform.TargetStore;
import sigmaforge.targets.image.platform.Toolchain;
import sigmaforge.testing.Prerequisite;
import sigmaforge.testing.Project;
import sigmaforge.tools.cli.Main;

/** What these tests share. Linking takes seconds, so one image of the robot serves them all. */
final class Rig {
    static final Path MODEL = example("robot.ssm");
    static final HilExtension ROBOT = HilExtension.of(MODEL);

    /** Generous, since it only bounds a failure. */
    static final Duration PATIENCE = Duration.ofSeconds(60);

    /** What a command did. */
    record Outcome(int status, String out, String err) {}

    private Rig() {}

    static Path example(String name) {
        return Project.root().resolve("examples").resolve(name);
    }

    static Outcome sigmaforge(Object... arguments) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status = Main.run(
                InputStream.nullInputStream(),
                out,
                err,
                Stream.of(arguments).map(String::valueOf).toArray(String[]::new));
        return new Outcome(status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
    }

    /** {@code hil} on the robot's model, with these further arguments. */
    static Outcome hil(Object... arguments) {
        return sigmaforge(
                Stream.concat(Stream.of("hil", MODEL), Stream.of(arguments)).toArray());
    }

    /** The robot's device, with no warm-up. */
    static DeviceProcess start(String... arguments) {
        return new DeviceProcess(
                ROBOT.image(),
                List.of(),
                Stream.concat(Stream.of("--warm-up=0"), Stream.of(arguments)).toList());
    }

    static void requires(Prerequisite prerequisite, String program) {
        prerequisite.check(ExternalPrograms.find(program).isPresent(), program + " is not installed");
    }

    /** The target's JDK modules, and the emulator that runs its images. */
    static void requiresArm(String target) {
        requires(Prerequisite.QEMU, target.equals("linux-armhf") ? "qemu-arm-static" : "qemu-aarch64-static");
        String status = Toolchain.status(Target.named(target), Jdk.installed(), TargetStore.ofUser());
        Prerequisite.ARM.check(status.startsWith("ready"), target + ": " + status);
    }
}
