package sigmaforge.tools.cli;

import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import sigmaforge.tools.cli.terminal.Subcommand;

/** {@code sigmaforge completion}. */
@Command(
        name = "completion",
        description = "Prints a script that completes commands, options and file names in Bash and Zsh.",
        footer = "%nExample: sigmaforge completion > sigmaforge.bash")
final class CompletionCommand extends Subcommand implements Runnable {
    @Override
    public void run() {
        CommandSpec root = command.root();
        terminal().out().print(AutoComplete.bash(root.name(), root.commandLine()));
    }
}
