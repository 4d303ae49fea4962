package sigmaforge.workbench.log.ulog;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import sigmaforge.targets.host.files.Numbers;

/**
 * The fields of a topic's samples, with arrays and nested types flattened to {@code esc[2].rpm}.
 *
 * @param shortest the length of a sample without the padding at its end, which need not be logged
 */
record Format(List<Field> fields, int shortest, int longest) {
    private static final Pattern DECLARATION = Pattern.compile("(\\w+)(?:\\[(\\d{1,5})])? +(\\w+)");
    private static final int MAX_MESSAGE_BYTES = 0xFFFF;
    private static final int MAX_NESTING = 16;

    enum Primitive {
        INT8_T(1),
        UINT8_T(1),
        INT16_T(2),
        UINT16_T(2),
        INT32_T(4),
        UINT32_T(4),
        INT64_T(8),
        UINT64_T(8),
        FLOAT(4),
        DOUBLE(8),
        BOOL(1),
        CHAR(1);

        private final int size;

        Primitive(int size) {
            this.size = size;
        }
    }

    record Field(String name, Primitive type, int offset) {
        /** The value as PX4's own CSV export spells it. For a float, that is its shortest decimal. */
        String numeral(ByteBuffer sample) {
            return switch (type) {
                case INT8_T, CHAR -> Integer.toString(sample.get(offset));
                case UINT8_T, BOOL -> Integer.toString(Byte.toUnsignedInt(sample.get(offset)));
                case INT16_T -> Integer.toString(sample.getShort(offset));
                case UINT16_T -> Integer.toString(Short.toUnsignedInt(sample.getShort(offset)));
                case INT32_T -> Integer.toString(sample.getInt(offset));
                case UINT32_T -> Integer.toUnsignedString(sample.getInt(offset));
                case INT64_T -> Long.toString(sample.getLong(offset));
                case UINT64_T -> Long.toUnsignedString(sample.getLong(offset));
                case FLOAT -> Numbers.exactFloat(sample.getFloat(offset));
                case DOUBLE -> Numbers.exact(sample.getDouble(offset));
            };
        }
    }

    /** From the definitions of all types, by name. Empty if one that it needs is missing or makes no sense. */
    static Optional<Format> of(String type, Map<String, String> definitions) {
        List<Field> all = new ArrayList<>();
        if (!flatten(type, "", definitions, all, 0)) {
            return Optional.empty();
        }
        List<Field> fields =
                all.stream().filter(field -> !field.name().contains("_padding")).toList();
        return Optional.of(new Format(fields, end(fields), end(all)));
    }

    private static boolean flatten(
            String type, String prefix, Map<String, String> definitions, List<Field> fields, int depth) {
        String definition = definitions.get(type);
        if (definition == null || depth > MAX_NESTING) {
            return false;
        }
        int before = fields.size();
        for (String declaration : definition.split(";", -1)) {
            Matcher parts = DECLARATION.matcher(declaration.strip());
            if (!parts.matches()) {
                if (declaration.isBlank()) {
                    continue;
                }
                return false;
            }
            Optional<Primitive> primitive = Arrays.stream(Primitive.values())
                    .filter(known -> known.name().toLowerCase(Locale.ROOT).equals(parts.group(1)))
                    .findFirst();
            boolean array = parts.group(2) != null;
            for (int i = 0; i < (array ? Integer.parseInt(parts.group(2)) : 1); i++) {
                String name = prefix + parts.group(3) + (array ? "[" + i + "]" : "");
                if (primitive.isPresent()) {
                    fields.add(new Field(name, primitive.get(), end(fields)));
                } else if (!flatten(parts.group(1), name + ".", definitions, fields, depth + 1)) {
                    return false;
                }
                if (end(fields) > MAX_MESSAGE_BYTES) {
                    return false;
                }
            }
        }
        return fields.size() > before;
    }

    private static int end(List<Field> fields) {
        if (fields.isEmpty()) {
            return 0;
        }
        Field last = fields.get(fields.size() - 1);
        return last.offset() + last.type().size;
    }
}
