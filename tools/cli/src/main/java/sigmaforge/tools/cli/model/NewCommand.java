package sigmaforge.tools.cli.model;

import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import sigmaforge.modeldsl.template.Template;
import sigmaforge.targets.host.files.WholeFile;
import sigmaforge.tools.cli.terminal.Subcommand;
import sigmaforge.tools.cli.terminal.Terminal;

/** {@code sigmaforge new}. */
@Command(
        name = "new",
        description = "Starts a model from a commented template, and prints its path. Never overwrites a file.",
        footer = "%nExample: sigmaforge new rover.ssm --template vehicle")
public final class NewCommand extends Subcommand implements Runnable {
    private static final String EXTENSION = ".ssm";

    @Parameters(
            paramLabel = "MODEL",
            description = "The new file, which names the model, with or without .ssm. '-' is standard output.")
    Path given;

    @Option(
            names = "--template",
            paramLabel = "NAME",
            description = {
                "tracker: linear, with one sensor. This is the default.",
                "vehicle: inputs, an angle, a gate and late readings.",
                "pendulum: continuous time, and an unknown constant.",
                "attitude: a quaternion, and two sensors."
            })
    Template template = Template.TRACKER;

    @Override
    public void run() {
        if (Terminal.isStandardOutput(given)) {
            terminal().out().print(template.text(""));
            return;
        }
        String name = given.getFileName() == null ? "" : given.getFileName().toString();
        require(!name.matches("\\.*"), "'" + given + "' names no file; give one such as rover.ssm");
        String stem = name.endsWith(EXTENSION) ? name.substring(0, name.length() - EXTENSION.length()) : name;
        Path file = given.resolveSibling(stem + EXTENSION);
        WholeFile.writeNew(file, template.text(stem));
        terminal().out().println(file);
        terminal().err().println("try it with the commands check, simulate and hil");
    }
}
