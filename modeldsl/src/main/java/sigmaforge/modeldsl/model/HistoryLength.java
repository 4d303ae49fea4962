package sigmaforge.modeldsl.model;

/** How many predictions and readings a filter remembers for its late sensors. Stored snapshots depend on this rule. */
public final class HistoryLength {
    /** Unless the model gives its length, the history has room for this many events a second. */
    private static final double EVENTS_PER_SECOND = 1000;

    private static final int MIN_DEFAULT = 64;
    private static final int MAX_DEFAULT = 4096;

    private HistoryLength() {}

    /** The longest that any sensor asks for, since they share one history; 0 if no sensor is late. */
    public static int of(Model model) {
        return model.sensors().stream()
                .flatMap(sensor -> sensor.late().stream())
                .mapToInt(late -> late.history().orElse(byDefault(model, late.limit())))
                .max()
                .orElse(0);
    }

    private static int byDefault(Model model, double limit) {
        int sensors = model.sensors().size();
        double rate = (1 + sensors) / model.step().period().orElse(Double.POSITIVE_INFINITY);
        double events = Math.ceil(limit * Math.max(rate, EVENTS_PER_SECOND)) + sensors + 1;
        return (int) Math.max(MIN_DEFAULT, Math.min(events, MAX_DEFAULT));
    }
}
