package sigmaforge.hil.bench.verdict;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleToLongFunction;
import sigmaforge.hil.bench.link.Endpoint;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.targets.host.replay.Accuracy;
import sigmaforge.workbench.replay.Summary;
import sigmaforge.workbench.report.ReplayReport;

/**
 * The outcome of a run.
 *
 * @param emulated whether the device ran under an emulator, so that its timings say nothing about a board
 * @param steps those whose replies were compared
 * @param mismatches the number of values that differed
 * @param firstMismatches the first few of them
 * @param faults how often each injected fault struck
 * @param replay the summary of the device's estimates, if it was driven with rows and lasted to their end
 */
@SuppressWarnings("InvalidBlockTag") // Error Prone does not know the standard tag that hides a method from users.
public record Verdict(
        String model,
        String recipe,
        String fingerprint,
        String device,
        boolean emulated,
        List<Check> checks,
        long steps,
        long mismatches,
        List<Mismatch> firstMismatches,
        long allocatedBytes,
        long deadlineMisses,
        Timings timings,
        Traffic traffic,
        Map<String, Long> faults,
        Optional<Endpoint.Footprint> footprint,
        Optional<Summary> replay,
        List<String> warnings) {

    /** One criterion of the verdict, with its outcome. */
    public record Check(String name, boolean passed, String detail) {}

    /**
     * A value of the device's that is not the host's.
     *
     * @param step counted from 1
     * @param place the row's place in its log or scenario, or empty
     */
    public record Mismatch(long step, String place, String value, String host, String device) {
        @Override
        public String toString() {
            return "step " + step + (place.isEmpty() ? "" : " (" + place + ")") + ": " + value + " is " + device
                    + " on the device and " + host + " on the host";
        }
    }

    /** Times in nanoseconds, to three digits, at any percentile from 0 to 100. */
    public record Times(long count, DoubleToLongFunction atPercentile) {
        public long at(double percentile) {
            return atPercentile.applyAsLong(percentile);
        }
    }

    /**
     * The device's time in predictions and updates, and the bench's from request to reply.
     *
     * @param cold the first 100 steps after each start of the device
     * @param first the first 1,000
     * @param warm all but the cold ones
     * @param kinds the warm steps by their calls, such as {@code predict + gps}
     * @param empty the clock's own overhead: an empty interval, timed just before each call of a warm step
     */
    public record Timings(Times cold, Times first, Times warm, Map<String, Times> kinds, Times empty, Times roundTrip) {
        public static final int FIRST_STEPS = 1000;

        /** The timings that have any samples, by their labels in a report. */
        Map<String, Times> named(boolean withKinds) {
            Map<String, Times> named = new LinkedHashMap<>();
            named.put("step on the device, cold", cold);
            if (first.count() < cold.count() + warm.count()) {
                named.put("step on the device, first " + Numbers.count(FIRST_STEPS), first);
            }
            named.put("step on the device, warm", warm);
            if (withKinds && kinds.size() > 1) {
                kinds.forEach((kind, times) -> named.put("  " + kind, times));
            }
            named.put("empty step beside it", empty);
            named.put("round trip", roundTrip);
            named.values().removeIf(times -> times.count() == 0);
            return named;
        }
    }

    /**
     * How the link fared.
     *
     * @param resent requests that the bench sent again
     * @param damaged frames that the device dropped
     * @param repeated commands that the device received again, and did not apply again
     */
    public record Traffic(long resent, long damaged, long repeated) {}

    public boolean passed() {
        return checks.stream().allMatch(Check::passed);
    }

    /** The RMSE of each state for which the rows hold a truth. */
    public List<Accuracy.Rmse> rmse() {
        return replay.stream()
                .flatMap(rows -> rows.accuracy().rmse().stream())
                .map(rmse -> new Accuracy.Rmse(rmse.name(), rmse.value(), rmse.unit()))
                .toList();
    }

    /** Fails a test with the whole verdict as its message, unless every check passed. */
    public void assertPassed() {
        if (!passed()) {
            throw new AssertionError(text());
        }
    }

    public String text() {
        return VerdictText.of(this);
    }

    public String json() {
        return VerdictJson.of(this);
    }

    /**
     * A page with the charts of an observer that watched the run.
     *
     * @hidden
     */
    public String html(ReplayReport charts) {
        return VerdictPage.of(this, charts);
    }

    public String junitXml() {
        return VerdictXml.of(this);
    }
}
