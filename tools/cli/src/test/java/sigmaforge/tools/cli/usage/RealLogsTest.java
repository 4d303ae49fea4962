package sigmaforge.tools.cli.usage;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import sigmaforge.testing.Project;

class RealLogsTest extends CommandFixture {
    private static final List<Object> PX4 = List.of(
            "replay",
            example("attitude.ssm"),
            "--map-file=" + example("attitude-px4.map"),
            "--set=attitude=[0.9926,0.0095,0.0002,0.1208]",
            "--set=field=[44.4,-0.7,-5.3]");

    @Test
    void aUlogAndItsCsvFilesGiveTheSameEstimates() {
        Outcome binary = run(PX4, Project.shared("data/px4/sample_log_small.ulg"));
        Outcome text = run(
                PX4,
                Stream.of("vehicle_attitude", "vehicle_magnetometer", "sensor_combined", "vehicle_air_data")
                        .map(topic -> Project.shared("data/px4/sample_log_small_" + topic + "_0.csv"))
                        .toList());
        assertThat(binary.out()).isEqualTo(text.out()).hasLineCount(1 + 1298 + 1298 + 319);
        // Only the tilt can agree: PX4's heading slews by 12 degrees in this log, while its gyro and compass stand
        // still.
        assertThat(Math.hypot(binary.figure("RMSE attitude[0]"), binary.figure("RMSE attitude[1]")))
                .isLessThan(Math.toRadians(0.5));
        assertThat(binary.figure("RMSE |attitude|")).isLessThan(Math.toRadians(12));
    }

    @Test
    void aTruncatedUlogIsReadAsFarAsItIsWhole() throws IOException {
        byte[] whole = Files.readAllBytes(Project.shared("data/px4/sample_log_small.ulg"));
        Outcome replay = run(PX4, Files.write(folder.resolve("cut.ulg"), Arrays.copyOf(whole, 500_001)));
        assertThat(replay.err()).containsPattern("warning: .*cut.ulg is truncated");
        assertThat(replay.cells("t")).hasSizeBetween(1000, 2000);
    }

    @Test
    void theCarDriveReplaysAsPublishedAndEndsNearItsStart() {
        Outcome replay = run(
                "replay",
                example("car.ssm"),
                Project.shared("data/vehicle-gps-imu/2014-03-26-000-Data.csv"),
                "--map-file=" + example("car-drive.map"),
                List.of("--set=origin_latitude=51.039553", "--set=origin_longitude=13.792498", "--set=heading=125"));
        assertThat(replay.err()).contains("10,800 rows", "gps: 2,117 accepted, 0 refused");
        assertThat(Math.hypot(replay.last("east"), replay.last("north"))).isBetween(5.0, 15.0);
    }

    @Test
    void withThePublishersNoiseTheRobotsFilterIsCalledOverconfident() throws IOException {
        Path published = model(Project.text(example("robot.ssm")).replace("psd 1e-3", ""));
        Path report = folder.resolve("report.html");
        Outcome replay = run(
                "replay",
                published,
                Project.shared("data/robot-range-bearing/drive.csv"),
                "--filter=ekf",
                "--report",
                report);
        assertThat(replay.figure("RMSE |x, y|")).isEqualTo(0.0666);
        assertThat(Project.text(report))
                .contains("overconfident: NEES 609 where 3 is expected; the process noise is probably too small");
    }
}
