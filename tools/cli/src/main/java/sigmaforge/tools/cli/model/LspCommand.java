package sigmaforge.tools.cli.model;

import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import sigmaforge.targets.image.Release;
import sigmaforge.tools.cli.terminal.ExitStatus;
import sigmaforge.tools.cli.terminal.Subcommand;
import sigmaforge.tools.lsp.ModelServer;

/** {@code sigmaforge lsp}. */
@Command(
        name = "lsp",
        description = "Serves an editor errors, hover, definitions and completion, by the Language Server Protocol.",
        footer = "%nExample: sigmaforge lsp")
public final class LspCommand extends Subcommand implements Callable<Integer> {
    @Option(names = "--stdio", description = "Changes nothing: standard streams are always used. Some editors pass it.")
    boolean stdio;

    @Override
    public Integer call() {
        // The protocol asks for status 1 where no shutdown came before the end.
        boolean clean = ModelServer.serve(terminal().in(), terminal().rawOut(), Release.version());
        return clean ? ExitStatus.DONE : ExitStatus.CHECK_FAILED;
    }
}
