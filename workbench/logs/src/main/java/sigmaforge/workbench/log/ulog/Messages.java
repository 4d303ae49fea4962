package sigmaforge.workbench.log.ulog;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;

/** A window that moves over a file's messages. Each is a 16-bit size, a type letter and a payload, little-endian. */
final class Messages {
    static final int HEADER = 3;
    static final char FLAGS = 'B';
    static final char FORMAT = 'F';
    static final char SUBSCRIPTION = 'A';
    static final char DATA = 'D';
    static final char DROPOUT = 'O';

    private final FileChannel file;
    private final ByteBuffer window =
            ByteBuffer.allocate(1 << 17).order(ByteOrder.LITTLE_ENDIAN).limit(0);
    private long windowStart;
    private char type;
    private ByteBuffer payload = ByteBuffer.allocate(0);

    Messages(FileChannel file) {
        this.file = file;
    }

    /** Reads the message at this offset, or returns false if it does not lie wholly before {@code end}. */
    boolean read(long offset, long end) throws IOException {
        if (offset + HEADER > end) {
            return false;
        }
        ByteBuffer header = bytes(offset, HEADER);
        int size = Short.toUnsignedInt(header.getShort(0));
        type = (char) Byte.toUnsignedInt(header.get(2));
        if (offset + HEADER + size > end) {
            return false;
        }
        payload = bytes(offset + HEADER, size);
        return true;
    }

    char type() {
        return type;
    }

    ByteBuffer payload() {
        return payload;
    }

    /** The length of the whole message. */
    int length() {
        return HEADER + payload.limit();
    }

    int unsignedShort(int at) {
        return Short.toUnsignedInt(payload.getShort(at));
    }

    /** The payload from this byte on. */
    String text(int from) {
        return StandardCharsets.UTF_8
                .decode(payload.slice(from, payload.limit() - from))
                .toString();
    }

    /** Bytes of the file, valid until the next call. */
    ByteBuffer bytes(long offset, int length) throws IOException {
        if (offset < windowStart || offset + length > windowStart + window.limit()) {
            windowStart = offset;
            window.clear();
            while (window.position() < length) {
                if (file.read(window, offset + window.position()) < 0) {
                    throw new IOException("the file shrank while it was read");
                }
            }
            window.flip();
        }
        return window.slice((int) (offset - windowStart), length).order(ByteOrder.LITTLE_ENDIAN);
    }
}
