package sigmaforge.hil.bench.link;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Timer;
import java.util.TimerTask;
import sigmaforge.hil.bench.link.Request.Call;
import sigmaforge.hil.bench.link.Request.Result;
import sigmaforge.runtime.link.Frame;
import sigmaforge.runtime.link.FrameReader;
import sigmaforge.runtime.link.FrameWriter;
import sigmaforge.runtime.link.Greeting;
import sigmaforge.runtime.link.Operation;
import sigmaforge.runtime.link.Refusal;
import sigmaforge.targets.host.files.Numbers;

/** One request at a time, sent again until it is answered or the timeout passes. */
public final class Link implements AutoCloseable {
    /** Holds any greeting and any description, before the device has told its own limit. */
    private static final int FIRST_FRAME_LIMIT = 1 << 20;

    private static final int LARGEST_FRAME_LIMIT = 1 << 28;
    private static final int MAX_DOUBLINGS = 3;
    private static final long WATCH_MILLISECONDS = 100;

    private record Command(int sequence, List<Call> calls) {}

    private final Endpoint endpoint;
    private final Duration timeout;
    private final Faults faults;
    private final long shortestWait;
    private final Timer watchdog;

    /** The commands since the device's last checkpoint, kept only if a restart is planned. */
    private final Deque<Command> journal = new ArrayDeque<>();

    private volatile Connection connection;
    private volatile long sendingSince;
    private volatile boolean sending;
    private FaultyWire outward;
    private FaultyWire inward;
    private FrameWriter writer = new FrameWriter(FIRST_FRAME_LIMIT);
    private FrameReader reader = new FrameReader(FIRST_FRAME_LIMIT);
    private long smoothedRoundTrip = 10_000_000;
    private long fastestRoundTrip = Long.MAX_VALUE;
    private long roundTrip;
    private long resent;
    private int sequence;
    private int queries;

    /** Connects. */
    public Link(Endpoint endpoint, Duration timeout, Faults faults) {
        this.endpoint = endpoint;
        this.timeout = timeout;
        this.faults = faults;
        shortestWait = faults.strikeFrames() ? 2_000_000 : 50_000_000;
        outward = new FaultyWire(faults);
        inward = new FaultyWire(faults);
        connection = endpoint.connect();
        watchdog = new Timer("link watchdog", true);
        // A write to a peer that has stopped reading never returns, unless its connection is closed.
        watchdog.schedule(
                new TimerTask() {
                    @Override
                    public void run() {
                        if (sending && System.nanoTime() - sendingSince > timeout.toNanos()) {
                            connection.close();
                        }
                    }
                },
                WATCH_MILLISECONDS,
                WATCH_MILLISECONDS);
    }

    /** Returns the words of the device's greeting, and numbers commands on from its last. */
    public long[] greet() {
        long[] greeting = query(new Call(Operation.GREETING, 0)).words();
        if (greeting.length < Greeting.WORDS
                || Long.compareUnsigned(greeting[Greeting.FRAME_LIMIT], LARGEST_FRAME_LIMIT) > 0) {
            throw new DeviceFailure("the device's greeting is malformed");
        }
        sequence = (int) greeting[Greeting.LAST_SEQUENCE];
        if (greeting[Greeting.FRAME_LIMIT] > FIRST_FRAME_LIMIT) {
            writer = new FrameWriter((int) greeting[Greeting.FRAME_LIMIT]);
            reader = new FrameReader((int) greeting[Greeting.FRAME_LIMIT]);
        }
        return greeting;
    }

    public Result query(Call call) {
        return exchange(Frame.QUERY, ++queries, List.of(call)).get(0);
    }

    public List<Result> command(List<Call> calls) {
        sequence++;
        if (faults.hasRestarts()) {
            journal.add(new Command(sequence, List.copyOf(calls)));
        }
        return exchange(Frame.COMMAND, sequence, calls);
    }

    /** Notes that the device's checkpoint holds the commands up to this one. */
    public void checkpointed(long last) {
        while (last >= 0 && !journal.isEmpty() && journal.element().sequence() - (int) last <= 0) {
            journal.remove();
        }
    }

