package sigmaforge.tools.cli.host;

import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sigmaforge.targets.host.files.WholeFile;
import sigmaforge.tools.cli.terminal.Terminal;
import sigmaforge.workbench.report.Results;

/** Gives out the results of {@code compare}, {@code merge} and {@code choose}: a table, and the files that are named. */
record Publication(
        Terminal terminal, @Nullable Path output, @Nullable Path report) {
    /** Opens the files first, so that a bad path is found before the long work. */
    <T extends Results> T of(Supplier<T> work) {
        try (WholeFile csv = terminal.resultIfNamed(output);
                WholeFile page = terminal.resultIfNamed(report)) {
            T results = work.get();
            if (csv != null) {
                results.writeCsv(csv);
                csv.commit();
            }
            if (page != null) {
                page.write(results.report().html());
                page.commit();
            }
            boolean taken = Terminal.isStandardOutput(output) || Terminal.isStandardOutput(report);
            (taken ? terminal.err() : terminal.out()).print(results.text());
            return results;
        }
    }
}
