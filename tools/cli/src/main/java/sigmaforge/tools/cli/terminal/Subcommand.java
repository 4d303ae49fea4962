package sigmaforge.tools.cli.terminal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.targets.host.files.FileFaults;

/** What every command has: the streams of its run, and the checks of its arguments. */
public abstract class Subcommand {
    private static final int MAX_THREADS = 4096;

    @Spec
    protected CommandSpec command;

    protected final Terminal terminal() {
        return Terminal.of(command);
    }

    protected static void require(boolean holds, String rule) {
        if (!holds) {
            throw new BadInputException(rule);
        }
    }

    protected static void requireThreads(int threads) {
        require(threads >= 1 && threads <= MAX_THREADS, "--threads must be from 1 to " + MAX_THREADS);
    }

    /** Keeps a slip of the hand from replacing the model, another input or another output with a result. */
    protected static void requireDistinct(Path model, List<Path> inputs, @Nullable Path... outputs) {
        List<Path> taken = new ArrayList<>(inputs);
        taken.add(model);
        for (Path output : outputs) {
            if (output == null
                    || Terminal.isStandardOutput(output)
                    || (Files.exists(output) && !Files.isRegularFile(output))) {
                continue;
            }
            for (Path other : taken) {
                if (same(output, other)) {
                    throw new BadInputException(
                            "writing " + output + " would replace " + other + ", which this command also uses");
                }
            }
            taken.add(output);
        }
    }

    private static boolean same(Path output, Path other) {
        try {
            return (Files.exists(output) && Files.exists(other))
                    ? Files.isSameFile(output, other)
                    : output.toAbsolutePath()
                            .normalize()
                            .equals(other.toAbsolutePath().normalize());
        } catch (IOException e) {
            throw FileFaults.cannotWrite(output, e);
        }
    }
}
