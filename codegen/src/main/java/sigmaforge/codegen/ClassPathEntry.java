package sigmaforge.codegen;

import java.io.IOException;
import java.net.URI;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A jar or a folder of classes, which read alike. */
public record ClassPathEntry(Path path) {
    /** The one from which a class was loaded. */
    public static ClassPathEntry of(Class<?> type) {
        return new ClassPathEntry(Path.of(URI.create(
                type.getProtectionDomain().getCodeSource().getLocation().toString())));
    }

    /** The files under one of its folders, by their paths within that. The empty name stands for the root. */
    public SortedMap<String, byte[]> files(String folder) throws IOException {
        if (Files.isDirectory(path)) {
            return filesUnder(path.resolve(folder));
        }
        try (FileSystem jar = FileSystems.newFileSystem(path)) {
            return filesUnder(jar.getPath("/" + folder));
        }
    }

    private static SortedMap<String, byte[]> filesUnder(Path root) throws IOException {
        SortedMap<String, byte[]> files = new TreeMap<>();
        try (Stream<Path> paths = Files.walk(root)) {
            for (Path file : paths.filter(Files::isRegularFile).toList()) {
                String name = root.relativize(file).toString();
                files.put(name.replace(root.getFileSystem().getSeparator(), "/"), Files.readAllBytes(file));
            }
        }
        return files;
    }
}
