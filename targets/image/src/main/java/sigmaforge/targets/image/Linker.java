package sigmaforge.targets.image;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import sigmaforge.codegen.GeneratedFilter;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.runtime.device.Firmware;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.targets.host.files.FileFaults;
import sigmaforge.targets.host.files.Sha256;
import sigmaforge.targets.image.platform.Elf;
import sigmaforge.targets.image.platform.ExternalPrograms;
import sigmaforge.targets.image.platform.Target;
import sigmaforge.targets.image.platform.TemporaryFolder;
import sigmaforge.targets.image.platform.Toolchain;

/** Makes images. The same filter, release and toolchain give the same bytes. */
public final class Linker {
    private Linker() {}

    /** Writes the image whole or not at all. The folder must be new, empty, or an image with nothing added. */
    public static Image link(CompiledFilter filter, Toolchain toolchain, Path folder) {
        return link(filter, Optional.empty(), toolchain, folder);
    }

    /** As {@link #link(CompiledFilter, Toolchain, Path)}, with the user's own program if there is one. */
    public static Image link(
            CompiledFilter filter, Optional<Application> application, Toolchain toolchain, Path folder) {
        try {
            Path destination = Files.exists(folder)
                    ? folder.toRealPath()
                    : folder.toAbsolutePath().normalize();
            checkReplaceable(destination, folder);
            try (TemporaryFolder scratch = TemporaryFolder.beside(destination)) {
                Manifest manifest = build(filter, application, toolchain, scratch);
                checkReplaceable(destination, folder);
                scratch.publish(scratch.resolve("image"), destination);
                return new Image(destination, manifest);
            }
        } catch (IOException e) {
            throw FileFaults.cannotWrite(folder, e);
        }
    }

    private static void checkReplaceable(Path folder, Path named) throws IOException {
        if (!Files.exists(folder)) {
            return;
        }
        List<Path> contents = Image.contents(folder);
        if (Files.isDirectory(folder) && contents.size() == 1) {
            return;
        }
        Manifest manifest = Manifest.of(folder)
                .orElseThrow(() -> new BadInputException(
                        named + " exists and is not an image, so it is left as it is; name a new or empty folder"));
        for (Path path : contents) {
            String name = folder.relativize(path).toString();
            if (!Files.isDirectory(path)
                    && !name.equals(Manifest.PATH)
                    && !manifest.files().containsKey(name)) {
                throw new BadInputException("the image " + named + " is left as it is, since " + name
                        + " has been added to it; move that file, or name another folder");
            }
        }
    }

    private static Manifest build(
            CompiledFilter filter, Optional<Application> application, Toolchain toolchain, TemporaryFolder scratch)
            throws IOException {
        Path image = scratch.resolve("image");
        Path modules = Files.createDirectory(scratch.resolve("modules"));
        ModuleJars.writeRuntime(modules);
        if (application.isPresent()) {
            ApplicationModules own = new ApplicationModules(application.get(), toolchain);
            own.write(filter.generated(), modules);
            jlink(toolchain, scratch, own.names());
            Launchers.writeApplication(image, own.main(), application.get().jvmOptions());
        } else {
            ModuleJars.writeFilter(filter, modules);
            jlink(toolchain, scratch, List.of(ModuleJars.FILTER));
        }
        int glibc = checkAndStrip(image, toolchain.target());
        Firmware firmware = SelfTestWriter.firmware(filter);
        try (DataOutputStream out =
                new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(image.resolve(Firmware.PATH))))) {
            firmware.write(out);
        }
        GeneratedFilter generated = filter.generated();
        String name = Launchers.writeService(image, generated.model().name());
        List<String> options = Launchers.writeFilter(image, filter, firmware);
        Manifest manifest = new Manifest(
                Manifest.FORMAT,
                name,
                generated.model().name(),
                generated.recipe(),
                HexFormat.of().toHexDigits(generated.fingerprint()),
                toolchain.target().toString(),
                Release.version(),
                Files.readString(image.resolve("release")).replaceAll("(?s).*JAVA_VERSION=\"([^\"]*).*", "$1"),
                toolchain.jdk().name(),
                "2." + glibc,
                options,
                hashes(image));
        manifest.write(image);
        openToAll(image);
        return manifest;
    }

    private static void jlink(Toolchain toolchain, TemporaryFolder scratch, List<String> roots) throws IOException {
        String modules = toolchain
                .modules()
                .map(added -> File.pathSeparator + added.jmods())
                .orElse("");
        ExternalPrograms.run(
                scratch.resolve(""),
                List.of(
                        toolchain.jdk().jlink().toString(),
                        "-J-Xms400m",
                        "-J-XX:+UseSerialGC",
                        "-J-XX:TieredStopAtLevel=1",
                        "--module-path=modules" + modules,
                        "--add-modules=" + String.join(",", roots),
                        "--strip-java-debug-attributes",
                        "--no-man-pages",
                        "--no-header-files",
                        "--compress=" + (toolchain.jdk().feature() >= 21 ? "zip-6" : "2"),
                        "--exclude-files=**.debuginfo,**.diz,/java.base/bin/keytool",
                        "--output=image"));
    }

    /** jlink falls back on its own platform's modules without a word. Returns the N of the glibc 2.N that is needed. */
    private static int checkAndStrip(Path image, Target target) throws IOException {
        int glibc = 0;
        for (Path file : files(image)) {
            if (file.endsWith("bin/java") || file.toString().endsWith(".so")) {
                Elf elf = new Elf(Files.readAllBytes(file));
                if (!elf.target().equals(Optional.of(target))) {
                    throw new BadInputException("the linked " + image.relativize(file) + " is for "
                            + elf.target().map(Target::toString).orElse("another platform") + ", not for " + target
                            + "; add the target again with `sigmaforge targets add`");
                }
                glibc = Math.max(glibc, elf.glibcMinor());
                if (file.endsWith("libjvm.so")) {
                    Files.write(file, elf.stripped());
                }
            }
        }
        return glibc;
    }

    private static SortedMap<String, String> hashes(Path image) throws IOException {
        SortedMap<String, String> hashes = new TreeMap<>();
        for (Path file : files(image)) {
            hashes.put(image.relativize(file).toString(), Sha256.of(file));
        }
        return hashes;
    }

    /** The service runs as a user of its own, whatever the umask was here. */
    private static void openToAll(Path image) throws IOException {
        for (Path path : Image.contents(image)) {
            boolean runs = Files.isDirectory(path) || Files.isExecutable(path) || path.startsWith(image.resolve("bin"));
            Files.setPosixFilePermissions(path, PosixFilePermissions.fromString(runs ? "rwxr-xr-x" : "rw-r--r--"));
        }
    }

    private static List<Path> files(Path image) throws IOException {
        return Image.contents(image).stream().filter(Files::isRegularFile).toList();
    }
}
