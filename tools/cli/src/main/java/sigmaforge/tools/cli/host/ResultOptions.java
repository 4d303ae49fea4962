package sigmaforge.tools.cli.host;

import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import sigmaforge.targets.host.files.WholeFile;
import sigmaforge.tools.cli.terminal.Terminal;
import sigmaforge.workbench.report.Results;
import sigmaforge.workbench.text.CsvOutput;

/** Where the results of {@code compare}, {@code merge} and {@code choose} go: a table, and the files that are named. */
final class ResultOptions {
    @Option(
            names = {"-o", "--output"},
            paramLabel = "OUT.csv",
            description = "Writes a row for each filter. With '-', that takes the table's place on standard output.")
    @Nullable
    Path output;

    @Mixin
    ReportOption report;

    /** Opens the files first, so that a bad path is found before the long work. */
    <T extends Results> T publish(Terminal terminal, Supplier<T> work) {
        try (WholeFile csv = terminal.resultIfNamed(output);
                WholeFile page = terminal.resultIfNamed(report.file)) {
            T results = work.get();
            if (csv != null) {
                CsvOutput.write(results.rows(), csv);
                csv.commit();
            }
            Terminal.finish(page, () -> results.report().html());
            boolean taken = Terminal.isStandardOutput(output) || Terminal.isStandardOutput(report.file);
            (taken ? terminal.err() : terminal.out()).print(results.text());
            return results;
        }
    }
}
