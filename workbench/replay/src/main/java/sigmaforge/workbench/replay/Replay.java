package sigmaforge.workbench.replay;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import sigmaforge.modeldsl.model.Flow;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.rows.RowLayout;
import sigmaforge.workbench.rows.RowSource;

/**
 * Drives a filter. For each row it sets the inputs, predicts up to the row's time, and updates with each sensor that
 * has a reading. A row that is older than the filter's time holds late readings.
 */
public final class Replay {
    /** Sees the filter after each row. */
    public interface Observer {
        void after(Row row, Replay replay);
    }

    private final RowLayout layout;
    private final Estimator filter;
    private final DoubleFunction<Status> predictor;
    private final long[] inputTimes;
    private final Status[] inputs;
    private final Status[] readings;
    private Estimate estimate;
    private Status prediction = Status.OK;
    private boolean late;
    private long now;

    /** Takes a filter that is at its prior. */
    public Replay(RowLayout layout, Estimator filter) {
        this(layout, filter, filter::predict);
    }

    /** The same, with somebody else to call the filter's {@code predict}. */
    public Replay(RowLayout layout, Estimator filter, DoubleFunction<Status> predictor) {
        this.predictor = predictor;
        this.estimate = Estimate.of(filter);
        this.layout = layout;
        this.filter = filter;
        this.inputTimes = new long[layout.inputSize()];
        this.inputs = new Status[layout.inputSize()];
        this.readings = new Status[layout.sensorCount()];
        Arrays.fill(inputTimes, Long.MIN_VALUE);
    }

    /** Replays all rows. While the filter is being called, {@link RowSource#row} is the row that causes the call. */
    public static Summary run(RowSource rows, Estimator filter, List<? extends Observer> observers) {
        Estimate own = Estimate.of(filter);
        return run(rows, filter, index -> own, observers, new Summary(rows, filter.lag() > 0));
    }

    /** The same, but what is shown and scored for each row, by its index, is another estimate than the filter's. */
    public static Summary run(
            RowSource rows, Estimator filter, IntFunction<Estimate> shown, List<? extends Observer> observers) {
        return run(rows, filter, shown, observers, new Summary(rows, false));
    }

    private static Summary run(
            RowSource rows,
            Estimator filter,
            IntFunction<Estimate> shown,
            List<? extends Observer> observers,
            Summary summary) {
        Replay replay = new Replay(rows.layout(), filter);
        for (int index = 0; rows.next(); index++) {
            Row row = rows.row();
            replay.apply(row);
            replay.estimate = shown.apply(index);
            summary.add(row, replay);
            for (Observer observer : observers) {
                observer.after(row, replay);
            }
        }
        summary.finish(filter);
        return summary;
    }

    /** Returns the filter to its prior, for another run. */
    public void reset() {
        filter.reset();
        now = 0;
        Arrays.fill(inputTimes, Long.MIN_VALUE);
    }

    public void apply(Row row) {
        double[] values = row.values();
        long time = row.nanos();
        for (int i = 0; i < inputs.length; i++) {
            if (Double.isNaN(values[i])) {
                inputs[i] = Status.OK;
            } else if (time < inputTimes[i]) {
                inputs[i] = Status.TOO_LATE;
            } else {
                inputs[i] = filter.setInput(i, values[i]);
                inputTimes[i] = time;
            }
        }
        late = time < now;
        prediction = time > now ? predictor.apply((time - now) / 1e9) : Status.OK;
        if (prediction == Status.STEP_TOO_LONG) {
            layout.model().step().flow().ifPresent(flow -> bridge(flow, time));
        }
        // A refused prediction leaves the filter's time as it was, so the next one covers this interval too.
        if (!late && prediction == Status.OK) {
            now = time;
        }
        for (int sensor = 0; sensor < readings.length; sensor++) {
            if (!row.hasReading(sensor)) {
                readings[sensor] = Status.NO_READING;
            } else if (late) {
                readings[sensor] = filter.updateLate(sensor, (now - time) / 1e9, values, layout.readingStart(sensor));
            } else {
                readings[sensor] = filter.update(sensor, values, layout.readingStart(sensor));
            }
        }
    }

    /** Covers a gap that is past a flow's own cap in several predictions, as a caller on board would. */
    private void bridge(Flow flow, long time) {
        long longest = (long) (flow.substep() * flow.maxSubsteps() * 1e9);
        if (longest > 0 && time - now > longest && (time - now) / 1e9 <= flow.substep() * Flow.MAX_SUBSTEPS) {
            prediction = Status.OK;
            while (prediction == Status.OK && now < time) {
                long piece = Math.min(longest, time - now);
                prediction = predictor.apply(piece / 1e9);
                now += prediction == Status.OK ? piece : 0;
            }
        }
    }

    public Estimator filter() {
        return filter;
    }

    /** What to show for the last row: the filter's estimate, unless a smoother has a better one. */
    public Estimate estimate() {
        return estimate;
    }

    /** Whether the last row was older than the filter's time, so that the estimate is not for the row's time. */
    public boolean late() {
        return late;
    }

    /** What became of the last row's value for this input. It is too late if the input has a newer one. */
    Status input(int index) {
        return inputs[index];
    }

    /** The outcome of the last row's prediction; OK if it needed none. */
    public Status prediction() {
        return prediction;
    }

    /** The outcome of the last row's reading; {@link Status#NO_READING} if it had none. */
    public Status reading(int sensor) {
        return readings[sensor];
    }

    /** The NIS of the last row's reading if it was accepted or gated, else NaN. */
    public double nis(int sensor) {
        return readings[sensor] == Status.OK || readings[sensor] == Status.REJECTED ? filter.nis(sensor) : Double.NaN;
    }
}
