package sigmaforge.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A Java installation that runs test classes in a process of their own. */
public record Jvm(Path home) {
    private static final Path INSTALLED = Path.of("/usr/lib/jvm");
    private static final Pattern VERSION = Pattern.compile("JAVA_VERSION=\"(\\d+)");
    private static final int OLDEST_SUPPORTED = 17;

    public static Jvm running() {
        return new Jvm(Path.of(System.getProperty("java.home")));
    }

    /** The newest installation of a supported release that is not the running one. */
    public static Optional<Jvm> findOther() throws IOException {
        if (!Files.isDirectory(INSTALLED)) {
            return Optional.empty();
        }
        try (Stream<Path> homes = Files.list(INSTALLED)) {
            return homes.sorted()
                    .map(Jvm::new)
                    .filter(jvm -> jvm.release() >= OLDEST_SUPPORTED
                            && jvm.release() != Runtime.version().feature())
                    .max(Comparator.comparingInt(Jvm::release));
        }
    }

    /** The same, as a {@link Prerequisite} of the test. */
    public static Jvm other() throws IOException {
        Optional<Jvm> other = findOther();
        Prerequisite.JDK.check(other.isPresent(), INSTALLED + " has no second release of Java, 17 or later");
        return other.orElseThrow();
    }

    /** Such as 17; or 0 for a folder that holds no Java. */
    private int release() {
        Path file = home.resolve("release");
        Matcher version = VERSION.matcher(Files.isRegularFile(file) ? Project.text(file) : "");
        return version.find() ? Integer.parseInt(version.group(1)) : 0;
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
