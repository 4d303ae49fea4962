package sigmaforge.hil.bench;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.HdrHistogram.Histogram;
import sigmaforge.hil.bench.verdict.Verdict;
import sigmaforge.runtime.link.Health;

/** The times that the device reports of its steps, by how long it has run and by what the step does. */
final class StepTimes {
    /** How many steps after each start of the device count as cold. */
    private static final int COLD_STEPS = 100;

    /** Many sensors at unrelated rates make more kinds of step than anyone would read. */
    private static final int MAX_KINDS = 16;

    /** More than any timeout, and within a histogram's range whatever a faulty device reports. */
    private static final long LONGEST_STEP = Duration.ofDays(2).toNanos();

    private final Histogram cold = new Histogram(3);
    private final Histogram first = new Histogram(3);
    private final Histogram warm = new Histogram(3);
    private final Histogram empty = new Histogram(3);
    private final Map<String, Histogram> kinds = new TreeMap<>();
    private long sinceStart;

    void restarted() {
        sinceStart = 0;
    }

    /** Takes the names of the step's predictions and updates, and the health that followed them. */
    void add(List<String> calls, long[] health) {
        long nanoseconds = bounded(health[Health.STEP_NANOSECONDS]);
        if (sinceStart < Verdict.Timings.FIRST_STEPS) {
            first.recordValue(nanoseconds);
        }
        if (sinceStart++ < COLD_STEPS) {
            cold.recordValue(nanoseconds);
            return;
        }
        warm.recordValue(nanoseconds);
        empty.recordValue(bounded(health[Health.EMPTY_STEP_NANOSECONDS]));
        String kind = String.join(" + ", calls);
        boolean room = kinds.size() < MAX_KINDS || kinds.containsKey(kind);
        kinds.computeIfAbsent(room ? kind : "all others", key -> new Histogram(3))
                .recordValue(nanoseconds);
    }

    Verdict.Timings timings(Histogram roundTrip) {
        Map<String, Verdict.Times> byKind = new LinkedHashMap<>();
        kinds.forEach((kind, times) -> byKind.put(kind, times(times)));
        return new Verdict.Timings(times(cold), times(first), times(warm), byKind, times(empty), times(roundTrip));
    }

    private static long bounded(long nanoseconds) {
        return Math.max(0, Math.min(nanoseconds, LONGEST_STEP));
    }

    private static Verdict.Times times(Histogram histogram) {
        return new Verdict.Times(histogram.getTotalCount(), histogram.copy()::getValueAtPercentile);
    }
}
