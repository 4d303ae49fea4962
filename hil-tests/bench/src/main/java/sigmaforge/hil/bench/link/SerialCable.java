package sigmaforge.hil.bench.link;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.locks.LockSupport;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.runtime.link.Address;
import sigmaforge.targets.image.platform.ExternalPrograms;

/** Two pseudo-terminals joined by socat, in place of a serial cable. It does not limit the rate of bytes. */
public final class SerialCable implements AutoCloseable {
    private static final int BAUD = 115_200;

    private final Path folder;
    private final Process socat;
    private final Thread onExit;

    /** Makes the two ends in this folder. */
    public SerialCable(Path folder) throws IOException {
        Path program = ExternalPrograms.find("socat")
                .orElseThrow(() -> new BadInputException("a serial line without hardware needs socat; install it"));
        this.folder = folder;
        // The device's end is left as a new port is, with echo and line editing, which the device must turn off.
        socat = new ProcessBuilder(program.toString(), "pty,rawer,link=bench", "pty,link=device")
                .directory(folder.toFile())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        onExit = new Thread(socat::destroy);
        Runtime.getRuntime().addShutdownHook(onExit);
        for (int waits = 0; !Files.exists(folder.resolve("device")); waits++) {
            if (!socat.isAlive() || waits > 1000) {
                close();
                throw new IOException("socat made no pseudo-terminals");
            }
            LockSupport.parkNanos(10_000_000);
        }
    }

    public Address deviceEnd() {
        return new Address.Serial(folder.resolve("device").toString(), BAUD);
    }

    public Address benchEnd() {
        return new Address.Serial(folder.resolve("bench").toString(), BAUD);
    }

    @Override
    public void close() {
        socat.destroy();
        socat.onExit().join();
        Runtime.getRuntime().removeShutdownHook(onExit);
    }
}
