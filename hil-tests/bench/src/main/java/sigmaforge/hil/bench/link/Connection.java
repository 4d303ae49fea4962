package sigmaforge.hil.bench.link;

import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;

/** Bytes to and from a device. Pipes cannot be read with a timeout, so a thread does the reading. */
public final class Connection implements AutoCloseable {
    private static final byte[] NOTHING = {};
    private static final byte[] END = {};

    /** Waits for bytes, and returns how many came, or -1 at their end. */
    interface Source {
        int read(byte[] into) throws IOException;
    }

    /** Sends bytes without holding any back. */
    interface Sink {
        void write(byte[] bytes) throws IOException;
    }

    private final BlockingQueue<byte[]> received = new ArrayBlockingQueue<>(256);
    private final Sink out;
    private final Closeable resource;
    private final Thread reader;

    /** Closing {@code resource} must end any read or write that is under way. */
    Connection(Source in, Sink out, Closeable resource) {
        this.out = out;
        this.resource = resource;
        reader = new Thread(() -> pump(in), "device bytes");
        reader.setDaemon(true);
        reader.start();
    }

    public void send(byte[] bytes) throws IOException {
        out.write(bytes);
    }

    /** The next bytes, or none if the time runs out. */
    public byte[] receive(long nanoseconds) throws IOException {
        try {
            byte[] bytes = received.poll(nanoseconds, TimeUnit.NANOSECONDS);
            if (bytes == END) {
                received.add(END);
                throw new IOException("the link was closed");
            }
            return bytes == null ? NOTHING : bytes;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("the bench was interrupted", e);
        }
    }

    private void pump(Source in) {
        byte[] chunk = new byte[1 << 16];
        try {
            for (int count = read(in, chunk); count >= 0; count = read(in, chunk)) {
                received.put(Arrays.copyOf(chunk, count));
            }
            received.put(END);
        } catch (InterruptedException closed) {
            received.clear();
            received.add(END);
        }
    }

    private static int read(Source in, byte[] chunk) {
        try {
            return in.read(chunk);
        } catch (IOException broken) {
            return -1;
        }
    }

    @Override
    public void close() {
        reader.interrupt();
        try {
            resource.close();
        } catch (IOException broken) {
            // Nothing more will be asked of it.
        }
    }
}
