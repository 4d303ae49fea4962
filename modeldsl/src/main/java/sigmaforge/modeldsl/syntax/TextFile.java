package sigmaforge.modeldsl.syntax;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.modeldsl.diagnostics.Limit;

/** Reads text: a model file, in whichever encoding an editor saved it, or a resource. */
public final class TextFile {
    private TextFile() {}

    public static String read(Path file) {
        byte[] bytes = bytes(file);
        String text = decode(bytes);
        if (text.chars().filter(c -> c == 0).count() > 1) {
            throw new BadInputException(file + " is not a text file; a model is text in UTF-8 or UTF-16");
        }
        return text;
    }

    /** A text that the build has put beside a class. */
    public static String resource(Class<?> owner, String name) {
        try (InputStream text = Objects.requireNonNull(owner.getResourceAsStream(name), name)) {
            return new String(text.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The file as it is stored. */
    public static byte[] bytes(Path file) {
        if (Files.isDirectory(file)) {
            throw new BadInputException(file + " is a folder, not a model file");
        }
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes(Limit.FILE_SIZE.value() + 1);
        } catch (NoSuchFileException e) {
            throw new BadInputException("cannot read " + file + ": there is no such file");
        } catch (AccessDeniedException e) {
            throw new BadInputException("cannot read " + file + ": permission denied");
        } catch (IOException e) {
            throw new BadInputException("cannot read " + file + ": " + e.getMessage());
        }
        requireWithinLimit(file.toString(), bytes.length);
        return bytes;
    }

    public static String decode(byte[] bytes) {
        return new String(bytes, charset(bytes));
    }

    /** A file's bytes after edits of its text. All other bytes stay, even those that its encoding has no letter for. */
    public static byte[] edited(byte[] bytes, List<ParamEditor.Edit> edits) {
        Charset charset = charset(bytes);
        String text = new String(bytes, charset);
        ByteArrayOutputStream result = new ByteArrayOutputStream();
        int done = 0;
        for (ParamEditor.Edit edit : edits.stream()
                .sorted(Comparator.comparingInt(ParamEditor.Edit::from))
                .toList()) {
            result.write(bytes, done, text.substring(0, edit.from()).getBytes(charset).length - done);
            result.writeBytes(edit.text().getBytes(charset));
            done = text.substring(0, edit.to()).getBytes(charset).length;
        }
        result.write(bytes, done, bytes.length - done);
        return result.toByteArray();
    }

    static void requireWithinLimit(String file, int length) {
        if (length > Limit.FILE_SIZE.value()) {
            throw new BadInputException(file + " is beyond " + Limit.FILE_SIZE);
        }
    }

    /** UTF-16 shows by its mark, or by the zero half of the ASCII character that every model starts with. */
    private static Charset charset(byte[] bytes) {
        int start = bytes.length < 2 ? 0x2020 : ByteBuffer.wrap(bytes).getChar();
        if (start == 0xFFFE || (start & 0xFF) == 0) {
            return UTF_16LE;
        }
        if (start == 0xFEFF || start >> 8 == 0) {
            return UTF_16BE;
        }
        try {
            UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes));
            return UTF_8;
        } catch (CharacterCodingException notUtf8) {
            return Charset.forName("windows-1252");
        }
    }
}
