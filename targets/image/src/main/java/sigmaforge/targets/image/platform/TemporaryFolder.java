package sigmaforge.targets.image.platform;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Comparator;
import java.util.stream.Stream;
import sigmaforge.targets.host.files.FileFaults;

/** A folder for work in progress. It goes when it is closed, or when the user interrupts the command. */
public final class TemporaryFolder implements AutoCloseable {
    private final Path folder;
    private final Thread onExit;

    private TemporaryFolder(Path folder) {
        this.folder = folder.toAbsolutePath();
        this.onExit = new Thread(() -> delete(folder));
        Runtime.getRuntime().addShutdownHook(onExit);
    }

    public static TemporaryFolder temporary() {
        try {
            return new TemporaryFolder(Files.createTempDirectory("sigmaforge-"));
        } catch (IOException e) {
            throw FileFaults.cannotWrite(System.getProperty("java.io.tmpdir"), e);
        }
    }

    /** A folder on the same file system as {@code destination}, whose parent is made if need be. */
    public static TemporaryFolder beside(Path destination) throws IOException {
        Path parent = destination.toAbsolutePath().resolveSibling("");
        return new TemporaryFolder(Files.createTempDirectory(
                Files.isDirectory(parent) ? parent : Files.createDirectories(parent), ".sigmaforge-"));
    }

    public Path resolve(String name) {
        return folder.resolve(name);
    }

    /** Moves finished work to its destination. What was there is removed with this folder. */
    public void publish(Path finished, Path destination) throws IOException {
        Path replaced = resolve("replaced");
        if (Files.exists(destination, LinkOption.NOFOLLOW_LINKS)) {
            Files.move(destination, replaced, StandardCopyOption.ATOMIC_MOVE);
        }
        try {
            Files.move(finished, destination, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            if (Files.exists(replaced, LinkOption.NOFOLLOW_LINKS)) {
                Files.move(replaced, destination);
            }
            throw e;
        }
    }

    @Override
    public void close() {
        delete(folder);
        try {
            Runtime.getRuntime().removeShutdownHook(onExit);
        } catch (IllegalStateException exiting) {
            // The hook will find nothing left.
        }
    }

    private static void delete(Path folder) {
        try (Stream<Path> paths = Files.walk(folder)) {
            paths.sorted(Comparator.reverseOrder())
                    .forEach(path -> path.toFile().delete());
        } catch (IOException | UncheckedIOException gone) {
            // A leftover must not hide the outcome of the work itself.
        }
    }
}
