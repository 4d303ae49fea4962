package sigmaforge.targets.host.files;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import sigmaforge.modeldsl.diagnostics.BadInputException;

/**
 * UTF-8 text that takes its file's place only on {@link #commit}. Closed without that, it leaves the file as it was.
 * A failure to write is a {@link BadInputException} that names the file.
 */
public final class WholeFile extends Writer {
    private final String name;
    private final OutputStream stream;
    private final Writer text;
    private final @Nullable Draft draft;
    private final boolean ownsStream;

    private record Draft(Path file, Path target) {}

    private interface IoAction {
        void run() throws IOException;
    }

    private WholeFile(String name, OutputStream stream, @Nullable Draft draft, boolean ownsStream) {
        this.name = name;
        this.stream = stream;
        this.text = new BufferedWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8), 1 << 16);
        this.draft = draft;
        this.ownsStream = ownsStream;
    }

    /** Starts a file, and makes its folder if need be. A device or a pipe cannot be replaced, and is written to. */
    public static WholeFile create(Path file) {
        if (Files.isDirectory(file)) {
            throw new BadInputException("cannot write " + file + ": it is a folder");
        }
        try {
            if (Files.exists(file) && !Files.isRegularFile(file)) {
                return new WholeFile(file.toString(), Files.newOutputStream(file), null, true);
            }
            Path target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
            Path folder = target.resolveSibling("");
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            Path draft = folder.resolve(".sigmaforge-"
                    + Long.toHexString(ThreadLocalRandom.current().nextLong()));
            draft.toFile().deleteOnExit();
            OutputStream stream = Files.newOutputStream(draft, StandardOpenOption.CREATE_NEW);
            return new WholeFile(file.toString(), stream, new Draft(draft, target), true);
        } catch (IOException e) {
            throw FileFaults.cannotWrite(file, e);
        }
    }

    /** Text that goes straight to a stream, which stays open. */
    public static WholeFile over(OutputStream stream, String name) {
        return new WholeFile(name, stream, null, false);
    }

    /** Writes files, none of which takes its place before all are complete. */
    public static void writeAll(Map<Path, String> files) {
        List<WholeFile> drafts = new ArrayList<>();
        try {
            files.forEach((file, content) -> {
                WholeFile whole = create(file);
                drafts.add(whole);
                whole.write(content);
                whole.flush();
            });
            drafts.forEach(WholeFile::commit);
        } finally {
            drafts.forEach(WholeFile::close);
        }
    }

    /** Writes a file that does not exist yet. The name is claimed first, so that of two writers only one succeeds. */
    public static void writeNew(Path file, String content) {
        if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
            throw new BadInputException(file + " exists already, and is left as it is; choose another name");
        }
        try (WholeFile whole = create(file)) {
            whole.write(content);
            whole.flush();
            whole.attempt(() -> Files.createFile(file));
            whole.commit();
        }
    }

    @Override
    public void write(String characters) {
        attempt(() -> text.write(characters));
    }

    @Override
    public void write(char[] characters, int offset, int length) {
        attempt(() -> text.write(characters, offset, length));
    }

    /** Writes bytes that are in an encoding of their own. */
    public void writeBytes(byte[] bytes) {
        flush();
        attempt(() -> stream.write(bytes));
    }

    @Override
    public void flush() {
        attempt(text::flush);
    }

    /** Declares the text complete. */
    public void commit() {
        flush();
        if (draft != null) {
            Draft done = draft;
            attempt(() -> {
                text.close();
                PosixFileAttributeView old = Files.getFileAttributeView(done.target(), PosixFileAttributeView.class);
                if (old != null && Files.exists(done.target())) {
                    Files.setPosixFilePermissions(
                            done.file(), old.readAttributes().permissions());
                }
                Files.move(done.file(), done.target(), StandardCopyOption.ATOMIC_MOVE);
            });
        }
    }

    @Override
    public void close() {
        try {
            if (ownsStream) {
                attempt(text::close);
            }
        } finally {
            if (draft != null) {
                Path leftover = draft.file();
                attempt(() -> Files.deleteIfExists(leftover));
            }
        }
    }

    private void attempt(IoAction action) {
        try {
            action.run();
        } catch (IOException e) {
            throw FileFaults.cannotWrite(name, e);
        }
    }
}
