package sigmaforge.targets.image.platform;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import sigmaforge.modeldsl.diagnostics.BadInputException;

/**
 * Debian's OpenJDK and system libraries. apt checks their signatures, but keeps its state in a private folder and
 * installs nothing.
 *
 * @param mirror by default the one that this machine's apt uses
 */
record DebianSource(Optional<String> mirror) implements ModuleSource {
    private static final Map<Integer, String> SUITES = Map.of(17, "bookworm", 21, "trixie", 25, "trixie");
    private static final List<String> LIBRARIES = List.of("libc6", "libstdc++6", "libgcc-s1", "zlib1g");
    private static final Path KEYRING = Path.of("/usr/share/keyrings/debian-archive-keyring.gpg");

    @Override
    public String name() {
        return "debian";
    }

    @Override
    public Path fetch(Target target, int java, Path work, Path sysroot) throws IOException {
        String suite = SUITES.get(java);
        if (suite == null) {
            throw new BadInputException("Debian has no Java " + java + "; give --java 17, 21 or 25");
        }
        if (ExternalPrograms.find("apt-get").isEmpty()
                || ExternalPrograms.find("dpkg-deb").isEmpty()) {
            throw new BadInputException("--from debian needs apt-get and dpkg-deb; use --from adoptium");
        }
        String signature = Files.exists(KEYRING) ? "[signed-by=" + KEYRING + "] " : "";
        Files.writeString(
                work.resolve("sources.list"),
                "deb " + signature + (mirror.isPresent() ? mirror.get() : usualMirror(work)) + " " + suite + " main\n");
        List<String> apt = privateApt(target, work);
        Path packages = Files.createDirectories(work.resolve("packages"));
        String jdk = "openjdk-" + java + "-jdk-headless";
        ExternalPrograms.run(work, concat(apt, List.of("update", "--error-on=any")));
        ExternalPrograms.run(packages, concat(concat(apt, List.of("download", jdk)), LIBRARIES));
        for (Path file : Jdk.children(packages)) {
            Path into = String.valueOf(file.getFileName()).startsWith(jdk) ? work.resolve("jdk") : sysroot;
            ExternalPrograms.run(work, List.of("dpkg-deb", "--extract", file.toString(), into.toString()));
        }
        for (String folder : List.of("lib", "lib64")) {
            if (!Files.exists(sysroot.resolve(folder), LinkOption.NOFOLLOW_LINKS)) {
                Files.createSymbolicLink(sysroot.resolve(folder), Path.of("usr", folder));
            }
        }
        return work.resolve("jdk/usr/lib/jvm/java-" + java + "-openjdk-" + target.debianName + "/jmods/" + BASE_MODULE);
    }

    private static List<String> privateApt(Target target, Path work) throws IOException {
        for (String folder : List.of("state/lists/partial", "cache/archives/partial", "empty")) {
            Files.createDirectories(work.resolve(folder));
        }
        Files.createFile(work.resolve("status"));
        // The machine's own settings stay, for their proxy, but not their hooks, which clean and refresh its caches.
        Path settings = Files.writeString(work.resolve("apt.conf"), """
                #clear APT::Update::Pre-Invoke;
                #clear APT::Update::Post-Invoke;
                #clear APT::Update::Post-Invoke-Success;
                #clear APT::Update::Post-Invoke-Stats;
                #clear APT::Default-Release;
                Acquire::Languages "none";
                Acquire::Retries "3";
                """);
        List<String> command = new ArrayList<>(List.of("apt-get", "-qq", "-c", settings.toString()));
        Stream.of(
                        "Dir::State=" + work.resolve("state"),
                        "Dir::State::status=" + work.resolve("status"),
                        "Dir::Cache=" + work.resolve("cache"),
                        "Dir::Etc::SourceList=" + work.resolve("sources.list"),
                        "Dir::Etc::SourceParts=" + work.resolve("empty"),
                        "Dir::Etc::Preferences=" + work.resolve("status"),
                        "Dir::Etc::PreferencesParts=" + work.resolve("empty"),
                        "APT::Architecture=" + target.debianName,
                        "APT::Architectures=" + target.debianName)
                .forEach(option -> command.addAll(List.of("-o", option)));
        return command;
    }

    /** The mirror whose release file says Debian; before any `apt-get update`, the one whose address does. */
    private static String usualMirror(Path work) throws IOException {
        List<String> targets = List.of("apt-get", "indextargets", "--format", "$(REPO_URI) $(LABEL)");
        return Stream.concat(
                        ExternalPrograms.run(work, targets).lines().filter(line -> line.endsWith(" Debian")),
                        ExternalPrograms.run(work, concat(targets, List.of("--no-release-info")))
                                .lines()
                                .filter(line -> line.matches("\\S*/debian(\\.list)?/? .*")))
                .map(line -> line.substring(0, line.indexOf(' ')))
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        "this machine's apt uses no Debian mirror; name one with --mirror, or use --from adoptium"));
    }

    private static List<String> concat(List<String> first, List<String> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }
}
