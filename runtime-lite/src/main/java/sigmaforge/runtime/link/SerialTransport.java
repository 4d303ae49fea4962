package sigmaforge.runtime.link;

import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/** The link over a serial line. When the line goes away, as a USB adapter does, it waits for it to come back. */
final class SerialTransport implements Transport {
    private static final long RETRY_NANOSECONDS = 250_000_000;

    /** For stty: raw bytes, with 8 data bits, no parity, one stop bit and no flow control. */
    private static final List<String> MODE =
            List.of("raw", "-echo", "-iexten", "cs8", "-parenb", "-cstopb", "-crtscts", "clocal", "cread");

    private final Address.Serial address;
    private final Service service;
    private volatile Transport line;
    private volatile boolean closed;

    SerialTransport(Address.Serial address, Service service) throws IOException {
        this.address = address;
        this.service = service;
        this.line = openLine(address, service);
    }

    @Override
    public Address address() {
        return address;
    }

    @Override
    public void serve() {
        while (!closed) {
            String cause = "hung up";
            try (Transport open = line) {
                open.serve();
            } catch (IOException e) {
                cause = e.toString();
            }
            System.err.println("lost " + address + " (" + cause + "); waiting for it");
            do {
                LockSupport.parkNanos(RETRY_NANOSECONDS);
            } while (!closed && !reopen());
        }
    }

    private boolean reopen() {
        try {
            line = openLine(address, service);
            System.err.println("listening again on " + address);
            return true;
        } catch (IOException stillAway) {
            return false;
        }
    }

    private static Transport openLine(Address.Serial address, Service service) throws IOException {
        // This comes first: it fails for anything but a terminal, which opening for writing would create or change.
        configure(address);
        RandomAccessFile line = new RandomAccessFile(address.device(), "rw");
        return new StreamTransport(new FileInputStream(line.getFD()), new FileOutputStream(line.getFD()), service);
    }

    /** java.base cannot set a baud rate or raw mode. */
    private static void configure(Address.Serial address) throws IOException {
        List<String> command =
                new ArrayList<>(List.of("stty", "-F", address.device(), Integer.toString(address.baud())));
        command.addAll(MODE);
        Process stty = new ProcessBuilder(command).redirectErrorStream(true).start();
        String complaint = new String(stty.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        try {
            if (stty.waitFor() != 0) {
                throw new IOException(complaint.lines().findFirst().orElse("stty failed"));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("interrupted while setting up the line", e);
        }
    }

    @Override
    public void close() throws IOException {
        closed = true;
        line.close();
    }
}
