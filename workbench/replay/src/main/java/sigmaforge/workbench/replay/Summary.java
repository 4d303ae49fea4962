package sigmaforge.workbench.replay;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Protection;
import sigmaforge.runtime.Status;
import sigmaforge.runtime.filter.Counters;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.rows.RowSource;

/** What happened in a replay. */
public final class Summary {
    /** What became of one sensor's readings. The NIS is that of the accepted ones. */
    public record Readings(Sensor sensor, Outcomes outcomes, Consistency nis) {}

    private final RowSource source;
    private final Outcomes inputs = new Outcomes();
    private final Outcomes predictions = new Outcomes();
    private final List<Readings> readings;
    private final ErrorStatistics accuracy;
    private final Optional<LaggedAccuracy> lagged;
    private final List<InputWatch> watches = new ArrayList<>();
    private long filterTime;
    private long rows;
    private long lateRows;
    private String firstLate = "";
    private long nanos;
    private long riskSkips;
    private boolean lostRank;
    private final List<String> counted = new ArrayList<>();
    private final List<Placeholders> placeholders;
    private final long[] recoveries;
    private final List<String> protections = new ArrayList<>();

    Summary(RowSource source, boolean lags) {
        this.lagged = Optional.of(new LaggedAccuracy(source.layout())).filter(any -> lags);
        this.source = source;
        int first = 0;
        for (Model.Input input : source.layout().model().inputs()) {
            watches.add(new InputWatch(source.layout().model(), input, first));
            first += input.initial().size();
        }
        this.accuracy = new ErrorStatistics(source.layout());
        this.readings = source.layout().model().sensors().stream()
                .map(sensor -> new Readings(sensor, new Outcomes(), new Consistency()))
                .toList();
        this.placeholders = IntStream.range(0, readings.size())
                .mapToObj(sensor -> new Placeholders(source.layout(), sensor))
                .toList();
        this.recoveries = new long[readings.size()];
    }

    void add(Row row, Replay replay) {
        rows++;
        nanos = Math.max(nanos, row.nanos());
        for (int i = 0; i < source.layout().inputSize(); i++) {
            inputs.add(replay.input(i), row);
        }
        predictions.add(replay.prediction(), row);
        for (int i = 0; i < watches.size() && !row.isTruthOnly(); i++) {
            watches.get(i).add(row, replay, replay.now() > filterTime);
        }
        filterTime = replay.now();
        for (int i = 0; i < readings.size(); i++) {
            if (row.hasReading(i)) {
                readings.get(i).outcomes().add(replay.reading(i), row);
            }
            double nis = replay.nis(i);
            if (!Double.isNaN(nis)) {
                placeholders.get(i).add(row, nis);
            }
            if (replay.reading(i) == Status.OK) {
                readings.get(i).nis().add(nis, row.degreesOfFreedom(i));
            }
        }
        if (replay.late()) {
            firstLate = lateRows++ == 0 ? row.place() : firstLate;
        } else if (row.hasTruth() && replay.isAtRow()) {
            accuracy.add(replay.estimate(), row);
            lagged.ifPresent(scores -> scores.add(replay.filter(), row));
        }
    }

    void finish(Estimator filter) {
        riskSkips = filter.riskSkips();
        lostRank = filter.timesProtected(Protection.ZERO_PIVOT) > 0;
        Arrays.setAll(recoveries, filter::recoveriesOf);
        for (Protection protection : Protection.values()) {
            long calls = filter.timesProtected(protection);
            if (calls > 0) {
                protections.add(inWords(protection) + " in " + Numbers.count(calls, "call"));
            }
        }
        Counters counters = Counters.of(filter);
        for (int i = 0; i < counters.size(); i++) {
            counted.add(counters.name(i) + ": " + Numbers.count(counters.value(i)));
        }
    }

    private static String inWords(Protection protection) {
        return switch (protection) {
            case CLAMPED_VARIANCE -> "a negative variance was clamped to zero";
            case ZERO_PIVOT -> "the covariance had a zero pivot";
            case TRUNCATION -> "the estimate was truncated to its bounds";
            case NARROWED_POINTS -> "the rule's points were narrowed";
        };
    }

    /** How often the sensor's gate recovered, in words; empty if it never did. */
    public Optional<String> recoveries(Readings sensor) {
        long count = recoveries[readings.indexOf(sensor)];
        return count == 0
                ? Optional.empty()
                : Optional.of(Numbers.count(count) + (count == 1 ? " recovery" : " recoveries") + " from a lock-out");
    }

    /** A line for each {@link Protection} that acted. */
    public List<String> protections() {
        return List.copyOf(protections);
    }

    public List<Readings> readings() {
        return readings;
    }

    public ErrorStatistics accuracy() {
        return accuracy;
    }

    /** What the rows' source warned of, and what the filter refused or skipped apart from readings. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>(source.warnings());
        inputs.refusals().forEach(line -> warnings.add("input values refused: " + line));
        predictions.refusals().forEach(line -> warnings.add("predictions refused: " + line));
        placeholders.forEach(sensor -> sensor.warning().ifPresent(warnings::add));
        watches.forEach(watch -> watch.warn(warnings));
        if (lostRank) {
            warnings.add(
                    "the covariance lost its rank; unless the model makes something exactly known, rounding did that,"
                            + " and the estimates and their spreads may be wrong; a recipe with '+ sqrt' keeps twice the digits");
        }
        if (riskSkips > 0) {
            warnings.add("risk step skipped " + Numbers.count(riskSkips, "time")
                    + ", as it did not exist for the covariance; try a smaller mu");
        }
        return warnings;
    }

    /** The summary as the user reads it, without the {@link #warnings}. */
    public List<String> lines() {
        List<String> lines = new ArrayList<>(source.description());
        String late = lateRows == 0
                ? ""
                : ", " + Numbers.count(lateRows) + " older than the filter's time, first at " + firstLate;
        lines.add(Numbers.count(rows, "row") + " over " + Numbers.seconds(nanos) + " s" + late);
        for (Readings sensor : readings) {
            Outcomes outcomes = sensor.outcomes();
            long skipped = outcomes.count(Status.SKIPPED);
            lines.add(sensor.sensor().name() + ": " + Numbers.count(outcomes.count(Status.OK)) + " accepted, "
                    + Numbers.count(outcomes.refused()) + " refused"
                    + (sensor.sensor().when().isEmpty() ? "" : ", " + Numbers.count(skipped) + " skipped")
                    + (sensor.nis().count() == 0 ? "" : ", mean NIS " + sensor.nis()));
            outcomes.refusals().forEach(line -> lines.add("  " + line));
            recoveries(sensor).ifPresent(line -> lines.add("  " + line));
        }
        protections.forEach(line -> lines.add("protection: " + line));
        lines.addAll(counted);
        describe(accuracy, "against the truth in ", lines);
        lagged.ifPresent(scores -> describe(scores.accuracy(), "the lagged estimate against the truth in ", lines));
        return lines;
    }

    private static void describe(ErrorStatistics accuracy, String heading, List<String> lines) {
        if (accuracy.rows() > 0) {
            lines.add(heading + Numbers.count(accuracy.rows(), "row") + ":");
            accuracy.rmse().forEach(rmse -> lines.add("  RMSE " + rmse.name() + " " + rmse.amount()));
        }
        if (accuracy.nees().count() > 0) {
            lines.add("  mean NEES " + accuracy.nees());
        }
    }
}
