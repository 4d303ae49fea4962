package sigmaforge.hil.bench.link;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** One direction of a wire with faults. It sees stuffed bytes, so the peer's own framing must find the damage. */
final class FaultyWire {
    private static final int LONGEST_NOISE = 64;
    private static final int LONGEST_DELAY = 4;

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Held(byte[] frame, long until) {}

    private final Faults faults;
    private final boolean perfect;
    private final SplittableRandom random;
    private final ByteArrayOutputStream frame = new ByteArrayOutputStream();
    private final List<Held> held = new ArrayList<>();
    private long frames;

    FaultyWire(Faults faults) {
        this.faults = faults;
        this.perfect = !faults.strikeFrames();
        this.random = faults.random(FaultKind.LOSE);
    }

    /** What comes out when these bytes go in. */
    byte[] carry(byte[] bytes) {
        if (perfect) {
            return bytes;
        }
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        for (byte next : bytes) {
            boolean ends = next == 0 && frame.size() > 1;
            frame.write(next);
            if (ends) {
                pass(frame.toByteArray(), out);
                frame.reset();
            }
        }
        return out.toByteArray();
    }

    private void pass(byte[] whole, ByteArrayOutputStream out) {
        frames++;
        if (faults.strikes(FaultKind.NOISE)) {
            byte[] noise = new byte[random.nextInt(1, LONGEST_NOISE)];
            random.nextBytes(noise);
            out.writeBytes(noise);
        }
        if (faults.strikes(FaultKind.DELAY)) {
            held.add(new Held(whole, frames + random.nextInt(1, LONGEST_DELAY + 1)));
        } else if (!faults.strikes(FaultKind.LOSE)) {
            if (faults.strikes(FaultKind.CORRUPT)) {
                whole[random.nextInt(1, whole.length - 1)] ^= (byte) (1 << random.nextInt(Byte.SIZE));
            }
            byte[] left = faults.strikes(FaultKind.TRUNCATE)
                    ? Arrays.copyOf(whole, random.nextInt(1, whole.length - 1))
                    : whole;
            out.writeBytes(left);
            if (faults.strikes(FaultKind.DUPLICATE)) {
                out.writeBytes(left);
            }
        }
        held.stream().filter(late -> late.until() == frames).forEach(late -> out.writeBytes(late.frame()));
        held.removeIf(late -> late.until() == frames);
    }
}
