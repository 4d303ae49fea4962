package sigmaforge.targets.image;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorOutputStream;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.targets.host.files.FileFaults;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.targets.image.platform.Emulator;
import sigmaforge.targets.image.platform.Target;
import sigmaforge.targets.image.platform.TargetStore;
import sigmaforge.targets.image.platform.TemporaryFolder;

/** A linked image on the disk. */
public record Image(Path folder, Manifest manifest) {
    private static final String LAUNCHER = "bin/filter";

    /** The time of every file in an archive: the start of 2000, since tar warns of times near 0. */
    private static final long ARCHIVE_MILLISECONDS = 946_684_800_000L;

    public static Image open(Path folder) {
        return new Image(
                folder.toAbsolutePath(),
                Manifest.of(folder)
                        .orElseThrow(() -> new BadInputException(folder + " is not an image: it has no " + Manifest.PATH
                                + " of Sigmaforge's. Make one with `sigmaforge image`")));
    }

    public Target target() {
        return Target.named(manifest.target());
    }

    public Path launcher() {
        return folder.resolve(LAUNCHER);
    }

    /** What the launcher needs in its environment to run on this machine: an emulator, if it is for another CPU. */
    public Map<String, String> environment() {
        int java = Runtime.Version.parse(manifest.java()).feature();
        return target().isHost()
                ? Map.of()
                : Emulator.find(target(), java, TargetStore.ofUser()).environment();
    }

    /** Warns if the image is from another release, whose results may differ from this one's in the last bits. */
    public List<String> warnings() {
        return manifest.sigmaforge().equals(Release.version())
                ? List.of()
                : List.of("the image is from Sigmaforge " + manifest.sigmaforge() + ", and this is " + Release.version()
                        + ". Their last bits may differ; if so, make the image again");
    }

    public long bytes() {
        return manifest.files().keySet().stream()
                .mapToLong(file -> folder.resolve(file).toFile().length())
                .sum();
    }

    /** One line on what it runs, and what it needs of a board. */
    public String summary() {
        return manifest.model() + ", " + manifest.recipe() + ", for " + manifest.target() + "; "
                + Numbers.rounded(bytes() / 1e6) + " MB, Java " + manifest.java() + ", needs glibc " + manifest.glibc();
    }

    /** Writes a tar.gz whose bytes depend on the image's contents alone. */
    public void archive(Path file) {
        if (Files.isDirectory(file) || file.toAbsolutePath().normalize().startsWith(folder.normalize())) {
            throw new BadInputException("the archive " + file + " must be a file outside the image");
        }
        try (TemporaryFolder scratch = TemporaryFolder.beside(file)) {
            try (OutputStream out = Files.newOutputStream(scratch.resolve("archive"));
                    TarArchiveOutputStream tar = new TarArchiveOutputStream(new GzipCompressorOutputStream(out))) {
                tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_GNU);
                for (Path path : contents(folder)) {
                    add(tar, path);
                }
            }
            Files.move(scratch.resolve("archive"), file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw FileFaults.cannotWrite(file, e);
        }
    }

    @SuppressWarnings("OctalLiteral") // File modes.
    private void add(TarArchiveOutputStream tar, Path path) throws IOException {
        boolean isFolder = Files.isDirectory(path);
        TarArchiveEntry entry =
                new TarArchiveEntry(Path.of(manifest.name()).resolve(folder.relativize(path)) + (isFolder ? "/" : ""));
        entry.setModTime(ARCHIVE_MILLISECONDS);
        entry.setNames("root", "root");
        entry.setMode(isFolder || Files.isExecutable(path) ? 0755 : 0644);
        entry.setSize(isFolder ? 0 : Files.size(path));
        tar.putArchiveEntry(entry);
        if (!isFolder) {
            Files.copy(path, tar);
        }
        tar.closeArchiveEntry();
    }

    /** The folder and all within it, in a fixed order. */
    static List<Path> contents(Path folder) throws IOException {
        try (Stream<Path> paths = Files.walk(folder)) {
            return paths.sorted(Comparator.comparing(Path::toString)).toList();
        }
    }
}
