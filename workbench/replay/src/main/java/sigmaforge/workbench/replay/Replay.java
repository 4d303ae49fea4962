package sigmaforge.workbench.replay;

import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import sigmaforge.codegen.support.ModelTiming;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.runtime.sequencer.Sequencer;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.rows.RowLayout;
import sigmaforge.workbench.rows.RowSource;

/** Gives a log's rows to a {@link Sequencer}, and shows observers what became of each. */
public final class Replay {
    /** Sees the filter after each row. */
    public interface Observer {
        void after(Row row, Replay replay);
    }

    private final Estimator filter;
    private final Sequencer sequencer;
    private final Model model;
    private @Nullable Lookahead lookahead;
    private Estimate estimate;

    // What became of the last row, if it held only truth.
    private boolean truthOnly;
    private boolean lateTruth;
    private Status forecast = Status.OK;

    /** Takes a filter that is at its prior. */
    public Replay(RowLayout layout, Estimator filter) {
        this(layout, filter, new Sequencer.Listener() {});
    }

    /** The same, with a listener to each prediction and update. */
    public Replay(RowLayout layout, Estimator filter, Sequencer.Listener listener) {
        this.filter = filter;
        estimate = Estimate.of(filter);
        int[] sensorInputs = layout.model().sensors().stream()
                .mapToInt(sensor -> Variable.size(sensor.inputs()))
                .toArray();
        model = layout.model();
        sequencer = new Sequencer(filter, ModelStepping.of(model), ModelTiming.of(model), sensorInputs, listener);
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
        replay.endLookahead();
        summary.finish(filter);
        return summary;
    }

    /** Returns the filter to its prior, for another run. */
    public void reset() {
        endLookahead();
        sequencer.reset();
    }

    /** After a row that holds only truth, the filter shows its prediction for that time, until the next row undoes it. */
    public void apply(Row row) {
        truthOnly = row.isTruthOnly();
        if (!truthOnly || row.nanos() <= now()) {
            endLookahead();
        }
        if (!truthOnly) {
            sequencer.accept(row.nanos(), row.sampledUntil(), row.values());
            return;
        }
        lateTruth = row.nanos() < now();
        forecast = Status.OK;
        if (row.nanos() > now()) {
            if (lookahead == null) {
                lookahead = new Lookahead(filter, ModelStepping.of(model), ModelTiming.of(model));
            }
            forecast = lookahead.to(row, now(), sequencer.sampledUntil());
        }
    }

    /** Puts the filter back where the last row with more than truth left it. */
    public void endLookahead() {
        if (lookahead != null) {
            lookahead.end();
        }
    }

    /** Whether the estimate is for the last row's time, so that the row's truth can be scored against it. */
    public boolean isAtRow() {
        return !late() && (truthOnly ? forecast == Status.OK : prediction() == Status.OK);
    }

    /** For how many nanoseconds in all this input has been stale. */
    long staleNanos(int input) {
        return sequencer.staleNanos(input);
    }

    /** The filter's time, in nanoseconds since the prior. */
    long now() {
        return sequencer.now();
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
        return truthOnly ? lateTruth : sequencer.wasLate();
    }

    /** What became of the last row's value for this input. It is too late if the input has a newer one. */
    Status input(int index) {
        return truthOnly ? Status.OK : sequencer.inputStatus(index);
    }

    /** The outcome of the last row's prediction; OK if it needed none. */
    public Status prediction() {
        return truthOnly ? Status.OK : sequencer.predictionStatus();
    }

    /** The outcome of the last row's reading; {@link Status#NO_READING} if it had none. */
    public Status reading(int sensor) {
        return truthOnly ? Status.NO_READING : sequencer.readingStatus(sensor);
    }

    /** The NIS of the last row's reading if it was accepted or gated, else NaN. */
    public double nis(int sensor) {
        Status status = reading(sensor);
        return status == Status.OK || status == Status.REJECTED ? filter.nis(sensor) : Double.NaN;
    }
}
