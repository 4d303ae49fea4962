package sigmaforge.tools.cli.host;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.targets.host.files.WholeFile;
import sigmaforge.tools.cli.options.ModelCommand;
import sigmaforge.tools.cli.options.ScenarioOptions;
import sigmaforge.workbench.rows.LogCsv;
import sigmaforge.workbench.rows.RowSource;

/** {@code sigmaforge simulate}. */
@Command(
        name = "simulate",
        description = "Writes a log of one of the model's scenarios, with truth columns.",
        footer = "%nExample: sigmaforge simulate examples/robot.ssm --seed 7 -o circle.csv")
public final class SimulateCommand extends ModelCommand implements Runnable {
    @Mixin
    ScenarioOptions scenario;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "LOG.csv",
            description = "By default standard output.")
    @Nullable
    Path output;

    @Override
    public void run() {
        requireDistinct(model.file(), List.of(), output);
        try (RowSource rows = scenario.open(model.read());
                WholeFile log = terminal().result(output)) {
            long count = LogCsv.write(rows, log);
            log.commit();
            terminal().err().println(rows.description().get(0) + ": " + Numbers.count(count, "row"));
        }
    }
}
