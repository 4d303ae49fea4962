package sigmaforge.hil.suite.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static sigmaforge.hil.suite.device.Rig.hil;
import static sigmaforge.hil.suite.device.Rig.sigmaforge;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import sigmaforge.hil.bench.Bench;
import sigmaforge.hil.bench.junit.HilExtension;
import sigmaforge.hil.bench.link.DeviceProcess;
import sigmaforge.hil.bench.link.Medium;
import sigmaforge.hil.bench.verdict.Verdict;
import sigmaforge.hil.suite.device.Rig.Outcome;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.runtime.link.Address;
import sigmaforge.targets.image.platform.ExternalPrograms;
import sigmaforge.testing.Estimates;
import sigmaforge.testing.Prerequisite;
import sigmaforge.testing.Project;

class HostDeviceTest {
    @RegisterExtension
    static final HilExtension ROBOT = Rig.ROBOT;

    @TempDir
    Path folder;

    /** The figures are those of the data's own notes, from an independent calculation. */
    @Test
    void followsTheRealRobot() throws IOException {
        Path log = Project.shared("data/robot-range-bearing/drive.csv");
        Path estimates = folder.resolve("device.csv");
        Outcome outcome = hil(log, "--image", ROBOT.image().folder(), "-o", estimates);

        assertThat(outcome.out())
                .contains("31,305 steps compared", " 0 mismatches", "0.0296 m", "0.0178 rad", "verdict: PASS");
        assertThat(outcome.status()).isZero();
        assertThat(lastState(Files.readString(estimates)))
                .containsExactly(new double[] {7.527215, 0.266036, 0.424446}, within(1e-6));
    }

    @ParameterizedTest
    @EnumSource
    void aBadLinkLeavesEveryEstimateAsItWas(Medium medium) throws IOException {
        if (medium == Medium.SERIAL) {
            Rig.requires(Prerequisite.SOCAT, "socat");
        }
        Path log = simulated();
        Path estimates = folder.resolve("device.csv");
        Outcome outcome = hil(
                log,
                "--image",
                ROBOT.image().folder(),
                "--transport",
                medium,
                "-o",
                estimates,
                "--covariance",
                "--fault=corrupt=3%,truncate=2%,lose=2%,noise=5%,duplicate=5%,delay=2%,restart=300");

        assertThat(outcome.status()).as(outcome.toString()).isZero();
        assertThat(outcome.out()).containsPattern("dropped \\d\\d+ damaged frames and knew \\d\\d+ repeated commands");
        assertThat(outcome.out()).contains("restart 1");
        assertThat(estimates)
                .hasContent(sigmaforge("replay", Rig.MODEL, log, "--covariance").out());
    }

    @ParameterizedTest
    @EnumSource
    void theInterpreterAllocatesNothing(Medium medium, Bench bench) {
        if (medium == Medium.SERIAL) {
            Rig.requires(Prerequisite.SOCAT, "socat");
        }
        // A restart that is never due turns checkpoints on.
        Verdict verdict = bench.transport(medium)
                .jvmOption("-Xint")
                .fault("noise=5%")
                .fault("duplicate=5%")
                .fault("dropout=5%")
                .fault("restart=1000000")
                .scenario("circle");
        verdict.assertPassed();
        assertThat(verdict.allocatedBytes()).isZero();
        assertThat(verdict.text()).contains("0 bytes allocated on the device, interpreted");
    }

    @Test
    void aMeterThatIsBlindDoesNotPass(Bench bench) {
        assertThat(bench.jvmOption("-XX:+UseTLAB").steps(5).scenario("circle").text())
                .contains("FAIL  allocation: the device cannot measure it");
    }

    @Test
    void sensorFaultsReachBothSidesAlike(Bench bench) {
        Verdict verdict = bench.fault("outlier=0.1")
                .fault("dropout=0.1")
                .maxRmse("x", 0.1)
                .scenario("circle");
        assertThat(verdict.mismatches()).isZero();
        assertThat(verdict.faults().get("dropout"))
                .isPositive()
                .isEqualTo(verdict.replay()
                        .orElseThrow()
                        .readings()
                        .get(0)
                        .outcomes()
                        .count(Status.NO_READING));
        assertThat(verdict.text()).contains("FAIL  accuracy of x");
    }

    @Test
    void aDeviceThatCannotStartIsQuoted(Bench bench) {
        assertThat(bench.jvmOption("-XX:+NoSuchFlag").scenario("circle").text())
                .contains("ended before it was ready; it exited with status 1", "device: Unrecognized VM option");
    }

    @Test
    void theDeviceIsAnEstimator(Estimator device) {
        Estimates.ok(device.setState(Estimates.values(1, 2, 0), 0));
        Estimates.ok(device.setCovariance(Estimates.values(4, 1, 0, 1, 9, 0, 0, 0, 1e-12), 0));
        assertThat(device.covariance(0, 1)).isCloseTo(1, within(1e-12));
        double[] start = Estimates.snapshot(device);

        Estimates.ok(device.setInput(0, 0.5));
        Estimates.ok(device.predict(2));
        assertThat(device.state(0)).isCloseTo(2, within(1e-9));
        assertThat(device.time()).isEqualTo(2);
        assertThat(device.predict(-1)).isEqualTo(Status.NEGATIVE_STEP);
        assertThat(device.setParam(0, 5)).isEqualTo(Status.OUT_OF_RANGE);
        Estimates.ok(Estimates.read(device, 12, 2, 9.8, 0));
        assertThat(device.updateLate(0, 1, Estimates.values(12, 2, 9.8, 0), 0)).isEqualTo(Status.TOO_LATE);
        assertThat(device.count(0, Status.OK)).isOne();
        assertThat(device.nis(0)).isPositive();

        Estimates.ok(device.restore(start, 0));
        assertThat(device.state(0)).isEqualTo(1);
        device.reset();
        assertThat(device.state(0)).isEqualTo(3.0198);
    }

    @Test
    void thePythonClientEndsWhereReplayDoes() throws IOException {
        Rig.requires(Prerequisite.PYTHON, "python3");
        Path log = simulated();
        try (DeviceProcess device = Rig.start("--listen=tcp:0")) {
            Address.Tcp tcp = (Address.Tcp) device.awaitReady(Rig.PATIENCE);
            List<String> command = Stream.of("python3", Rig.example("link_client.py"), tcp.host(), tcp.port(), log)
                    .map(String::valueOf)
                    .toList();
            assertThat(ExternalPrograms.run(folder, command)
                            .lines()
                            .mapToDouble(line -> Double.parseDouble(line.split(" ")[2]))
                            .toArray())
                    .containsExactly(
                            lastState(sigmaforge("replay", Rig.MODEL, log).out()));
        }
    }

    private Path simulated() {
        Path log = folder.resolve("circle.csv");
        assertThat(sigmaforge("simulate", Rig.MODEL, "-o", log).status()).isZero();
        return log;
    }

    private static double[] lastState(String csv) {
        String[] cells = csv.lines().reduce("", (earlier, later) -> later).split(",");
        return Arrays.stream(cells, 1, 4).mapToDouble(Double::parseDouble).toArray();
    }
}