    /** Kills the device, starts it again, and sends once more the commands that its checkpoint lacks. */
    public void restart() {
        int reached = sequence;
        connection.close();
        connection = endpoint.connect();
        outward = new FaultyWire(faults);
        inward = new FaultyWire(faults);
        greet();
        for (Command command : journal) {
            if (command.sequence() == sequence + 1) {
                exchange(Frame.COMMAND, ++sequence, command.calls());
            }
        }
        if (sequence != reached) {
            throw new DeviceFailure("the device restarted at command " + Integer.toUnsignedString(sequence)
                    + ", and so has lost a checkpoint that it had reported" + endpoint.failureDetails());
        }
    }

    /** From the first sending of the last request to its reply. */
    public long roundTripNanoseconds() {
        return roundTrip;
    }

    /** How often a request was sent again. */
    public long resent() {
        return resent;
    }

    private List<Result> exchange(int kind, int number, List<Call> calls) {
        writer.begin(kind, number).put(Request.encode(calls));
        byte[] frame = Arrays.copyOf(writer.finish().wire(), writer.length());
        long start = System.nanoTime();
        long firstWait = Math.max(shortestWait, 4 * smoothedRoundTrip);
        try {
            for (int tries = 0; System.nanoTime() - start < timeout.toNanos(); tries++) {
                resent += Math.min(tries, 1);
                send(frame);
                long wait = firstWait << Math.min(tries, MAX_DOUBLINGS);
                long until = Math.min(System.nanoTime() - start + wait, timeout.toNanos());
                while (System.nanoTime() - start < until) {
                    List<Result> results = receive(kind, number, calls.size(), until - (System.nanoTime() - start));
                    if (!results.isEmpty()) {
                        timed(System.nanoTime() - start, tries > 0);
                        return results;
                    }
                }
            }
        } catch (IOException e) {
            if (System.nanoTime() - start < timeout.toNanos()) {
                throw new DeviceFailure("the device is gone: " + e.getMessage() + endpoint.failureDetails());
            }
        }
        throw new DeviceFailure("the device is silent: no reply within " + Numbers.seconds(timeout.toNanos()) + " s"
                + endpoint.failureDetails());
    }

    /** After resending, a long round trip may be a slow link or only a lost frame, so it counts for little. */
    private void timed(long nanoseconds, boolean wasResent) {
        roundTrip = nanoseconds;
        fastestRoundTrip = Math.min(fastestRoundTrip, nanoseconds);
        long sample = wasResent ? Math.min(nanoseconds, 8 * fastestRoundTrip) : nanoseconds;
        smoothedRoundTrip += (sample - smoothedRoundTrip) / 8;
    }

    private void send(byte[] frame) throws IOException {
        sendingSince = System.nanoTime();
        sending = true;
        connection.send(outward.carry(frame));
        sending = false;
    }

    /** The results, if the next bytes complete the reply. Replies to earlier requests are passed over. */
    private List<Result> receive(int kind, int number, int operations, long nanoseconds) throws IOException {
        List<Result> results = List.of();
        for (byte next : inward.carry(connection.receive(nanoseconds))) {
            if (reader.accept(next) == FrameReader.Event.FRAME && Frame.sequence(reader.frame()) == number) {
                if (Frame.kind(reader.frame()) == (kind | Frame.REPLY)) {
                    results = Request.decode(reader.frame(), operations);
                } else if (Frame.kind(reader.frame()) == (kind | Frame.REPLY | Frame.REFUSED)) {
                    throw refusal(reader.frame(), number);
                }
            }
        }
        return results;
    }

    @SuppressWarnings("EnumOrdinal") // The order of Refusal is part of the link.
    private DeviceFailure refusal(ByteBuffer body, int number) {
        int code = body.hasRemaining() ? body.get() & 0xFF : 0;
        Refusal reason = code < Refusal.values().length ? Refusal.values()[code] : Refusal.NONE;
        String cause =
                switch (reason) {
                    case OUT_OF_SEQUENCE -> "; it has restarted";
                    case ALREADY_APPLIED -> "; another peer is sending it commands, or it has restarted";
                    default -> "";
                };
        return new DeviceFailure("the device refused request " + Integer.toUnsignedString(number) + " as "
                + (reason == Refusal.NONE ? "code " + code : reason) + cause + endpoint.failureDetails());
    }

    @Override
    public void close() {
        watchdog.cancel();
        connection.close();
    }
}
