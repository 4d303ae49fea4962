package sigmaforge.hil.bench;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.HdrHistogram.Histogram;
import sigmaforge.hil.bench.link.DeviceFailure;
import sigmaforge.hil.bench.verdict.Verdict;
import sigmaforge.hil.bench.verdict.VerdictText;
import sigmaforge.runtime.link.Greeting;
import sigmaforge.runtime.link.Health;
import sigmaforge.targets.host.files.Numbers;

/** The device's times and allocation over a run, from the health that ends each reply. */
final class Measurements {
    /**
     * The JIT allocates a little when it first compiles a class. That happens a bounded number of times, whereas code
     * that allocates does so in step after step.
     */
    private static final long JIT_BYTES = 32_768;

    private static final long JIT_STEPS = 32;

    /** How many steps after each start of the device count as cold. */
    private static final int COLD_STEPS = 100;

    /** Many sensors at unrelated rates make more kinds of step than anyone would read. */
    private static final int MAX_KINDS = 16;

    /** More than any timeout, and within a histogram's range whatever a faulty device reports. */
    private static final long LONGEST_STEP = Duration.ofDays(2).toNanos();

    private final Optional<Duration> deadline;
    private final Histogram cold = new Histogram(3);
    private final Histogram first = new Histogram(3);
    private final Histogram warm = new Histogram(3);
    private final Histogram empty = new Histogram(3);
    private final Map<String, Histogram> kinds = new TreeMap<>();
    private final Histogram roundTrip = new Histogram(3);
    private final long[] totals = new long[Health.WORDS];
    private long[] last = new long[Health.WORDS];
    private long starts;
    private long timedSinceStart;
    private long allocatingSteps;
    private long misses;
    private long firstMiss;

    Measurements(Optional<Duration> deadline) {
        this.deadline = deadline;
    }

    /** Counts from this health on, as after each start of the device. */
    void startAt(long[] health) {
        last = whole(health);
        starts++;
        timedSinceStart = 0;
    }

    /** Takes the names of its predictions and updates. A step with neither has no step time. */
    void add(long step, long[] health, List<String> timed, long roundTripNanoseconds) {
        if (whole(health)[Health.ALLOCATED_BYTES] != last[Health.ALLOCATED_BYTES]) {
            allocatingSteps++;
        }
        for (int i = 0; i < totals.length; i++) {
            totals[i] += health[i] - last[i];
        }
        last = health;
        if (!timed.isEmpty()) {
            addStepTime(String.join(" + ", timed), health);
        }
        roundTrip.recordValue(roundTripNanoseconds);
        if (deadline.isPresent() && roundTripNanoseconds > deadline.get().toNanos() && misses++ == 0) {
            firstMiss = step;
        }
    }

    private void addStepTime(String kind, long[] health) {
        long nanoseconds = bounded(health[Health.STEP_NANOSECONDS]);
        if (timedSinceStart < Verdict.Timings.FIRST_STEPS) {
            first.recordValue(nanoseconds);
        }
        if (timedSinceStart++ < COLD_STEPS) {
            cold.recordValue(nanoseconds);
            return;
        }
        warm.recordValue(nanoseconds);
        empty.recordValue(bounded(health[Health.EMPTY_STEP_NANOSECONDS]));
        boolean room = kinds.size() < MAX_KINDS || kinds.containsKey(kind);
        kinds.computeIfAbsent(room ? kind : "all others", key -> new Histogram(3))
                .recordValue(nanoseconds);
    }

    long allocatedBytes() {
        return totals[Health.ALLOCATED_BYTES];
    }

    long misses() {
        return misses;
    }

    Verdict.Timings timings() {
        Map<String, Verdict.Times> byKind = new LinkedHashMap<>();
        kinds.forEach((kind, times) -> byKind.put(kind, times(times)));
        return new Verdict.Timings(times(cold), times(first), times(warm), byKind, times(empty), times(roundTrip));
    }

    Verdict.Traffic traffic(long resent) {
        return new Verdict.Traffic(resent, totals[Health.DAMAGED_FRAMES], totals[Health.REPEATED_COMMANDS]);
    }

    Verdict.Check allocationCheck(long flags) {
        String name = "allocation";
        if ((flags & Greeting.METERED) == 0) {
            return new Verdict.Check(name, false, "the device cannot measure it; its JVM needs -XX:-UseTLAB");
        }
        long allowances = (flags & Greeting.INTERPRETED) == 0 ? starts : 0;
        long collections = totals[Health.COLLECTIONS];
        boolean passed = collections == 0
                && allocatedBytes() <= allowances * JIT_BYTES
                && allocatingSteps <= allowances * JIT_STEPS;
        String detail = Numbers.count(allocatedBytes(), "byte") + " allocated on the device";
        if (allocatingSteps > 0) {
            detail += ", in " + Numbers.count(allocatingSteps, "step")
                    + (allowances == 0
                            ? ""
                            : " (the JIT may take " + Numbers.count(allowances * JIT_BYTES) + " bytes, in "
                                    + allowances * JIT_STEPS + " steps)");
        }
        detail += collections == 0 ? "" : ", and " + Numbers.count(collections, "garbage collection");
        return new Verdict.Check(name, passed, detail + (allowances == 0 ? ", interpreted" : ""));
    }

    Optional<Verdict.Check> deadlineCheck(long allowedMisses) {
        return deadline.map(limit -> new Verdict.Check(
                "deadline",
                misses <= allowedMisses,
                Numbers.count(misses) + " of " + Numbers.count(roundTrip.getTotalCount()) + " replies missed the "
                        + VerdictText.duration(limit.toNanos()) + " deadline"
                        + (misses == 0 ? "" : ", first at step " + firstMiss)
                        + (allowedMisses == 0 ? "" : " (" + allowedMisses + " may)")));
    }

    private static long bounded(long nanoseconds) {
        return Math.max(0, Math.min(nanoseconds, LONGEST_STEP));
    }

    private static Verdict.Times times(Histogram histogram) {
        return new Verdict.Times(histogram.getTotalCount(), histogram.copy()::getValueAtPercentile);
    }

    private static long[] whole(long[] health) {
        if (health.length < Health.WORDS) {
            throw new DeviceFailure("the device's result for health is too short");
        }
        return health;
    }
}
