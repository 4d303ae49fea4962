package sigmaforge.tools.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.targets.image.Release;
import sigmaforge.tools.cli.device.HilCommand;
import sigmaforge.tools.cli.device.ImageCommand;
import sigmaforge.tools.cli.device.TargetsCommand;
import sigmaforge.tools.cli.host.ChooseCommand;
import sigmaforge.tools.cli.host.CompareCommand;
import sigmaforge.tools.cli.host.MergeCommand;
import sigmaforge.tools.cli.host.ReplayCommand;
import sigmaforge.tools.cli.host.SimulateCommand;
import sigmaforge.tools.cli.host.SmoothCommand;
import sigmaforge.tools.cli.host.TuneCommand;
import sigmaforge.tools.cli.model.CheckCommand;
import sigmaforge.tools.cli.model.GenerateCommand;
import sigmaforge.tools.cli.model.LspCommand;
import sigmaforge.tools.cli.model.MethodsCommand;
import sigmaforge.tools.cli.model.NewCommand;
import sigmaforge.tools.cli.model.PointsCommand;
import sigmaforge.tools.cli.terminal.ExitStatus;
import sigmaforge.tools.cli.terminal.Terminal;

/** The entry point. A subcommand is a class in the list below. */
@Command(
        name = "sigmaforge",
        description = "Compiles a state-space model to an allocation-free Java filter, and puts it to the test.",
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        footer = "%nExample: sigmaforge hil examples/robot.ssm%n%nEach command has a --help of its own.",
        scope = ScopeType.INHERIT,
        usageHelpWidth = 110,
        sortOptions = false,
        subcommands = {
            NewCommand.class,
            CheckCommand.class,
            GenerateCommand.class,
            ReplayCommand.class,
            SmoothCommand.class,
            SimulateCommand.class,
            ImageCommand.class,
            TargetsCommand.class,
            HilCommand.class,
            MethodsCommand.class,
            PointsCommand.class,
            TuneCommand.class,
            CompareCommand.class,
            MergeCommand.class,
            LspCommand.class,
            CompletionCommand.class,
            ChooseCommand.class,
            CommandLine.HelpCommand.class,
        })
public final class Main implements Terminal.Owner {
    private final Terminal terminal;

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"sigmaforge " + Release.version()};
        }
    }

    private Main(Terminal terminal) {
        this.terminal = terminal;
    }

    public static void main(String[] arguments) {
        // Unlike System.out, this stream reports a full disk or a closed pipe. The launcher sets the property.
        OutputStream out = new FileOutputStream(FileDescriptor.out);
        System.exit(run(terminal(System.in, out, System.err, Boolean.getBoolean("sigmaforge.terminal")), arguments));
    }

    /** Runs a command in this process, and returns its exit status. Text is UTF-8. */
    public static int run(InputStream in, OutputStream out, OutputStream err, String... arguments) {
        return run(terminal(in, out, err, false), arguments);
    }

    @Override
    public Terminal terminal() {
        return terminal;
    }

    private static Terminal terminal(InputStream in, OutputStream out, OutputStream err, boolean interactive) {
        return new Terminal(
                in,
                out,
                new PrintWriter(out, true, StandardCharsets.UTF_8),
                new PrintWriter(err, true, StandardCharsets.UTF_8),
                interactive);
    }

    static CommandLine commands(Terminal terminal) {
        CommandLine command = new CommandLine(new Main(terminal))
                .setOut(terminal.out())
                .setErr(terminal.err())
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setParameterExceptionHandler((fault, given) -> badUsage(fault, terminal.err()))
                .setExecutionExceptionHandler((fault, failed, parsed) -> failure(fault, terminal.err()));
        Objects.requireNonNull(command.getSubcommands().get("help"))
                .getCommandSpec()
                .usageMessage()
                .footer("%nExample: sigmaforge help replay");
        return command;
    }

    private static int run(Terminal terminal, String[] arguments) {
        CommandLine command = commands(terminal);
        try {
            if (arguments.length == 0) {
                command.usage(terminal.err());
                return ExitStatus.BAD_INPUT;
            }
            return command.execute(arguments);
        } catch (OutOfMemoryError e) {
            terminal.err().println("error: out of memory; give Java more, as with JAVA_OPTS=-Xmx4g");
            return ExitStatus.BAD_INPUT;
        } finally {
            terminal.out().flush();
            terminal.err().flush();
        }
    }

    private static int badUsage(ParameterException fault, PrintWriter err) {
        err.println("error: " + fault.getMessage());
        UnmatchedArgumentException.printSuggestions(fault, err);
        err.println("See '" + fault.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
        return ExitStatus.BAD_INPUT;
    }

    private static int failure(Exception fault, PrintWriter err) {
        String message = Objects.requireNonNullElse(fault.getMessage(), "");
        if (fault instanceof BadInputException) {
            // A reader such as head has seen all it wants.
            if (message.endsWith("standard output: Broken pipe")) {
                return ExitStatus.DONE;
            }
            err.println(message);
            return ExitStatus.BAD_INPUT;
        }
        if (fault instanceof UncheckedIOException) {
            err.println("error: " + message);
            return ExitStatus.BAD_INPUT;
        }
        err.println("internal error: this is a bug in Sigmaforge. Please report it with the model and these lines.");
        fault.printStackTrace(err);
        return ExitStatus.INTERNAL_ERROR;
    }
}
