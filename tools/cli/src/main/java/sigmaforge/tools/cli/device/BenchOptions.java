package sigmaforge.tools.cli.device;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import sigmaforge.hil.bench.Bench;
import sigmaforge.hil.bench.link.Medium;
import sigmaforge.modeldsl.diagnostics.BadInputException;

/** How {@code hil} drives the device, and the limits that the device must meet. */
final class BenchOptions {
    private static final Pattern TIME = Pattern.compile("([0-9]*\\.?[0-9]+(?:[eE]-?[0-9]{1,2})?) *(ns|us|µs|ms|s|)");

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

    Bench applyTo(Bench bench) {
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
        if (deadline != null) {
            bench.deadline(time("--deadline", deadline), allowedMisses);
        } else if (allowedMisses != 0) {
            throw new BadInputException("--max-misses needs a --deadline");
        }
        return timeout == null ? bench : bench.timeout(time("--timeout", timeout));
    }

    private static Duration time(String option, String text) {
        Matcher match = TIME.matcher(text.strip());
        if (!match.matches()) {
            throw new BadInputException(option + " takes a time such as 500us, 2ms or 10s, not '" + text + "'");
        }
        int digits =
                switch (match.group(2)) {
                    case "ns" -> 0;
                    case "us", "µs" -> 3;
                    case "ms" -> 6;
                    default -> 9;
                };
        return Duration.ofNanos(
                Math.round(new BigDecimal(match.group(1)).movePointRight(digits).doubleValue()));
    }
}
