package sigmaforge.tools.cli.usage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sigmaforge.testing.Project;

/** Cases of attitude, gates, bounds and precision, with the results that their notes derive. Smoothers must give them too. */
class FieldCasesTest extends CommandFixture {
    private static final String DEFAULT = "cqkf + sqrt";

    @ParameterizedTest
    @CsvSource({"replay, ekf", "replay, cqkf + sqrt", "smooth, ekf", "smooth, cqkf + sqrt"})
    void yawWithoutHeading(String command, String recipe) {
        Outcome outcome = onCase(command, "yaw-without-heading", recipe);
        for (double z : outcome.column("attitude[3]")) {
            assertThat(Math.toDegrees(2 * z)).isCloseTo(0, within(0.1));
        }
        assertThat(Arrays.stream(outcome.column("attitude[2].sd")).min().orElseThrow())
                .isGreaterThan(0.499);
        assertThat(outcome.last("attitude[2].sd")).isCloseTo(0.5003, within(1e-4));
    }

    @ParameterizedTest
    @CsvSource({"replay, ukf", "replay, cqkf + sqrt", "smooth, ckf"})
    void wideYaw(String command, String recipe) {
        Outcome outcome = onCase(command, "wide-yaw-sigma-points", recipe);
        assertThat(Math.toDegrees(2 * Math.atan2(outcome.last("attitude[3]"), outcome.last("attitude[0]"))))
                .isCloseTo(49.978, within(0.01));
        assertThat(Math.toDegrees(outcome.last("attitude[2].sd"))).isCloseTo(1.154, within(0.005));
    }

    @ParameterizedTest
    @CsvSource({"replay, ekf", "replay, ukf", "smooth, ekf"})
    void preciseReading(String command, String recipe) {
        Outcome outcome = onCase(command, "precise-reading-without-sqrt", recipe);
        assertThat(outcome.last("x")).isCloseTo(1.00001, within(1e-10));
        assertThat(outcome.last("x.sd")).isCloseTo(Math.sqrt(0.5e-10), within(1e-12));
    }

    @ParameterizedTest
    @ValueSource(strings = {"replay", "smooth"})
    void receiverClockJump(String command) {
        Outcome outcome = onCase(command, "receiver-clock-jump", DEFAULT);
        assertThat(largest(outcome, "x")).isLessThan(0.01);
        assertThat(largest(outcome, "v")).isLessThan(0.01);
        assertThat(outcome.last("clock")).isCloseTo(299_792, within(1.0));
    }

    @ParameterizedTest
    @ValueSource(strings = {"replay", "smooth"})
    void recoveryLeavesOtherStates(String command) {
        Outcome outcome = onCase(command, "recovery-spoils-other-states", DEFAULT);
        assertThat(outcome.last("x")).isCloseTo(200, within(0.1));
        assertThat(largest(outcome, "v")).isLessThan(0.01);
        assertThat(largest(outcome, "height")).isCloseTo(100, within(1e-9));
        assertThat(largest(outcome, "height.sd")).isCloseTo(0.5, within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(strings = {"ekf", DEFAULT})
    void stateAtItsBound(String recipe) {
        Outcome outcome = onCase("replay", "state-at-its-bound", recipe);
        assertThat(outcome.err()).doesNotContain("UNDEFINED");
        double[] depth = outcome.column("depth");
        assertThat(new double[] {depth[25], depth[26], depth[28]})
                .containsExactly(new double[] {0.241, 0.287, 0.378}, within(0.005));
        assertThat(outcome.column("depth.sd")[25]).isCloseTo(0.019, within(0.001));
        assertThat(Arrays.stream(onCase("smooth", "state-at-its-bound", recipe).column("depth"))
                        .min()
                        .orElseThrow())
                .isNotNegative();
    }

    /** As it is given, the model never locks out on this part of the flight. With less patience it does. */
    @ParameterizedTest
    @Tag("long")
    @ValueSource(ints = {25, 1})
    void noRecoveryWidensTheWindOfARealFlight(int patience) throws IOException {
        Path flight = Project.shared("data/px4-flight");
        String model = Project.text(flight.resolve("px4-like-gated.ssm"))
                .replace("recover after 25", "recover after " + patience);
        Outcome outcome = run(
                "replay", model(model), flight.resolve("flight.ulg"), "--map-file=" + flight.resolve("px4-like.map"));
        assertThat(outcome.err().contains("recover")).isEqualTo(patience == 1);
        assertThat(largest(outcome, "wind[0].sd")).isCloseTo(Math.sqrt(1 + 2.5e-3 * 38.133921), within(1e-9));
    }

    /** The shipped car, with its origin just short of the line. */
    @Test
    void dateLine() {
        Outcome outcome = run(
                "replay",
                example("car.ssm"),
                Project.shared("cases/filter/date-line/log.csv"),
                "--set=origin_latitude=-16.8",
                "--set=origin_longitude=179.999",
                "--set=heading=0");
        assertThat(outcome.cells("gps.status")).containsOnly("OK");
        assertThat(outcome.last("east")).isCloseTo(400, within(0.5));
        assertThat(outcome.last("speed_scale")).isCloseTo(1, within(0.005));
    }

    @Test
    void theShippedCarSkipsAReceiverWithNoFix() {
        Outcome outcome = run("replay", example("car.ssm"), Project.shared("cases/filter/no-fix-zeros/log.csv"));
        assertThat(outcome.cells("gps.status")).containsOnly("OK", "SKIPPED");
        assertThat(outcome.last("north")).isCloseTo(590, within(0.5));
        assertThat(outcome.last("speed_scale")).isCloseTo(1, within(0.005));
    }

    private static Outcome onCase(String command, String name, String recipe) {
        Path folder = Project.shared("cases/filter/" + name);
        return run(command, folder.resolve("model.ssm"), folder.resolve("log.csv"), filters(recipe));
    }

    private static double largest(Outcome outcome, String column) {
        return Arrays.stream(outcome.column(column)).map(Math::abs).max().orElseThrow();
    }
}
