package sigmaforge.workbench.compare;

import java.util.List;

/**
 * What a campaign is, which all its shards share. A shard file stores it under these names.
 *
 * @param digest a hash of the generated filters and truth
 * @param failAbove a run fails once the error in any state is larger than this
 * @param judgesLoss whether the scenario says when a run is lost
 * @param fixedStart whether the scenario fixes the true start, which is then not drawn from the prior
 * @param tick in seconds
 */
record Plan(
        String model,
        String scenario,
        String digest,
        long seed,
        long runs,
        double failAbove,
        boolean judgesLoss,
        boolean fixedStart,
        long ticks,
        double tick,
        List<String> filters,
        List<State> states,
        List<String> sensors) {

    private static final int MAX_SPANS = 100;

    /** One component of the error. */
    record State(String name, String unit) {}

    /** Errors are tallied over this many spans of time, of nearly equal length. */
    int spans() {
        return (int) Math.min(ticks, MAX_SPANS);
    }

    /** The span of a tick, counted from 1. */
    int spanOf(long number) {
        return (int) ((number - 1) * spans() / ticks);
    }

    long ticksIn(int span) {
        return ticksBefore(span + 1) - ticksBefore(span);
    }

    /** The time in the middle of a span. */
    double timeOf(int span) {
        return tick * (double) (ticksBefore(span) + 1 + ticksBefore(span + 1)) / 2;
    }

    private long ticksBefore(int span) {
        return (span * ticks + spans() - 1) / spans();
    }
}
