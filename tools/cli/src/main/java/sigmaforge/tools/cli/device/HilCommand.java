package sigmaforge.tools.cli.device;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import sigmaforge.codegen.GeneratedFilter;
import sigmaforge.hil.bench.Bench;
import sigmaforge.hil.bench.link.Medium;
import sigmaforge.hil.bench.verdict.Verdict;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.targets.host.files.WholeFile;
import sigmaforge.targets.image.Image;
import sigmaforge.targets.image.Linker;
import sigmaforge.targets.image.platform.TemporaryFolder;
import sigmaforge.tools.cli.options.LogOptions;
import sigmaforge.tools.cli.options.ModelCommand;
import sigmaforge.tools.cli.options.ScenarioOptions;
import sigmaforge.tools.cli.terminal.ExitStatus;
import sigmaforge.tools.cli.terminal.Terminal;
import sigmaforge.workbench.log.table.Clock;
import sigmaforge.workbench.replay.EstimateCsv;
import sigmaforge.workbench.replay.Replay;
import sigmaforge.workbench.report.ReplayReport;
import sigmaforge.workbench.rows.RowSource;

/** {@code sigmaforge hil}. */
@Command(
        name = "hil",
        description = "Drives a device with logs or a scenario, and compares every reply with the host's, bit for bit.",
        footer = "%nExample: sigmaforge hil examples/robot.ssm --target linux-aarch64 --fault lose=0.05")
public final class HilCommand extends ModelCommand implements Callable<Integer> {
    private static final Pattern TIME = Pattern.compile("([0-9]*\\.?[0-9]+(?:[eE]-?[0-9]{1,2})?) *(ns|us|µs|ms|s|)");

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

    @Option(
            names = "--transport",
            paramLabel = "stdio|serial|tcp|udp",
            description = "How to reach an image that is started here. By default stdio.")
    Medium transport = Medium.STDIO;

    @Option(
            names = "--jvm-option",
            paramLabel = "OPTION",
            description = "For the device's JVM, as in --jvm-option=-Xint, which allows no allocation at all.")
    List<String> jvmOptions = new ArrayList<>();

    @Option(names = "--steps", paramLabel = "N", description = "Stops after this many rows.")
    long steps = Long.MAX_VALUE;

    @Option(names = "--repeat", description = "Resets the device and runs the scenario again, until --steps.")
    boolean repeat;

    @Option(
            names = "--rate",
            paramLabel = "RATE",
            description = "200 or 200Hz is rows a second; 1x follows the rows' own times. By default unpaced.")
    @Nullable
    String rate;

    @Option(names = "--deadline", paramLabel = "TIME", description = "The longest from request to reply, such as 2ms.")
    @Nullable
    String deadline;

    @Option(names = "--max-misses", paramLabel = "N", description = "How many replies may miss it. By default 0.")
    long allowedMisses;

    @Option(names = "--max-rmse", paramLabel = "STATE=LIMIT", description = "Fails if the state's RMSE is greater.")
    Map<String, Double> greatestRmse = new LinkedHashMap<>();

    @Option(
            names = "--fault",
            paramLabel = "KIND=P",
            split = ",",
            description = "With probability P, frames: lose, corrupt, truncate, noise, duplicate, delay; readings:"
                    + " outlier, dropout. restart=STEP kills the device before that step.")
    List<String> faults = new ArrayList<>();

    @Option(
            names = "--timeout",
            paramLabel = "TIME",
            description = "How long the device may be silent. By default 10s.")
    @Nullable
    String timeout;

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
        checkUsage();
        GeneratedFilter filter = model.generate();
        try (RowSource rows = logs.given() ? logs.open(filter.model()) : scenario.open(filter.model());
                WholeFile estimates = terminal().resultIfNamed(output);
                WholeFile jsonFile = terminal().resultIfNamed(json);
                WholeFile junitFile = terminal().resultIfNamed(junit);
                WholeFile page = terminal().resultIfNamed(report);
                TemporaryFolder scratch = TemporaryFolder.temporary()) {
            Bench bench = configured(bench(CompiledFilter.of(filter), scratch));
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
            Terminal.finish(jsonFile, verdict::json);
            Terminal.finish(junitFile, verdict::junitXml);
            Terminal.finish(page, () -> verdict.html(charts));
            terminal().warn(verdict.warnings());
            boolean outputTaken = Stream.of(output, json, junit, report).anyMatch(Terminal::isStandardOutput);
            (outputTaken ? terminal().err() : terminal().out()).print(verdict.text());
            return verdict.passed() ? ExitStatus.DONE : ExitStatus.CHECK_FAILED;
        }
    }

    private void checkUsage() {
        int ways = (toolchain.given() ? 1 : 0) + (image != null ? 1 : 0) + (address != null ? 1 : 0);
        require(ways <= 1, "name the device in one way: --target (or --jdk), --image or --connect");
        require(!logs.given() || scenario.name() == null, "give logs or --scenario, not both");
        requireDistinct(model.file(), logs.inputs(), output, json, junit, report);
    }

    private Bench bench(CompiledFilter filter, TemporaryFolder scratch) {
        if (address != null) {
            return Bench.connectedTo(filter, address);
        }
        return Bench.of(
                filter,
                () -> image != null
                        ? opened(image)
                        : Linker.link(filter, toolchain.find(terminal()), scratch.resolve("image")));
    }

    private Image opened(Path folder) {
        Image existing = Image.open(folder);
        terminal().warn(existing.warnings());
        return existing;
    }

    private Bench configured(Bench bench) {
        bench.transport(transport).steps(steps);
        jvmOptions.forEach(bench::jvmOption);
        faults.forEach(bench::fault);
        greatestRmse.forEach(bench::maxRmse);
        if (repeat) {
            bench.repeat();
        }
        if (rate != null) {
            bench.rate(rate);
        }
        require(deadline != null || allowedMisses == 0, "--max-misses needs a --deadline");
        if (deadline != null) {
            bench.deadline(time("--deadline", deadline), allowedMisses);
        }
        return timeout == null ? bench : bench.timeout(time("--timeout", timeout));
    }

    private static Duration time(String option, String text) {
        Matcher match = TIME.matcher(text.strip());
        require(match.matches(), option + " takes a time such as 500us, 2ms or 10s, not '" + text + "'");
        int digits = Clock.exponent(match.group(2)).orElse(Clock.SECONDS);
        return Duration.ofNanos(
                Math.round(new BigDecimal(match.group(1)).movePointRight(digits).doubleValue()));
    }
}
