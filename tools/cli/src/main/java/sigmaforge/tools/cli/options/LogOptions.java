package sigmaforge.tools.cli.options;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.tools.cli.terminal.Terminal;
import sigmaforge.workbench.log.LogSource;
import sigmaforge.workbench.log.Mapping;
import sigmaforge.workbench.rows.RowSource;

/** The logs after MODEL, and how to read them. */
public final class LogOptions {
    @Spec(Spec.Target.MIXEE)
    CommandSpec command;

    // The positions of a mixin must start at 0, so the first of these is the model.
    @Parameters(
            index = "0..*",
            paramLabel = "LOG",
            description = "CSV or ULog files, plain or gzipped, merged by time. '-' is standard input.")
    private List<Path> positionals = new ArrayList<>();

    @Option(
            names = "--time",
            paramLabel = "COLUMN[:UNIT]",
            description = "The time column in place of t, in s, ms, us or ns. ISO 8601 stamps need no unit.")
    List<String> times = new ArrayList<>();

    @Option(
            names = "--start",
            paramLabel = "T",
            description = "The time of the prior, in the log's time unit. By default the first row's.")
    @Nullable
    String start;

    @Option(
            names = "--map",
            paramLabel = "NAME=COLUMN[:UNIT]",
            description = "Another column, or a ULog's topic.field, and its unit if it is not the declared one.")
    List<String> maps = new ArrayList<>();

    @Option(
            names = "--on-change",
            paramLabel = "SENSOR",
            description = "Takes the sensor's reading only when it differs from the last.")
    List<String> onChange = new ArrayList<>();

    @Option(names = "--decimal", paramLabel = "point|comma", description = "The decimal mark, where it is ambiguous.")
    @Nullable
    String decimal;

    @Option(names = "--map-file", paramLabel = "FILE", description = "A file of these options, one on each line.")
    List<Path> mapFiles = new ArrayList<>();

    /** Whether any log is named. */
    public boolean given() {
        return !files().isEmpty();
    }

    /** Reads the logs merged by time, as one source, or else each as a source of its own. */
    public <T> List<T> each(Model model, boolean separate, Function<RowSource, T> reader) {
        List<T> read = new ArrayList<>();
        for (List<Path> files :
                separate && given() ? files().stream().map(List::of).toList() : List.of(files())) {
            try (RowSource rows = open(model, files)) {
                read.add(reader.apply(rows));
            }
        }
        return read;
    }

    public RowSource open(Model model) {
        return open(model, files());
    }

    private RowSource open(Model model, List<Path> files) {
        if (!given()) {
            throw new BadInputException("name a log after the model, or '-' for standard input");
        }
        Mapping mapping = new Mapping();
        mapFiles.forEach(mapping::file);
        times.forEach(value -> mapping.option("time", value));
        maps.forEach(value -> mapping.option("map", value));
        onChange.forEach(value -> mapping.option("on-change", value));
        Stream.ofNullable(start).forEach(value -> mapping.option("start", value));
        Stream.ofNullable(decimal).forEach(value -> mapping.option("decimal", value));
        return LogSource.open(model, files, mapping, Terminal.of(command).in());
    }

    /** Every file that is read. */
    public List<Path> inputs() {
        return Stream.concat(files().stream(), mapFiles.stream()).toList();
    }

    private List<Path> files() {
        return positionals.subList(1, positionals.size());
    }
}
