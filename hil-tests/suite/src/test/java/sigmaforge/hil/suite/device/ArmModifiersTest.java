package sigmaforge.hil.suite.device;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import sigmaforge.hil.bench.junit.HilExtension;
import sigmaforge.hil.bench.verdict.Verdict;
import sigmaforge.testing.Project;

/** Emulated aarch64 gives the host's bits. Linking takes seconds, so each recipe has many modifiers. */
class ArmModifiersTest {
    private static final String TARGET = "linux-aarch64";
    private static final int STEPS = 100;

    @Test
    void aStochasticRuleInInformationForm() {
        equalsTheHost("sif(draws=10) + information + risk(mu=0.01) + strong_tracking + student + rounding");
    }

    @Test
    @Tag("long")
    void anIteratedSquareRootInformationFilter() {
        equalsTheHost("ekf + sqrt + information(prior=false) + iterated(times=3)");
    }

    private static void equalsTheHost(String recipe) {
        Rig.requiresArm(TARGET);

        Verdict verdict = HilExtension.of(Project.root().resolve("examples/papers/coupled-sines.ssm"))
                .filter(recipe)
                .target(TARGET)
                .bench()
                .steps(STEPS)
                .timeout(Duration.ofSeconds(60))
                .scenario("first");
        verdict.assertPassed();
        assertThat(verdict.steps()).isEqualTo(STEPS);
    }
}
