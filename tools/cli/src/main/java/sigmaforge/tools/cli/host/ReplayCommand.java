package sigmaforge.tools.cli.host;

import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import sigmaforge.codegen.GeneratedFilter;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.targets.host.files.WholeFile;
import sigmaforge.tools.cli.options.LogOptions;
import sigmaforge.tools.cli.options.ModelCommand;
import sigmaforge.tools.cli.terminal.Terminal;
import sigmaforge.workbench.replay.EstimateCsv;
import sigmaforge.workbench.replay.Replay;
import sigmaforge.workbench.replay.Summary;
import sigmaforge.workbench.report.ReplayReport;
import sigmaforge.workbench.rows.RowSource;

/** {@code sigmaforge replay}. */
@Command(
        name = "replay",
        description = "Runs the generated filter over logs, and writes its estimate after each row.",
        footer = "%nExample: sigmaforge replay examples/robot.ssm circle.csv -o estimates.csv --report circle.html")
public final class ReplayCommand extends ModelCommand implements Runnable {
    @Mixin
    LogOptions logs;

    @Mixin
    EstimateOptions results;

    @Override
    public void run() {
        requireDistinct(model.file(), logs.inputs(), results.output, results.report.file);
        GeneratedFilter filter = model.generate();
        try (RowSource rows = logs.open(filter.model());
                WholeFile estimates = terminal().result(results.output);
                WholeFile page = terminal().resultIfNamed(results.report.file)) {
            ReplayReport charts = new ReplayReport(rows.layout());
            Replay.Observer csv = new EstimateCsv(filter.model(), estimates, results.covariance, filter.lag() > 0);
            Summary summary = Replay.run(
                    rows, CompiledFilter.of(filter).newInstance(), page == null ? List.of(csv) : List.of(csv, charts));
            estimates.flush();
            Terminal.finish(
                    page,
                    () -> charts.report("replay", filter.recipe(), summary).html());
            estimates.commit();
            terminal().summarise(summary);
        }
    }
}
