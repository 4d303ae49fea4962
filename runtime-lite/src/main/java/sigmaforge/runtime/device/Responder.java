package sigmaforge.runtime.device;

import java.nio.ByteBuffer;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.link.Frame;
import sigmaforge.runtime.link.FrameReader;
import sigmaforge.runtime.link.FrameWriter;
import sigmaforge.runtime.link.Operation;
import sigmaforge.runtime.link.Refusal;
import sigmaforge.runtime.link.Service;

/**
 * Answers requests for one filter, and applies each command exactly once. A request is checked whole before any of it
 * is carried out. Never allocates. Its lock keeps a checkpoint from seeing half a command.
 */
public final class Responder implements Service {
    private final Estimator filter;
    private final Vitals vitals = new Vitals();
    private final OperationRunner runner;
    private final FrameWriter lastReply;
    private final FrameWriter otherReply;
    private boolean holdsLastReply;
    private int lastCrc;

    public Responder(Estimator filter, Firmware firmware) {
        this.filter = filter;
        runner = new OperationRunner(filter, firmware, vitals);
        lastReply = new FrameWriter(runner.frameLimit());
        otherReply = new FrameWriter(runner.frameLimit());
    }

    @Override
    public int frameLimit() {
        return runner.frameLimit();
    }

    @Override
    public void damaged() {
        vitals.damagedFrames++;
    }

    @Override
    public synchronized FrameWriter answer(FrameReader reader) {
        ByteBuffer request = reader.frame();
        int kind = Frame.kind(request);
        int sequence = Frame.sequence(request);
        if (Frame.version(request) != Frame.VERSION) {
            return refuse(request, Refusal.UNKNOWN_VERSION);
        }
        if (kind != Frame.QUERY && kind != Frame.COMMAND) {
            return refuse(request, Refusal.UNKNOWN_KIND);
        }
        boolean command = kind == Frame.COMMAND;
        int ahead = sequence - vitals.lastSequence;
        if (command && ahead > 1) {
            return refuse(request, Refusal.OUT_OF_SEQUENCE);
        }
        if (command && ahead < 1) {
            vitals.repeatedCommands++;
            boolean same = ahead == 0 && holdsLastReply && reader.crc() == lastCrc;
            return same ? lastReply : refuse(request, Refusal.ALREADY_APPLIED);
        }
        Refusal refusal = check(request, command);
        if (refusal != Refusal.NONE) {
            return refuse(request, refusal);
        }
        if (command) {
            vitals.lastSequence = sequence;
            lastCrc = reader.crc();
            holdsLastReply = true;
        }
        FrameWriter reply = command ? lastReply : otherReply;
        carryOut(request, reply.begin(kind | Frame.REPLY, sequence));
        return reply.finish();
    }

    /** Carries out well-formed operations, and appends their results. */
    public void carryOut(ByteBuffer operations, ByteBuffer results) {
        vitals.stepNanoseconds = 0;
        vitals.emptyStepNanoseconds = 0;
        for (int at = operations.position(); at < operations.limit(); ) {
            Operation operation = Operation.of(operations.get(at));
            int index = operations.getChar(at + 1);
            int count = operations.getInt(at + 3);
            at += Operation.HEADER_BYTES;
            runner.run(operation, index, count, operations, at, results);
            at += Long.BYTES * count;
        }
    }

    private Refusal check(ByteBuffer request, boolean command) {
        long replyBytes = Frame.HEADER_BYTES + Frame.CRC_BYTES;
        for (int at = request.position(); at < request.limit(); ) {
            int room = request.limit() - at - Operation.HEADER_BYTES;
            int count = room < 0 ? -1 : request.getInt(at + 3);
            if (count < 0 || count > room / Long.BYTES) {
                return Refusal.MALFORMED;
            }
            Operation operation = Operation.of(request.get(at));
            if (operation == Operation.UNKNOWN) {
                return Refusal.UNKNOWN_OPERATION;
            }
            if (operation.changes() && !command) {
                return Refusal.NOT_A_QUERY;
            }
            long words = runner.resultWords(operation, request.getChar(at + 1));
            replyBytes += Operation.RESULT_HEADER_BYTES + Long.BYTES * words;
            at += Operation.HEADER_BYTES + Long.BYTES * count;
        }
        return replyBytes > frameLimit() ? Refusal.REPLY_TOO_LONG : Refusal.NONE;
    }

    @SuppressWarnings("EnumOrdinal") // The order of Refusal is part of the link.
    private FrameWriter refuse(ByteBuffer request, Refusal reason) {
        otherReply
                .begin(Frame.kind(request) | Frame.REPLY | Frame.REFUSED, Frame.sequence(request))
                .put((byte) reason.ordinal())
                .putInt(vitals.lastSequence);
        return otherReply.finish();
    }

    /** Returns to the prior and to sequence number 0, as if no request had come. */
    synchronized void startAfresh() {
        filter.reset();
        holdsLastReply = false;
        vitals.lastSequence = 0;
        vitals.damagedFrames = 0;
        vitals.repeatedCommands = 0;
    }

    Estimator filter() {
        return filter;
    }

    Vitals vitals() {
        return vitals;
    }
}
