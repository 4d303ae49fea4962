package sigmaforge.hil.suite.device;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import sigmaforge.hil.bench.junit.HilExtension;
import sigmaforge.hil.bench.verdict.Verdict;
import sigmaforge.targets.image.platform.Jdk;
import sigmaforge.targets.image.platform.Programs;
import sigmaforge.targets.image.platform.Target;
import sigmaforge.targets.image.platform.TargetStore;
import sigmaforge.targets.image.platform.Toolchain;
import sigmaforge.testing.Project;

/** Random draws give the host's bits on emulated ARM, and go on from a checkpoint as if nothing had happened. */
class OnBoardTest {
    @Test
    void particlesAndEnsemblesPassOnAarch64AcrossARestart() {
        Project.requires(Programs.find("qemu-aarch64-static").isPresent(), "qemu-aarch64-static is not installed");
        String status = Toolchain.status(Target.named("linux-aarch64"), Jdk.installed(), TargetStore.ofUser());
        Project.requires(status.startsWith("ready"), status);
        Stream.of("particle(count=200)", "enkf + risk(mu=0.01)").parallel().forEach(recipe -> {
            Verdict verdict = HilExtension.of(Project.paper("pendulum-clutter"))
                    .filter(recipe)
                    .target("linux-aarch64")
                    .bench()
                    .steps(100)
                    .fault("restart=50")
                    .timeout(Duration.ofSeconds(120))
                    .scenario("swing");
            verdict.assertPassed();
            assertThat(verdict.steps()).isEqualTo(100);
        });
    }
}
