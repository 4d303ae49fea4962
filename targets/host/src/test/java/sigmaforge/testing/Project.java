package sigmaforge.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The project's files, and the reference material that may lie beside it. */
public final class Project {
    private Project() {}

    public static Path root() {
        return Path.of(System.getProperty("sigmaforge.root")).toAbsolutePath().normalize();
    }

    /** The model of a paper's experiment. */
    public static Path paper(String name) {
        return root().resolve("examples/papers/" + name + ".ssm");
    }

    /** The model of a speed benchmark. */
    public static Path benchmark(String name) {
        return root().resolve("hil-tests/benchmarks/src/main/resources/sigmaforge/hil/benchmarks/" + name + ".ssm");
    }

    /** A file under {@code ../shared}, which is a {@link Prerequisite}. */
    public static Path shared(String name) {
        Path file = root().resolveSibling("shared").resolve(name);
        Prerequisite.SHARED.check(Files.exists(file), file + " is absent");
        return file;
    }

    public static String text(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
