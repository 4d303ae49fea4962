package sigmaforge.codegen.support;

import java.nio.file.Path;
import java.util.Optional;

/** Sigmaforge's part of the user's cache folder. */
public final class UserCache {
    private UserCache() {}

    public static Path folder(String name) {
        Path cache = variable("SIGMAFORGE_CACHE")
                .or(() -> variable("XDG_CACHE_HOME").map(all -> all.resolve("sigmaforge")))
                .orElseGet(() -> variable("HOME")
                        .orElse(Path.of(System.getProperty("user.home")))
                        .resolve(".cache/sigmaforge"));
        return cache.toAbsolutePath().resolve(name);
    }

    private static Optional<Path> variable(String name) {
        return Optional.ofNullable(System.getenv(name))
                .filter(value -> !value.isEmpty())
                .map(Path::of);
    }
}
