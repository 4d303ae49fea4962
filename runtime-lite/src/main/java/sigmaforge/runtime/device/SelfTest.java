package sigmaforge.runtime.device;

import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import sigmaforge.runtime.link.Frame;
import sigmaforge.runtime.link.FrameReader;
import sigmaforge.runtime.link.FrameWriter;
import sigmaforge.runtime.link.Operation;
import sigmaforge.runtime.link.StreamTransport;

/**
 * Plays the recorded commands to the device as a peer would, and checks every reply. Played over and over it is also
 * the warm-up, so the code that the JIT compiles meanwhile is checked too. Each message also touches a real file, to
 * warm the streams that the link will use.
 */
final class SelfTest {
    /** Enough calls for the JIT's last tier. */
    private static final int WARM_COMMANDS = 30_000;

    private static final int MAX_TIMES = 2048;

    private final Responder responder;
    private final List<Firmware.Exchange> exchanges;
    private final FrameWriter request;
    private final FrameReader reply;
    private final long[] coldTimes;
    private final long[] warmTimes = new long[MAX_TIMES];
    private long deadline;
    private int played;
    private int wrong = -1;

    SelfTest(Responder responder, Firmware firmware) {
        this.responder = responder;
        exchanges = firmware.selfTest();
        request = new FrameWriter(responder.frameLimit());
        reply = new FrameReader(responder.frameLimit());
        coldTimes = new long[exchanges.size()];
    }

    /** Plays the recording once, and again until the JIT is warm or the time is up. Leaves the filter at its prior. */
    boolean run(long warmUpNanoseconds) throws IOException {
        deadline = System.nanoTime() + warmUpNanoseconds;
        try (InputStream zeros = new FileInputStream("/dev/zero");
                OutputStream sink = new FileOutputStream("/dev/null")) {
            new StreamTransport(new Requests(zeros), new Replies(sink), responder).serve();
        }
        responder.startAfresh();
        return wrong < 0 && played > 0;
    }

    String failure() {
        return "the self-test failed: the reply to command " + (wrong % Math.max(1, exchanges.size()) + 1) + " of "
                + exchanges.size() + " differs from the one recorded when the image was made";
    }

    String report() {
        int warm = Math.min(played - coldTimes.length, MAX_TIMES);
        return "self-test passed: " + played + " replies equal those recorded when the image was made\n"
                + "step time, cold: " + percentiles(coldTimes)
                + (warm == 0 ? "" : "\nstep time, warm: " + percentiles(Arrays.copyOf(warmTimes, warm)));
    }

    private static String percentiles(long[] nanoseconds) {
        long[] sorted = nanoseconds.clone();
        Arrays.sort(sorted);
        int last = sorted.length - 1;
        return "p50 " + sorted[last / 2] / 1e3 + " us, p99 " + sorted[last - last / 100] / 1e3 + " us, max "
                + sorted[last] / 1e3 + " us (" + sorted.length + " steps)";
    }

    private boolean isOver() {
        boolean warm = played >= WARM_COMMANDS || System.nanoTime() - deadline >= 0;
        return wrong >= 0 || exchanges.isEmpty() || (played >= exchanges.size() && warm);
    }

    private void check(ByteBuffer frame) {
        byte[] expected = exchanges.get(played % exchanges.size()).results();
        boolean same = frame.remaining() >= expected.length;
        for (int i = 0; same && i < expected.length; i++) {
            same = frame.get() == expected[i];
        }
        if (!same) {
            wrong = played;
        }
        if (played < coldTimes.length) {
            coldTimes[played] = responder.vitals().stepNanoseconds;
        } else {
            warmTimes[(played - coldTimes.length) % MAX_TIMES] = responder.vitals().stepNanoseconds;
        }
        played++;
    }

    private final class Requests extends InputStream {
        private final InputStream zeros;
        private int sent;
        private int commands;

        Requests(InputStream zeros) {
            this.zeros = zeros;
        }

        @Override
        public int read() {
            throw new UnsupportedOperationException("transports read arrays");
        }

        @Override
        public int read(byte[] into, int offset, int room) throws IOException {
            if (sent == request.length()) {
                if (commands != played) {
                    wrong = played;
                }
                if (isOver()) {
                    return -1;
                }
                ByteBuffer body = request.begin(Frame.COMMAND, ++commands);
                // Health has no recorded answer. It is here to be warmed.
                Operation.HEALTH.put(
                        body.put(exchanges.get(played % exchanges.size()).operations()), 0, 0);
                request.finish();
                sent = 0;
            }
            int count = zeros.read(into, offset, Math.min(room, request.length() - sent));
            System.arraycopy(request.wire(), sent, into, offset, count);
            sent += count;
            return count;
        }
    }

    private final class Replies extends OutputStream {
        private final OutputStream sink;

        Replies(OutputStream sink) {
            this.sink = sink;
        }

        @Override
        public void write(int next) {
            if (reply.accept((byte) next) == FrameReader.Event.FRAME) {
                check(reply.frame());
            }
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            sink.write(bytes, offset, length);
            for (int i = 0; i < length; i++) {
                write(bytes[offset + i]);
            }
        }
    }
}
