package sigmaforge.targets.image.platform;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import sigmaforge.modeldsl.diagnostics.BadInputException;

/** Other programs of this machine, run without a shell. */
public final class ExternalPrograms {
    private static final int SHOWN_LINES = 8;

    private ExternalPrograms() {}

    public static Optional<Path> find(String name) {
        return Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
                .map(folder -> Path.of(folder, name).toAbsolutePath())
                .filter(Files::isExecutable)
                .findFirst();
    }

    /** Returns all that the program printed. If it fails, the user is shown the end of that. */
    public static String run(Path folder, List<String> command) throws IOException {
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        try {
            process.getOutputStream().close();
            String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            if (process.waitFor() == 0) {
                return output;
            }
            List<String> lines =
                    output.lines().filter(line -> !line.startsWith("\tat ")).toList();
            throw new BadInputException(command.get(0) + " failed with exit status " + process.exitValue() + ":"
                    + lines.stream()
                            .skip(Math.max(0, lines.size() - SHOWN_LINES))
                            .map(line -> "\n  " + line)
                            .collect(Collectors.joining()));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("interrupted while waiting for " + command.get(0), e);
        } finally {
            process.destroy();
        }
    }
}
