package sigmaforge.targets.image.platform;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.ArchiveEntry;
import org.apache.commons.compress.archivers.ArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import sigmaforge.modeldsl.diagnostics.BadInputException;

/** A JDK or its jmods, as a folder or as a tar, tar.gz or zip archive. */
record LocalSource(Path path) implements ModuleSource {
    private static final int DEEPEST = 3;

    @Override
    public String name() {
        return path.toAbsolutePath().normalize().toString();
    }

    @Override
    public Path fetch(Target target, int java, Path work, Path sysroot) throws IOException {
        if (!Files.exists(path)) {
            throw new BadInputException(
                    "there is no " + path + "; --from takes debian, adoptium, or a folder or archive of jmods");
        }
        if (Files.isDirectory(path)) {
            return search();
        }
        return path.toString().endsWith(BASE_MODULE) ? path : unpack(path, path.toString(), work);
    }

    private Path search() throws IOException {
        for (Path near :
                List.of(path.resolve(BASE_MODULE), path.resolve("jmods").resolve(BASE_MODULE))) {
            if (Files.isRegularFile(near)) {
                return near;
            }
        }
        try (Stream<Path> files = Files.walk(path, DEEPEST, FileVisitOption.FOLLOW_LINKS)) {
            List<Path> found =
                    files.filter(file -> file.endsWith(BASE_MODULE)).sorted().toList();
            if (found.size() > 1) {
                throw new BadInputException(path + " holds several JDKs; name one of " + found);
            }
            return found.stream().findFirst().orElseThrow(() -> noModule(path.toString()));
        }
    }

    /** Takes the modules out of the archive, without their folders, so no entry can write elsewhere. */
    static Path unpack(Path archive, String name, Path work) {
        try (InputStream file = new BufferedInputStream(Files.newInputStream(archive));
                ArchiveInputStream<?> entries = entries(file)) {
            for (ArchiveEntry entry = entries.getNextEntry(); entry != null; entry = entries.getNextEntry()) {
                String module = entry.getName().substring(entry.getName().lastIndexOf('/') + 1);
                if (module.matches(MODULE_FILE) && !Files.exists(work.resolve(module))) {
                    Files.copy(entries, work.resolve(module));
                }
            }
        } catch (IOException e) {
            throw new BadInputException(
                    "cannot unpack " + name + " as a tar, tar.gz or zip archive: " + e.getMessage());
        }
        if (!Files.exists(work.resolve(BASE_MODULE))) {
            throw noModule(name);
        }
        return work.resolve(BASE_MODULE);
    }

    private static ArchiveInputStream<?> entries(InputStream file) throws IOException {
        file.mark(4);
        byte[] start = file.readNBytes(4);
        file.reset();
        if (ZipArchiveInputStream.matches(start, start.length)) {
            return new ZipArchiveInputStream(file);
        }
        boolean zipped = GzipCompressorInputStream.matches(start, start.length);
        return new TarArchiveInputStream(zipped ? new GzipCompressorInputStream(file) : file);
    }

    private static BadInputException noModule(String name) {
        return new BadInputException(name + " holds no " + BASE_MODULE
                + ". From Java 24 on, Temurin's jmods are a download of their own, apart from the JDK");
    }
}
