package sigmaforge.targets.image.platform;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;

/** Somewhere that a target's modules come from. */
public interface ModuleSource {
    /** The one module of the JDK that every image holds. An application may need others. */
    String BASE_MODULE = "java.base.jmod";

    /** The pattern of the file names of a JDK's modules. */
    String MODULE_FILE = "(java|jdk)(\\.\\w+)+\\.jmod";

    /** Reads {@code --from} and {@code --mirror}. */
    static ModuleSource named(String from, Optional<String> mirror) {
        return switch (from) {
            case "debian" -> new DebianSource(mirror);
            case "adoptium" -> new AdoptiumSource(mirror.orElse(AdoptiumSource.PUBLIC_API));
            default -> new LocalSource(Path.of(from));
        };
    }

    /** As {@code targets list} shows it. */
    String name();

    /**
     * Gets the modules, using {@code work} for files of its own.
     *
     * @param java the feature version to ask for, where there is a choice
     * @param sysroot where to put the target's system libraries, if it has them
     * @return the file of {@code java.base}, with the other modules beside it
     */
    Path fetch(Target target, int java, Path work, Path sysroot) throws IOException;
}
