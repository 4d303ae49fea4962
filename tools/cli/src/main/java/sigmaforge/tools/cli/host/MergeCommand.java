package sigmaforge.tools.cli.host;

import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import sigmaforge.tools.cli.terminal.Subcommand;
import sigmaforge.workbench.compare.ShardFile;

/** {@code sigmaforge merge}. */
@Command(
        name = "merge",
        description = "Joins the files that compare --shard saved into the results of the whole campaign.",
        footer = "%nExample: sigmaforge merge Robot.*.shard -o compare.csv")
public final class MergeCommand extends Subcommand implements Runnable {
    @Parameters(arity = "1..*", paramLabel = "SHARD", description = "Every shard of the campaign, in any order.")
    List<Path> files;

    @Mixin
    ResultOptions results;

    @Override
    public void run() {
        requireDistinct(files.get(0), files, results.output, results.report.file);
        results.publish(terminal(), () -> ShardFile.merge(files));
    }
}
