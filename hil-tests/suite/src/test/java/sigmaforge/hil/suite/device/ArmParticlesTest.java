package sigmaforge.hil.suite.device;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import sigmaforge.hil.bench.junit.HilExtension;
import sigmaforge.hil.bench.verdict.Verdict;
import sigmaforge.testing.Project;
import sigmaforge.testing.Tier;

/** Random draws give the host's bits on emulated ARM, and go on from a checkpoint as if nothing had happened. */
class ArmParticlesTest {
    @Test
    void aParticleFilter() {
        passesAcrossARestart("particle(count=" + Tier.quickOrLong(30, 200) + ")");
    }

    @Test
    @Tag("long")
    void anEnsemble() {
        passesAcrossARestart("enkf + risk(mu=0.01)");
    }

    private static void passesAcrossARestart(String recipe) {
        Rig.requiresArm("linux-aarch64");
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
    }
}
