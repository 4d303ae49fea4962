package sigmaforge.tools.cli.host;

import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import sigmaforge.tools.cli.terminal.Terminal;
import sigmaforge.workbench.compare.Comparison;

/** Where the results of {@code compare} and {@code merge} go. */
final class ComparisonOptions {
    @Option(
            names = {"-o", "--output"},
            paramLabel = "OUT.csv",
            description = "Writes a row for each filter. With '-', that takes the table's place on standard output.")
    @Nullable
    Path output;

    @Mixin
    ReportOption report;

    void publish(Terminal terminal, Supplier<Comparison> work) {
        new Publication(terminal, output, report.file).of(work);
    }
}
