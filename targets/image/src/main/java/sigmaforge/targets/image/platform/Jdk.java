package sigmaforge.targets.image.platform;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;
import sigmaforge.modeldsl.diagnostics.BadInputException;

/**
 * A JDK on this machine, of Java 17 or later, that has jlink.
 *
 * @param platform the target that its own modules are for, if it is one
 */
public record Jdk(Path home, String vendor, Runtime.Version version, Optional<Target> platform) {
    private static final String TEMURIN = "Eclipse Temurin";
    private static final int OLDEST = 17;

    /** The JDK that the user named. */
    static Jdk at(Path home) {
        return read(home)
                .orElseThrow(() -> new BadInputException(
                        home + " is not a JDK of Java " + OLDEST + " or later with bin/jlink and a release file"));
    }

    /** Those in the usual places, best first: Temurin from the newest down, then the running JDK, then the others. */
    public static List<Jdk> installed() {
        List<Path> homes = new ArrayList<>(List.of(Path.of(System.getProperty("java.home"))));
        Optional.ofNullable(System.getenv("JAVA_HOME")).map(Path::of).ifPresent(homes::add);
        String user = System.getProperty("user.home");
        for (String folder : List.of(
                "/usr/lib/jvm",
                "/usr/java",
                "/opt/java",
                "/opt",
                "/Library/Java/JavaVirtualMachines",
                user + "/.sdkman/candidates/java",
                user + "/.jdks")) {
            homes.addAll(children(Path.of(folder)));
        }
        return ranked(homes);
    }

    /** Temurin goes first, from the newest down. The others keep their order. */
    static List<Jdk> ranked(List<Path> homes) {
        List<Jdk> found =
                homes.stream().flatMap(home -> read(home).stream()).distinct().toList();
        return Stream.concat(
                        found.stream()
                                .filter(Jdk::isTemurin)
                                .sorted(Comparator.comparing(Jdk::version).reversed()),
                        found.stream().filter(jdk -> !jdk.isTemurin()))
                .toList();
    }

    public int feature() {
        return version.feature();
    }

    public Path jlink() {
        return home.resolve("bin/jlink");
    }

    /** Such as {@code Eclipse Temurin 25.0.3}. */
    public String name() {
        return vendor + " " + version;
    }

    private boolean isTemurin() {
        return vendor.equals(TEMURIN);
    }

    private static Optional<Jdk> read(Path folder) {
        Path home = Files.isDirectory(folder.resolve("Contents/Home")) ? folder.resolve("Contents/Home") : folder;
        if (!Files.isExecutable(home.resolve("bin/jlink"))) {
            return Optional.empty();
        }
        try (Reader text = Files.newBufferedReader(home.resolve("release"))) {
            Properties release = new Properties();
            release.load(text);
            String maker = unquoted(release, "IMPLEMENTOR");
            Jdk jdk = new Jdk(
                    home.toRealPath(),
                    maker.equals("Eclipse Adoptium") ? TEMURIN : (maker + " JDK").strip(),
                    Runtime.Version.parse(unquoted(release, "JAVA_VERSION")),
                    Target.of(unquoted(release, "OS_NAME"), unquoted(release, "OS_ARCH")));
            return jdk.feature() >= OLDEST ? Optional.of(jdk) : Optional.empty();
        } catch (IOException | IllegalArgumentException notAJdk) {
            return Optional.empty();
        }
    }

    private static String unquoted(Properties release, String key) {
        return release.getProperty(key, "").replace("\"", "");
    }

    static List<Path> children(Path folder) {
        try (Stream<Path> children = Files.list(folder)) {
            return children.sorted().toList();
        } catch (IOException absent) {
            return List.of();
        }
    }
}
