package sigmaforge.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A Java installation that runs test classes in a process of their own. */
public record Jvm(Path home) {
    private static final Path INSTALLED = Path.of("/usr/lib/jvm");

    public static Jvm running() {
        return new Jvm(Path.of(System.getProperty("java.home")));
    }

    /** Of Java 17 and 25, an installed one that is not running. */
    public static Optional<Jvm> other() throws IOException {
        String version = "JAVA_VERSION=\"" + (Runtime.version().feature() == 17 ? 25 : 17);
        if (!Files.isDirectory(INSTALLED)) {
            return Optional.empty();
        }
        try (Stream<Path> homes = Files.list(INSTALLED)) {
            return homes.sorted()
                    .filter(home -> Files.exists(home.resolve("release"))
                            && Project.text(home.resolve("release")).contains(version))
                    .findFirst()
                    .map(Jvm::new);
        }
    }

    /** The lines that the class prints. It must end with status 0. */
    public List<String> run(List<String> options, Class<?> main, String... arguments) {
        List<String> command = new ArrayList<>(List.of(home.resolve("bin/java").toString(), "-XX:+UseSerialGC"));
        command.addAll(options);
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
        command.addAll(List.of(arguments));
        try {
            Process process =
                    new ProcessBuilder(command).redirectErrorStream(true).start();
            String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            assertThat(process.onExit().join().exitValue()).as(output).isZero();
            return output.lines().toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
