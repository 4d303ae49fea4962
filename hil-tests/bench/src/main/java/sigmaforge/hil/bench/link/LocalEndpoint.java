package sigmaforge.hil.bench.link;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sigmaforge.runtime.link.Address;
import sigmaforge.targets.image.Image;
import sigmaforge.targets.image.platform.TemporaryFolder;

/** An image that the bench starts as a process of its own, and reaches on this machine. */
public final class LocalEndpoint implements Endpoint {
    /** Starting takes longer than any step, above all under an emulator. */
    private static final int TIMEOUTS_TO_START = 6;

    private final Image image;
    private final Medium medium;
    private final List<String> javaOptions;
    private final boolean checkpoints;
    private final Duration timeout;
    private final TemporaryFolder scratch = TemporaryFolder.temporary();
    private @Nullable SerialCable cable;
    private @Nullable DeviceProcess process;

    public LocalEndpoint(Image image, Medium medium, List<String> javaOptions, boolean checkpoints, Duration timeout) {
        this.image = image;
        this.medium = medium;
        this.javaOptions = List.copyOf(javaOptions);
        this.checkpoints = checkpoints;
        this.timeout = timeout;
    }

    @Override
    public String name() {
        return image.target() + " image with Java " + image.manifest().java() + ", over "
                + medium.name().toLowerCase(Locale.ROOT);
    }

    @Override
    public Connection connect() {
        stop();
        String listen =
                switch (medium) {
                    case STDIO -> "stdio";
                    case TCP -> "tcp:0";
                    case UDP -> "udp:0";
                    case SERIAL -> cable().deviceEnd().toString();
                };
        List<String> arguments = new ArrayList<>(List.of("--listen", listen));
        if (checkpoints) {
            arguments.addAll(List.of("--checkpoint=" + scratch.resolve("checkpoint"), "--checkpoint-every=0.02"));
        }
        process = new DeviceProcess(image, javaOptions, arguments);
        Address address = process.awaitReady(timeout.multipliedBy(TIMEOUTS_TO_START));
        return medium == Medium.STDIO
                ? process.streams()
                : new RemoteEndpoint(medium == Medium.SERIAL ? cable().benchEnd() : address, timeout).connect();
    }

    @Override
    public String failureDetails() {
        return process == null ? "" : process.failureDetails();
    }

    /** Under an emulator the figures would be the emulator's. */
    @Override
    public Optional<Footprint> footprint() {
        return Optional.ofNullable(process)
                .filter(running -> image.target().isHost())
                .map(DeviceProcess::footprint)
                .filter(footprint -> footprint.residentBytes() > 0);
    }

    @Override
    public void close() {
        stop();
        scratch.close();
    }

    private SerialCable cable() {
        try {
            cable = cable == null ? new SerialCable(scratch.resolve("")) : cable;
            return cable;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void stop() {
        if (process != null) {
            process.close();
        }
        if (cable != null) {
            cable.close();
            cable = null;
        }
    }
}
