package sigmaforge.targets.host.files;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Searches the user's folders. */
public final class Folders {
    private Folders() {}

    /** The files at any depth whose names end so, in a fixed order. A folder that does not exist has none. */
    public static List<Path> files(Path folder, String ending) {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> files = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
            return files.filter(file -> file.toString().endsWith(ending) && !Files.isDirectory(file))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw FileFaults.cannotRead(folder, e);
        } catch (UncheckedIOException e) {
            throw FileFaults.cannotRead(folder, Objects.requireNonNull(e.getCause()));
        }
    }
}
