package sigmaforge.hil.suite.device;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import sigmaforge.hil.bench.junit.HilExtension;
import sigmaforge.hil.bench.verdict.Verdict;
import sigmaforge.testing.Project;

/** Random draws give the host's bits on emulated ARM, and go on from a checkpoint as if nothing had happened. */
class OnBoardTest {
    @Test
    void particlesAndEnsemblesPassOnAarch64AcrossARestart() {
        Rig.requiresArm("linux-aarch64");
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
