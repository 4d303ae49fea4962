package sigmaforge.targets.image.platform;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import sigmaforge.codegen.support.UserCache;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.targets.host.files.FileFaults;

/** The targets that have been added. Each is a folder {@code TARGET/JAVA} that appears whole or not at all. */
public record TargetStore(Path folder) {
    /** The major version of a class file, less this, is its Java version. */
    private static final int CLASS_VERSION_OFFSET = 44;

    /** The modules of one Java version for one target. */
    public record Modules(Target target, int java, Path folder) {
        public Path jmods() {
            return folder.resolve("jmods");
        }

        /** The system libraries that an emulator needs, if the source had them. */
        Optional<Path> sysroot() {
            return Optional.of(folder.resolve("sysroot")).filter(Files::isDirectory);
        }

        String origin() {
            try {
                return Files.readString(folder.resolve("origin")).strip();
            } catch (IOException e) {
                throw FileFaults.cannotRead(folder.resolve("origin"), e);
            }
        }
    }

    /** The store in the user's cache folder. */
    public static TargetStore ofUser() {
        return new TargetStore(UserCache.folder("targets"));
    }

    /** From the oldest Java to the newest. */
    List<Modules> added(Target target) {
        return Jdk.children(folder.resolve(target.toString())).stream()
                .filter(child -> String.valueOf(child.getFileName()).matches("[0-9]{2,3}"))
                .map(child -> new Modules(target, Integer.parseInt(String.valueOf(child.getFileName())), child))
                .filter(modules -> Files.isRegularFile(modules.jmods().resolve(ModuleSource.BASE_MODULE)))
                .toList();
    }

    /** The Java version to add: the one that the user names, else that of the best of the JDKs that the target has. */
    public static int javaFor(Target target, OptionalInt named, List<Jdk> jdks) {
        int java = named.orElseGet(() -> jdks.stream()
                .mapToInt(Jdk::feature)
                .filter(feature -> feature <= target.newestJava)
                .findFirst()
                .orElse(17));
        checkJava(target, java);
        return java;
    }

    /** Fetches modules, checks that they are the target's, and replaces any of the same Java version. */
    public Modules add(Target target, ModuleSource source, int java) {
        Path versions = folder.resolve(target.toString());
        try (TemporaryFolder scratch = TemporaryFolder.beside(versions.resolve("new"))) {
            Path entry = Files.createDirectory(scratch.resolve("entry"));
            Path work = Files.createDirectory(scratch.resolve("work"));
            Path module = source.fetch(target, java, work, entry.resolve("sysroot"));
            int found = inspect(module, target, source);
            copyModules(module, Files.createDirectory(entry.resolve("jmods")));
            Files.writeString(entry.resolve("origin"), source.name() + "\n");
            Modules modules = new Modules(target, found, versions.resolve(Integer.toString(found)));
            Optional<Path> earlierSysroot = modules.sysroot();
            if (earlierSysroot.isPresent() && !Files.exists(entry.resolve("sysroot"))) {
                Files.move(earlierSysroot.get(), entry.resolve("sysroot"));
            }
            scratch.publish(entry, modules.folder());
            return modules;
        } catch (IOException | UncheckedIOException e) {
            throw new BadInputException(
                    "cannot add " + target + " from " + source.name() + " to " + folder + ": " + e.getMessage());
        }
    }

    private static void copyModules(Path base, Path jmods) throws IOException {
        Files.copy(base, jmods.resolve(ModuleSource.BASE_MODULE));
        for (Path other : Jdk.children(base.toAbsolutePath().resolveSibling(""))) {
            String name = String.valueOf(other.getFileName());
            if (name.matches(ModuleSource.MODULE_FILE) && !name.endsWith(ModuleSource.BASE_MODULE)) {
                Files.copy(other, jmods.resolve(name));
            }
        }
    }

    /** Returns the module's Java version. */
    private static int inspect(Path module, Target target, ModuleSource source) throws IOException {
        try (ZipFile files = new ZipFile(module.toFile())) {
            Optional<Target> actual = new Elf(start(files, "bin/java")).target();
            if (!actual.equals(Optional.of(target))) {
                throw new BadInputException("the modules from " + source.name() + " are for "
                        + actual.map(Target::toString).orElse("another platform") + ", not for " + target);
            }
            byte[] object = start(files, "classes/java/lang/Object.class");
            if (object.length < Long.BYTES) {
                throw new ZipException("it has no classes");
            }
            int java = ByteBuffer.wrap(object).getChar(6) - CLASS_VERSION_OFFSET;
            checkJava(target, java);
            return java;
        } catch (ZipException e) {
            throw new BadInputException(
                    "the " + ModuleSource.BASE_MODULE + " from " + source.name() + " is damaged: " + e.getMessage());
        }
    }

    private static void checkJava(Target target, int java) {
        if (java < 17) {
            throw new BadInputException("images need Java 17 or later, not Java " + java);
        }
        if (java > target.newestJava) {
            throw new BadInputException(target + " has no JVM with a JIT after Java " + target.newestJava + ", so Java "
                    + java + " will not do");
        }
    }

    private static byte[] start(ZipFile files, String name) throws IOException {
        ZipEntry entry = files.getEntry(name);
        try (InputStream bytes = entry == null ? InputStream.nullInputStream() : files.getInputStream(entry)) {
            return bytes.readNBytes(64);
        }
    }
}
