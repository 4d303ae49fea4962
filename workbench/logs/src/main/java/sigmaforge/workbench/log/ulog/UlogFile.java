package sigmaforge.workbench.log.ulog;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.workbench.log.table.Log;
import sigmaforge.workbench.log.table.Table;
import sigmaforge.workbench.log.table.TimeColumn;

/**
 * The first pass over a ULog, which finds its topics and the stretches that are whole. Each topic then reads those at
 * its own pace, since the file's order is not the order in time.
 */
public final class UlogFile {
    private static final byte[] MAGIC = {'U', 'L', 'o', 'g', 0x01, 0x12, 0x35};
    private static final int FILE_HEADER = 16;
    private static final long SYNC = 0x12BB0C252013732FL;
    private static final int FLAGS_SIZE = 40;
    private static final long DATA_APPENDED = 1;

    /** Bytes that hold whole messages and nothing else. */
    record Stretch(long start, long end) {}

    private record Subscription(Topic topic, Format format) {}

    private final String name;
    private final Messages messages;
    private final Map<String, String> definitions = new HashMap<>();
    private final Map<Integer, Subscription> subscriptions = new HashMap<>();
    private final Map<Topic, Format> topics = new LinkedHashMap<>();
    private final List<Stretch> stretches = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();
    private long dropouts;
    private long droppedMillis;

    private UlogFile(String name, FileChannel file) {
        this.name = name;
        this.messages = new Messages(file);
    }

    public static boolean startsWithMagic(byte[] start) {
        return Arrays.equals(Arrays.copyOf(start, MAGIC.length), MAGIC);
    }

    /** The topics that have samples. They share the channel, and closing any of them closes it. */
    public static Log read(String name, FileChannel file, List<TimeColumn> times) throws IOException {
        UlogFile log = new UlogFile(name, file);
        long start = FILE_HEADER;
        for (long end : log.sectionEnds(file.size())) {
            log.scan(start, end);
            start = end;
        }
        if (log.dropouts > 0) {
            log.warnings.add(name + ": the logger noted " + Numbers.count(log.dropouts, "dropout") + ", "
                    + log.droppedMillis + " ms in all");
        }
        List<Table> tables = new ArrayList<>();
        log.topics.forEach((topic, format) ->
                TopicTable.of(name, file, log.stretches, topic, format, times).ifPresent(tables::add));
        if (tables.isEmpty()) {
            throw new BadInputException(name + ": the ULog is cut off or damaged before its first sample");
        }
        return new Log(name, tables, log.warnings);
    }

    /** Data may be appended to a log that stopped in mid-message. The first message then says where. */
    private List<Long> sectionEnds(long size) throws IOException {
        List<Long> ends = new ArrayList<>();
        if (messages.read(FILE_HEADER, size)
                && messages.type() == Messages.FLAGS
                && messages.payload().limit() >= FLAGS_SIZE) {
            ByteBuffer flags = messages.payload();
            long incompatible = flags.getLong(8);
            if ((incompatible & ~DATA_APPENDED) != 0) {
                throw new BadInputException(
                        name + ": the ULog sets an incompatibility flag that this release does not know");
            }
            for (int i = 0; incompatible != 0 && i < 3; i++) {
                long offset = flags.getLong(16 + 8 * i);
                if (offset > (ends.isEmpty() ? FILE_HEADER : ends.get(ends.size() - 1)) && offset < size) {
                    ends.add(offset);
                }
            }
        }
        ends.add(size);
        return ends;
    }

    private void scan(long from, long end) throws IOException {
        long start = from;
        while (start < end) {
            long offset = start;
            boolean whole = messages.read(offset, end);
            while (whole && accept()) {
                offset += messages.length();
                whole = messages.read(offset, end);
            }
            stretches.add(new Stretch(start, offset));
            start = afterSync(offset, end);
            if (offset < end) {
                warnings.add(name + (whole || start < end ? " is damaged" : " is truncated") + " at byte " + offset
                        + ", and was read as far as it is whole; " + Numbers.count(start - offset, "byte")
                        + " left out");
            }
        }
    }

    /** The logger writes a known pattern now and then, after which messages start afresh. */
    private long afterSync(long from, long end) throws IOException {
        for (long offset = from; offset + Long.BYTES <= end; offset++) {
            if (messages.bytes(offset, Long.BYTES).getLong(0) == SYNC) {
                return offset + Long.BYTES;
            }
        }
        return end;
    }

    /** Notes what the current message says, or returns false if it cannot be a message. */
    private boolean accept() {
        int size = messages.payload().limit();
        switch (messages.type()) {
            case Messages.FORMAT -> {
                String[] parts = messages.text(0).split(":", 2);
                definitions.put(parts[0], parts[parts.length - 1]);
                return parts.length == 2;
            }
            case Messages.SUBSCRIPTION -> {
                Optional<Format> format =
                        size > 3 ? Format.of(Topic.of(messages).name(), definitions) : Optional.empty();
                format.ifPresent(f -> subscriptions.put(Topic.id(messages), new Subscription(Topic.of(messages), f)));
                return format.isPresent();
            }
            case Messages.DATA -> {
                Subscription of = size < 2 ? null : subscriptions.get(messages.unsignedShort(0));
                if (of == null
                        || size - 2 < of.format().shortest()
                        || size - 2 > of.format().longest()) {
                    return false;
                }
                return topics.computeIfAbsent(of.topic(), first -> of.format()).equals(of.format());
            }
            case Messages.DROPOUT -> {
                dropouts++;
                droppedMillis += size < 2 ? 0 : messages.unsignedShort(0);
                return true;
            }
            default -> {
                // The format asks readers to pass over the types that they do not know.
                return Character.isLetter(messages.type()) && messages.type() <= 'z';
            }
        }
    }
}
