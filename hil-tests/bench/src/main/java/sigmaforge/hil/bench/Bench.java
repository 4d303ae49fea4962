package sigmaforge.hil.bench;

import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import sigmaforge.hil.bench.link.Endpoint;
import sigmaforge.hil.bench.link.Faults;
import sigmaforge.hil.bench.link.LocalEndpoint;
import sigmaforge.hil.bench.link.Medium;
import sigmaforge.hil.bench.link.RemoteEndpoint;
import sigmaforge.hil.bench.verdict.Verdict;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.runtime.link.Address;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.targets.image.Image;
import sigmaforge.workbench.log.LogSource;
import sigmaforge.workbench.log.Mapping;
import sigmaforge.workbench.replay.Replay;
import sigmaforge.workbench.rows.RowSource;
import sigmaforge.workbench.simulate.Simulation;

/** A filter, a device that should equal it, and how to test that. The setters are the options of {@code hil}. */
@SuppressWarnings("InvalidBlockTag") // Error Prone does not know the standard tag that hides a method from users.
public final class Bench {
    private static final Duration LONGEST = Duration.ofDays(1);

    private final CompiledFilter filter;
    private final BiFunction<BenchSettings, Faults, Endpoint> endpoints;
    private final BenchSettings settings = new BenchSettings();

    private Bench(CompiledFilter filter, BiFunction<BenchSettings, Faults, Endpoint> endpoints) {
        this.filter = filter;
        this.endpoints = endpoints;
    }

    /**
     * Starts the image anew for each run. It is not asked for until the settings have been checked.
     *
     * @hidden
     */
    public static Bench of(CompiledFilter filter, Supplier<Image> image) {
        return new Bench(
                filter,
                (settings, faults) -> new LocalEndpoint(
                        image.get(), settings.medium, settings.javaOptions, faults.hasRestarts(), settings.timeout));
    }

    /**
     * Uses a device that is running at this address. Each run resets it.
     *
     * @hidden
     */
    public static Bench connectedTo(CompiledFilter filter, String address) {
        Address parsed;
        try {
            parsed = Address.parse(address);
        } catch (IllegalArgumentException e) {
            throw new BadInputException(String.valueOf(e.getMessage()));
        }
        return new Bench(filter, (settings, faults) -> {
            if (faults.hasRestarts() || !settings.javaOptions.isEmpty() || settings.medium != Medium.STDIO) {
                throw new BadInputException("a restart, a JVM option or a transport needs a device that the bench"
                        + " starts itself, and not one at an address");
            }
            return new RemoteEndpoint(parsed, settings.timeout);
        });
    }

    public Bench transport(Medium medium) {
        settings.medium = medium;
        return this;
    }

    /** Adds an option for the device's JVM, such as {@code -Xint}, under which no allocation at all is allowed. */
    public Bench jvmOption(String option) {
        settings.javaOptions.add(option);
        return this;
    }

    /** Adds a fault, such as {@code lose=0.05} or {@code restart=300}. */
    public Bench fault(String fault) {
        settings.faults.add(fault);
        return this;
    }

    /** Seeds the faults and the scenario. */
    public Bench seed(long seed) {
        settings.seed = seed;
        return this;
    }

    /** Paces the rows: {@code 200Hz} is rows a second, and {@code 1x} follows the rows' own times. */
    public Bench rate(String rate) {
        settings.rate = Rate.parse(rate);
        return this;
    }

    /** Fails the run if more than {@code allowedMisses} replies come later than this after their requests. */
    public Bench deadline(Duration deadline, long allowedMisses) {
        settings.deadline = Optional.of(checked("deadline", deadline));
        settings.allowedMisses = atLeast(0, "the number of deadline misses", allowedMisses);
        return this;
    }

    /** Fails the run if the RMSE of a state or component is over the limit, in its declared unit. */
    public Bench maxRmse(String state, double limit) {
        settings.maxRmse.put(state, limit);
        return this;
    }

    /** How long the device may be silent. */
    public Bench timeout(Duration timeout) {
        settings.timeout = checked("timeout", timeout);
        return this;
    }

    /** Stops after this many rows. */
    public Bench steps(long steps) {
        settings.steps = atLeast(1, "the number of steps", steps);
        return this;
    }

    /** Resets the device and runs the scenario again, with new random numbers, until {@link #steps} is reached. */
    public Bench repeat() {
        settings.repeats = true;
        return this;
    }

    /** Drives the device with the model's scenario of this name. */
    public Verdict scenario(String name) {
        try (RowSource rows = Simulation.of(filter.generated().model(), name, settings.seed)) {
            return run(rows, List.of());
        }
    }

    /** Drives the device with logs whose columns have the model's names. */
    public Verdict replay(Path... logs) {
        try (RowSource rows = LogSource.open(
                filter.generated().model(), List.of(logs), new Mapping(), InputStream.nullInputStream())) {
            return run(rows, List.of());
        }
    }

    /**
     * Drives the device with rows. The observers see the device's estimates.
     *
     * @hidden
     */
    public Verdict run(RowSource rows, List<? extends Replay.Observer> observers) {
        if (settings.repeats && (settings.steps == Long.MAX_VALUE || !(rows instanceof Simulation))) {
            throw new BadInputException("to repeat, give the number of steps, and a scenario in place of logs");
        }
        try (Trial trial = start()) {
            return trial.replay(rows, observers);
        }
    }

    /** Begins a run in which the caller makes the calls. */
    public Trial start() {
        Faults faults = new Faults(settings.faults, settings.seed);
        return new Trial(filter, endpoints.apply(settings, faults), settings, faults);
    }

    private static Duration checked(String name, Duration time) {
        if (time.isNegative() || time.isZero() || time.compareTo(LONGEST) > 0) {
            throw new BadInputException("the " + name + " must be more than 0, and at most a day");
        }
        return time;
    }

    private static long atLeast(long least, String name, long value) {
        if (value < least) {
            throw new BadInputException(name + " must be at least " + least + ", not " + value);
        }
        return value;
    }
}
