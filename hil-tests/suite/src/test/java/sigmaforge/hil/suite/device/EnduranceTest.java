package sigmaforge.hil.suite.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sigmaforge.hil.bench.link.DeviceFailure;
import sigmaforge.hil.bench.link.DeviceProcess;
import sigmaforge.hil.bench.link.Faults;
import sigmaforge.hil.bench.link.Link;
import sigmaforge.hil.bench.link.RemoteEndpoint;
import sigmaforge.hil.bench.link.Request;
import sigmaforge.hil.bench.link.Request.Call;
import sigmaforge.hil.bench.link.SerialCable;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.link.Address;
import sigmaforge.runtime.link.Frame;
import sigmaforge.runtime.link.FrameWriter;
import sigmaforge.runtime.link.Greeting;
import sigmaforge.runtime.link.Health;
import sigmaforge.runtime.link.Operation;
import sigmaforge.testing.Estimates;
import sigmaforge.testing.Prerequisite;
import sigmaforge.testing.Tier;

/** Long runs, kills and pulled cables. */
class EnduranceTest {
    private static final int MESSAGES = Tier.quickOrLong(600_000, 10_000_000);
    private static final int KILLS = Tier.quickOrLong(10, 200);

    /** The robot stands still, and sights one landmark. */
    private static final double[] SIGHTING = {1, 0, 1.8, -0.2};

    private static final List<Call> STEP = List.of(
            new Call(Operation.PREDICT, 0, 10_000_000),
            new Call(
                    Operation.UPDATE,
                    0,
                    Arrays.stream(SIGHTING).mapToLong(Double::doubleToLongBits).toArray()),
            new Call(Operation.ESTIMATE, 0),
            new Call(Operation.HEALTH, 0));

    private final Estimator host = Rig.ROBOT.compiled().newInstance();
    private long hostSteps;

    @TempDir
    Path folder;

    /** Epsilon never frees anything, so the smallest object for each message would fill the heap. */
    @Test
    void runsWithNoCollectorAtAll() throws Exception {
        List<String> epsilon =
                List.of("-XX:-UseSerialGC", "-XX:+UnlockExperimentalVMOptions", "-XX:+UseEpsilonGC", "-Xmx8m");
        List<String> arguments = List.of(checkpoint(), "--checkpoint-every=0.01");
        try (DeviceProcess device = new DeviceProcess(Rig.ROBOT.image(), epsilon, arguments)) {
            device.awaitReady(Rig.PATIENCE);
            CompletableFuture<Void> sent = flood(device, MESSAGES);
            device.process().getInputStream().transferTo(OutputStream.nullOutputStream());
            sent.join();
            assertThat(device.process().waitFor()).as("%s", device.log()).isZero();
        }
        try (DeviceProcess device = Rig.start("--listen=tcp:0", checkpoint())) {
            assertThat(resumedStep(device)).isEqualTo(MESSAGES);
        }
    }

    @Test
    void resumesFromAWholeCheckpointAfterEveryKill() throws Exception {
        Random random = new Random(1);
        long reached = 0;
        for (int kill = 0; kill < KILLS; kill++) {
            try (DeviceProcess device = Rig.start("--listen=tcp:0", checkpoint(), "--checkpoint-every=0.001")) {
                if (kill % 5 == 4) {
                    // While it starts, which is when it reads and mends the file.
                    Thread.sleep(random.nextInt(500));
                    continue;
                }
                long resumed = resumedStep(device);
                assertThat(resumed).isGreaterThanOrEqualTo(reached);
                assertThat(device.log().get(0)).startsWith(kill == 0 ? "starting from the prior" : "resumed");
                reached = stepUntilKilled(device, random.nextInt(20, 120));
            }
        }
        assertThat(reached).isPositive();
        assertThat(folder.toFile().list()).containsExactly("checkpoint");
    }

    @Test
    void savesWhenAskedToStopAndSharesItsFileWithNobody() throws Exception {
        try (DeviceProcess device = Rig.start("--listen=tcp:0", checkpoint(), "--checkpoint-every=1000");
                Link link = link(device.awaitReady(Rig.PATIENCE));
                DeviceProcess second = Rig.start("--listen=tcp:0", checkpoint())) {
            link.command(STEP);
            assertThat(second.process().waitFor()).isEqualTo(2);
            device.process().toHandle().destroy();
            device.process().waitFor();
        }
        try (DeviceProcess device = Rig.start("--listen=tcp:0", checkpoint())) {
            assertThat(resumedStep(device)).isOne();
        }
    }

