package sigmaforge.workbench.replay;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import sigmaforge.runtime.Status;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.workbench.rows.Row;

/** How often calls of one kind had each outcome, and where each refusal first came. */
public final class Outcomes {
    private final Map<Status, long[]> counts = new EnumMap<>(Status.class);
    private final Map<Status, String> firstPlaces = new EnumMap<>(Status.class);

    Outcomes() {}

    void add(Status status, Row row) {
        if (counts.computeIfAbsent(status, first -> new long[1])[0]++ == 0
                && status != Status.OK
                && status != Status.SKIPPED) {
            firstPlaces.put(status, row.place());
        }
    }

    public long count(Status status) {
        return counts.getOrDefault(status, new long[1])[0];
    }

    /** A reading that its sensor's condition skips is not refused: the model asked for that. */
    public long refused() {
        return firstPlaces.keySet().stream().mapToLong(this::count).sum();
    }

    /** A line for each cause of refusal. */
    public List<String> refusals() {
        List<String> lines = new ArrayList<>();
        firstPlaces.forEach((status, place) ->
                lines.add(Numbers.count(count(status)) + " " + status + " (" + cause(status) + "), first at " + place));
        return lines;
    }

    /** A refusal in words. */
    public static String cause(Status status) {
        return switch (status) {
            case NO_READING -> "no whole channel";
            case NOT_FINITE -> "an infinite value, or a missing input";
            case OUT_OF_RANGE -> "a value out of range";
            case STEP_TOO_LONG -> "a gap of too many fixed steps; is the time's unit right?";
            case NEGATIVE_SPREAD -> "a negative spread";
            case REJECTED -> "beyond the gate";
            case TOO_LATE -> "older than the filter can take";
            case UNDEFINED -> "the model has no finite value at the estimate";
            case NOT_POSITIVE_DEFINITE -> "a singular or negative covariance";
            case WEIGHTS_VANISHED -> "impossible at every particle";
            case SKIPPED -> "its sensor's condition did not hold";
            case NO_SAMPLE -> "after the last sample of an averaged or accumulated input";
            default -> "refused by the filter";
        };
    }
}
