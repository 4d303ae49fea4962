package sigmaforge.tools.cli.device;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import sigmaforge.codegen.GeneratedFilter;
import sigmaforge.hil.bench.Bench;
import sigmaforge.hil.bench.verdict.Verdict;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.targets.host.files.WholeFile;
import sigmaforge.targets.image.Image;
import sigmaforge.targets.image.Linker;
import sigmaforge.targets.image.platform.TemporaryFolder;
import sigmaforge.tools.cli.options.LogOptions;
import sigmaforge.tools.cli.options.ModelOptions;
import sigmaforge.tools.cli.options.ScenarioOptions;
import sigmaforge.tools.cli.terminal.Destinations;
import sigmaforge.tools.cli.terminal.ExitStatus;
import sigmaforge.tools.cli.terminal.Terminal;
import sigmaforge.workbench.replay.EstimateCsv;
import sigmaforge.workbench.replay.Replay;
import sigmaforge.workbench.report.ReplayReport;
import sigmaforge.workbench.rows.RowSource;

/** {@code sigmaforge hil}. */
@Command(
        name = "hil",
        description = "Drives a device with logs or a scenario, and compares every reply with the host's, bit for bit.",
        footer = "%nExample: sigmaforge hil examples/robot.ssm --target linux-aarch64 --fault lose=0.05")
public final class HilCommand implements Callable<Integer> {
    @Spec
    CommandSpec command;

    @Mixin
    ModelOptions model;

    @Mixin
    LogOptions logs;

    @Mixin
    ScenarioOptions scenario;

    @Mixin
    ToolchainOptions toolchain;

    @Option(names = "--image", paramLabel = "DIR", description = "Starts this image, and links none.")
    @Nullable
    Path image;

    @Option(
            names = "--connect",
            paramLabel = "ADDRESS",
            description = "A running device, which is reset: serial:DEVICE:BAUD, tcp:HOST:PORT or udp:HOST:PORT.")
    @Nullable
    String address;

    @Mixin
    BenchOptions settings;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "OUT.csv",
            description = "Writes the device's estimates.")
    @Nullable
    Path output;

    @Option(names = "--covariance", description = "Adds the columns cov.<a>.<b>.")
    boolean covariance;

    @Option(names = "--json", paramLabel = "FILE", description = "Writes the verdict as JSON.")
    @Nullable
    Path json;

    @Option(names = "--junit", paramLabel = "FILE", description = "Writes the verdict as JUnit XML.")
    @Nullable
    Path junit;

    @Option(names = "--report", paramLabel = "R.html", description = "Writes a page of the verdict and charts.")
    @Nullable
    Path report;

    @Override
    public Integer call() {
        Terminal terminal = Terminal.of(command);
        checkUsage();
        GeneratedFilter filter = model.generate();
        try (RowSource rows = logs.given() ? logs.open(filter.model()) : scenario.open(filter.model());
                WholeFile estimates = terminal.resultIfNamed(output);
                WholeFile jsonFile = terminal.resultIfNamed(json);
                WholeFile junitFile = terminal.resultIfNamed(junit);
                WholeFile page = terminal.resultIfNamed(report);
                TemporaryFolder scratch = TemporaryFolder.temporary()) {
            Bench bench = settings.applyTo(bench(CompiledFilter.of(filter), scratch));
            List<Replay.Observer> observers = new ArrayList<>();
            if (estimates != null) {
                observers.add(new EstimateCsv(filter.model(), estimates, covariance, filter.lag() > 0));
            }
            ReplayReport charts = new ReplayReport(rows.layout());
            if (page != null) {
                observers.add(charts);
            }
            Verdict verdict = bench.seed(scenario.seed()).run(rows, observers);
            if (estimates != null && verdict.replay().isPresent()) {
                estimates.commit();
            }
            finish(jsonFile, verdict::json);
            finish(junitFile, verdict::junitXml);
            finish(page, () -> verdict.html(charts));
            terminal.warn(verdict.warnings());
            boolean outputTaken = Stream.of(output, json, junit, report).anyMatch(Terminal::isStandardOutput);
            (outputTaken ? terminal.err() : terminal.out()).print(verdict.text());
            return verdict.passed() ? ExitStatus.DONE : ExitStatus.CHECK_FAILED;
        }
    }

    private void checkUsage() {
        if ((image != null && address != null) || (toolchain.given() && (image != null || address != null))) {
            throw new BadInputException("name the device in one way: --target (or --jdk), --image or --connect");
        }
        if (logs.given() && scenario.name() != null) {
            throw new BadInputException("give logs or --scenario, not both");
        }
        Destinations.requireDistinct(model.file(), logs.inputs(), output, json, junit, report);
    }

    private Bench bench(CompiledFilter filter, TemporaryFolder scratch) {
        if (address != null) {
            return Bench.connectedTo(filter, address);
        }
        return Bench.of(
                filter,
                () -> image != null
                        ? opened(image)
                        : Linker.link(filter, toolchain.find(Terminal.of(command)), scratch.resolve("image")));
    }

    private Image opened(Path folder) {
        Image existing = Image.open(folder);
        Terminal.of(command).warn(existing.warnings());
        return existing;
    }

    private static void finish(@Nullable WholeFile file, Supplier<String> text) {
        if (file != null) {
            file.write(text.get());
            file.commit();
        }
    }
}
