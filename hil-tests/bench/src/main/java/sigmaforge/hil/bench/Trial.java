package sigmaforge.hil.bench;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import sigmaforge.codegen.GeneratedFilter;
import sigmaforge.hil.bench.link.DeviceFailure;
import sigmaforge.hil.bench.link.Endpoint;
import sigmaforge.hil.bench.link.Faults;
import sigmaforge.hil.bench.link.Link;
import sigmaforge.hil.bench.verdict.Verdict;
import sigmaforge.hil.bench.verdict.Verdict.Check;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.link.Greeting;
import sigmaforge.runtime.link.Operation;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.workbench.replay.ErrorStatistics;
import sigmaforge.workbench.replay.Replay;
import sigmaforge.workbench.replay.Summary;
import sigmaforge.workbench.rows.RowSource;
import sigmaforge.workbench.simulate.Simulation;

/** One run of a device, from its greeting to its verdict. Closing it stops a device that the bench started. */
public final class Trial implements AutoCloseable {
    private final GeneratedFilter generated;
    private final Estimator host;
    private final Endpoint endpoint;
    private final BenchSettings settings;
    private final Faults faults;
    private final BitComparison comparison;
    private final Measurements measurements;
    private @Nullable Link link;
    private @Nullable Session session;

    Trial(CompiledFilter filter, Endpoint endpoint, BenchSettings settings, Faults faults) {
        this.generated = filter.generated();
        this.host = filter.newInstance();
        this.endpoint = endpoint;
        this.settings = settings;
        this.faults = faults;
        comparison = new BitComparison(generated.model(), host);
        measurements = new Measurements(settings.deadline);
    }

    /**
     * The device, at its prior. Each call also goes to the host's filter, and the results are compared. Times are
     * rounded to nanoseconds.
     *
     * @throws DeviceFailure here or from any of its methods, if the device does not answer
     */
    public Estimator device() {
        return new DeviceProxy(generated.model(), host, session(), faults);
    }

    /** The verdict on all calls so far. */
    public Verdict verdict() {
        return judge(Optional::empty);
    }

    Verdict replay(RowSource rows, List<? extends Replay.Observer> observers) {
        return judge(() -> {
            Summary first = Replay.run(remaining(rows), device(), observers);
            if (settings.repeats && rows instanceof Simulation scenario) {
                repeat(scenario);
            }
            return Optional.of(first);
        });
    }

    /** Each reset is a step of its own. */
    private void repeat(Simulation scenario) {
        for (long run = 1; session().steps() < settings.steps; run++) {
            scenario.restart(settings.seed, run);
            device().reset();
            session().send();
            Replay.run(remaining(scenario), device(), List.of());
        }
    }

    private RowSource remaining(RowSource rows) {
        return new PacedRows(
                rows,
                session(),
                settings.rate,
                Math.max(0, settings.steps - session().steps()));
    }

    /** Reaches the device on first use. */
    private Session session() {
        if (session == null) {
            link = new Link(endpoint, settings.timeout, faults);
            session = new Session(link, faults, comparison, measurements);
            session.start(generated, host);
        }
        return session;
    }

    private Verdict judge(Supplier<Optional<Summary>> run) {
        try {
            return finish(run.get());
        } catch (DeviceFailure failure) {
            return failed(failure);
        }
    }

    /** Compares what the steps' replies do not hold, and judges. */
    private Verdict finish(Optional<Summary> summary) {
        Session started = session();
        List.of(Operation.INPUTS, Operation.PARAMS, Operation.RISK_SKIPS).forEach(read -> started.read(read, 0));
        for (int sensor = 0; sensor < host.sensorCount(); sensor++) {
            started.read(Operation.COUNTS, sensor);
            if (started.countsProtections()) {
                started.read(Operation.RECOVERIES, sensor);
            }
        }
        if (started.countsProtections()) {
            started.read(Operation.PROTECTIONS, 0);
        }
        List<Check> checks = new ArrayList<>(List.of(new Check("device", true, "answered every request")));
        checks.add(comparison.check(started.steps()));
        checks.add(measurements.allocationCheck(started.flags()));
        measurements.deadlineCheck(settings.allowedMisses).ifPresent(checks::add);
        settings.maxRmse.forEach((name, limit) -> checks.add(accuracyCheck(name, limit, summary)));
        return verdict(checks, summary);
    }

    /** The verdict on a device that stopped answering. */
    private Verdict failed(DeviceFailure failure) {
        String where = session == null ? "" : session.where();
        List<Check> checks = new ArrayList<>(List.of(new Check("device", false, where + failure.getMessage())));
        if (session != null && session.steps() > 0) {
            checks.add(comparison.check(session.steps()));
        }
        return verdict(checks, Optional.empty());
    }

    private static Check accuracyCheck(String name, double limit, Optional<Summary> summary) {
        List<ErrorStatistics.Rmse> all =
                summary.map(rows -> rows.accuracy().rmse()).orElse(List.of());
        String title = "accuracy of " + name;
        String known = all.stream().map(ErrorStatistics.Rmse::name).collect(Collectors.joining("; "));
        return all.stream()
                .filter(rmse -> rmse.name().equals(name) || rmse.name().equals("|" + name + "|"))
                .findFirst()
                .map(rmse -> new Check(
                        title,
                        rmse.value() <= limit,
                        "RMSE " + rmse.amount() + ", with a limit of " + Numbers.rounded(limit)))
                .orElseGet(() -> new Check(
                        title, false, "the rows have no truth for it" + (all.isEmpty() ? "" : ", only for " + known)));
    }

    private Verdict verdict(List<Check> checks, Optional<Summary> summary) {
        List<String> warnings = new ArrayList<>(summary.map(Summary::warnings).orElse(List.of()));
        if (summary.isPresent() && faults.hasRestarts()) {
            warnings.add("the run ended before a step at which a restart was planned");
        }
        return new Verdict(
                generated.model().name(),
                generated.recipe(),
                HexFormat.of().toHexDigits(generated.fingerprint()),
                endpoint.name(),
                session != null && (session.flags() & Greeting.EMULATED) != 0,
                List.copyOf(checks),
                session == null ? 0 : session.steps(),
                comparison.mismatches(),
                comparison.first(),
                measurements.allocatedBytes(),
                measurements.misses(),
                measurements.timings(),
                measurements.traffic(link == null ? 0 : link.resent()),
                faults.struck(),
                endpoint.footprint(),
                summary,
                List.copyOf(warnings));
    }

    @Override
    public void close() {
        try (endpoint) {
            if (link != null) {
                link.close();
            }
        }
    }
}
