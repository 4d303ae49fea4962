package sigmaforge.hil.suite.device;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import sigmaforge.hil.bench.Bench;
import sigmaforge.hil.bench.junit.HilExtension;
import sigmaforge.hil.bench.verdict.Verdict;
import sigmaforge.targets.image.platform.Target;
import sigmaforge.testing.Project;
import sigmaforge.testing.Tier;

/** ARM images under qemu-user give the host's bits. */
class ArmTest {
    private static final int STEPS = Tier.quickOrLong(300, 1000);
    private static final List<String> TARGETS = List.of("linux-aarch64", "linux-armhf");

    @Test
    @Tag("long")
    void onTheRealRobotsLog() {
        Path log = Project.shared("data/robot-range-bearing/drive.csv");
        onBothTargets("robot.ssm", bench -> bench.replay(log));
    }

    @Test
    void onATumblingAttitude() {
        onBothTargets("attitude.ssm", bench -> bench.scenario("tumble"));
    }

    @Test
    @Tag("long")
    void onInertialNavigation() {
        onBothTargets("ins.ssm", bench -> bench.scenario("eight"));
    }

    /** Side by side, since linking and emulating are most of the suite's time. */
    private static void onBothTargets(String model, Function<Bench, Verdict> run) {
        TARGETS.forEach(Rig::requiresArm);
        TARGETS.parallelStream().forEach(target -> {
            HilExtension hil = HilExtension.of(Rig.example(model)).target(target);
            Verdict verdict = run.apply(hil.bench().steps(STEPS).timeout(Rig.PATIENCE));
            verdict.assertPassed();
            assertThat(verdict.steps()).isEqualTo(STEPS);
            assertThat(verdict.text()).contains(Target.named(target).isHost() ? "latency" : "latency (emulated)");
            assertThat(hil.image().bytes()).isLessThan(40_000_000);
        });
    }
}
