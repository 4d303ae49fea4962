package sigmaforge.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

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

    /** A file under {@code ../shared}, which the test {@linkplain #requires requires}. */
    public static Path shared(String name) {
        Path file = root().resolveSibling("shared").resolve(name);
        requires(Files.exists(file), file + " is absent");
        return file;
    }

    /** Skips the test, with the reason, unless something that it needs is available. With CI=true it fails instead. */
    public static void requires(boolean available, String reason) {
        if (Boolean.parseBoolean(System.getenv("CI"))) {
            assertThat(available).withFailMessage("%s", reason).isTrue();
        } else if (!available) {
            System.err.println("Skipped: " + reason);
        }
        assumeTrue(available, reason);
    }

    public static String text(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