    /** The robot's first image wrote the fixture after 100 steps. If this fails, users' checkpoints no longer open. */
    @Test
    void resumesFromTheFirstReleasesCheckpoint() throws IOException {
        try (InputStream fixture = getClass().getResourceAsStream("robot-format-1.checkpoint")) {
            Files.copy(fixture, folder.resolve("checkpoint"));
        }
        try (DeviceProcess device = Rig.start("--listen=tcp:0", checkpoint());
                Link link = link(device.awaitReady(Rig.PATIENCE))) {
            assertThat(link.greet()[Greeting.LAST_SEQUENCE])
                    .as("%s", device.log())
                    .isEqualTo(100);
            long[] estimate = link.command(STEP).get(2).words();
            advanceTheHostTo(101);
            assertThat(Arrays.stream(estimate)
                            .skip(1)
                            .mapToDouble(Double::longBitsToDouble)
                            .toArray())
                    .containsExactly(Estimates.state(host), within(1e-9));
        }
    }

    @Test
    void outlastsItsSerialAdapter() throws IOException {
        Rig.requires(Prerequisite.SOCAT, "socat");
        SerialCable first = new SerialCable(folder);
        try (DeviceProcess device = Rig.start("--listen=" + first.deviceEnd())) {
            try (first) {
                device.awaitReady(Rig.PATIENCE);
                try (Link link = link(first.benchEnd())) {
                    link.command(STEP);
                }
            }
            try (SerialCable second = new SerialCable(folder);
                    Link link = link(second.benchEnd())) {
                assertThat(link.greet()[Greeting.LAST_SEQUENCE]).isOne();
                assertEqualsTheHostAfter(1, link);
            }
        }
    }

    /** Returns the last step that the device said was on the disk. */
    private static long stepUntilKilled(DeviceProcess device, int milliseconds) {
        long reported = 0;
        try (Link link = link(device.awaitReady(Rig.PATIENCE))) {
            link.greet();
            CompletableFuture.delayedExecutor(milliseconds, TimeUnit.MILLISECONDS)
                    .execute(device.process()::destroyForcibly);
            while (true) {
                reported = link.command(STEP).get(3).words()[Health.CHECKPOINT_SEQUENCE];
            }
        } catch (DeviceFailure killed) {
            assertThat(killed).hasMessageContaining("is gone");
            return reported;
        }
    }

    /** Checks that all the device's memory is the host's after as many steps as it says it has had. */
    private long resumedStep(DeviceProcess device) {
        try (Link link = link(device.awaitReady(Rig.PATIENCE))) {
            long steps = link.greet()[Greeting.LAST_SEQUENCE];
            assertEqualsTheHostAfter(steps, link);
            return steps;
        }
    }

    private void advanceTheHostTo(long steps) {
        for (; hostSteps < steps; hostSteps++) {
            host.predict(0.01);
            host.update(0, SIGHTING, 0);
        }
    }

    private void assertEqualsTheHostAfter(long steps, Link link) {
        advanceTheHostTo(steps);
        long[] saved = link.query(new Call(Operation.SAVE, 0)).words();
        assertThat(Arrays.stream(saved).mapToDouble(Double::longBitsToDouble).toArray())
                .containsExactly(Estimates.snapshot(host));
    }

    /** Sends steps without waiting for their replies, and then ends the device's input. */
    private static CompletableFuture<Void> flood(DeviceProcess device, int steps) {
        return CompletableFuture.runAsync(() -> {
            FrameWriter writer = new FrameWriter(1000);
            byte[] step = Request.encode(STEP);
            try (OutputStream out = device.process().getOutputStream()) {
                for (int sequence = 1; sequence <= steps; sequence++) {
                    writer.begin(Frame.COMMAND, sequence).put(step);
                    out.write(writer.finish().wire(), 0, writer.length());
                }
            } catch (IOException e) {
                throw new UncheckedIOException(device.log().toString(), e);
            }
        });
    }

    private String checkpoint() {
        return "--checkpoint=" + folder.resolve("checkpoint");
    }

    private static Link link(Address address) {
        return new Link(new RemoteEndpoint(address, Rig.PATIENCE), Rig.PATIENCE, new Faults(List.of(), 1));
    }
}
