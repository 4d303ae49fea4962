package sigmaforge.workbench.choose;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sigmaforge.modeldsl.model.Component;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.workbench.choose.dataset.Dataset;
import sigmaforge.workbench.replay.EstimateError;
import sigmaforge.workbench.replay.Replay;
import sigmaforge.workbench.rows.Row;

/** Takes one filter round the laps of a course, and marks each. */
final class Runner {
    /** A run is scored at about this many rows at most, since scoring can cost more than filtering. */
    static final int SCORED_ROWS = 200;

    /** An error this far below the estimate's own size is rounding, in which no recipe is better than another. */
    private static final double ROUNDING = 1e-10;

    /** Beyond this, the sums of many laps could overflow. */
    private static final double ABSURD = 1e250;

    private final Dataset dataset;
    private final Replay replay;
    private final Estimator filter;
    private final EstimateError error;
    private final Judge.@Nullable Scorer scorer;
    private final Row inputs;
    private double dt;

    Runner(Dataset dataset, Estimator filter, Optional<Judge> judge) {
        this.dataset = dataset;
        this.filter = filter;
        replay = new Replay(dataset.layout(), filter);
        error = new EstimateError(dataset.layout());
        scorer = judge.map(present -> present.new Scorer(filter)).orElse(null);
        inputs = new Row(dataset.layout());
    }

    Marks run(int replicate) {
        if (!dataset.isContinuous()) {
            replay.reset();
        }
        List<Row> rows = dataset.replicate(replicate);
        Marks marks = new Marks(scorer == null ? error.components().size() : 1);
        // Each lap starts its stride elsewhere, so that it cannot keep step with a sensor.
        int stride = dataset.isContinuous() ? 1 : 1 + rows.size() / SCORED_ROWS;
        Row truth = null;
        for (int i = 0; i < rows.size(); i++) {
            Row row = rows.get(i);
            if (scorer != null) {
                foresee(row, scorer, marks);
            }
            replay.apply(row);
            note(row, marks);
            truth = row.hasTruth() && !replay.late() ? row : truth;
            boolean isDue = (i + replicate) % stride == 0 && (i > 0 || dataset.isContinuous());
            if (scorer == null && isDue && row.hasTruth() && !replay.late()) {
                measure(row, marks);
            }
        }
        if (truth != null && dataset.judgesLoss()) {
            marks.lost |= isLost(truth);
        }
        marks.lost |= !Arrays.stream(marks.losses).allMatch(Double::isFinite);
        return marks;
    }

    /** Predicts up to the row's time without its readings, and scores these against that prediction. */
    private void foresee(Row row, Judge.Scorer judge, Marks marks) {
        double before = filter.time();
        inputs.start(row.nanos(), null, "", 0);
        System.arraycopy(row.values(), 0, inputs.values(), 0, dataset.layout().inputSize());
        replay.apply(inputs);
        dt = filter.time() > before ? filter.time() - before : dt;
        if (!replay.late()) {
            judge.score(row, dt, marks);
        }
    }

    private void note(Row row, Marks marks) {
        marks.lost |= isUnsound(replay.prediction());
        for (int sensor = 0; sensor < dataset.layout().sensorCount(); sensor++) {
            marks.lost |= isUnsound(replay.reading(sensor));
            if (scorer != null && replay.reading(sensor) == Status.OK) {
                marks.statistic += Math.min(ABSURD, replay.nis(sensor));
                marks.degreesOfFreedom += row.degreesOfFreedom(sensor);
            }
        }
    }

    /** The other refusals are the fault of the row. */
    private static boolean isUnsound(Status status) {
        return switch (status) {
            case UNDEFINED, NOT_POSITIVE_DEFINITE, NEGATIVE_SPREAD, WEIGHTS_VANISHED -> true;
            default -> false;
        };
    }

    private void measure(Row row, Marks marks) {
        error.measure(filter, row);
        for (int i = 0; i < marks.losses.length; i++) {
            double miss = error.error(i);
            if (!Double.isNaN(miss)) {
                Component component = error.components().get(i);
                double floor = ROUNDING * filter.state(component.start() + component.index());
                marks.losses[i] += Math.min(ABSURD, miss * miss + floor * floor);
                marks.counts[i]++;
            }
        }
        marks.statistic += error.nees() < ABSURD ? error.nees() : ABSURD;
        marks.degreesOfFreedom += error.degreesOfFreedom();
    }

    private boolean isLost(Row truth) {
        error.measure(filter, truth);
        return dataset.isLost(IntStream.range(0, error.components().size())
                .mapToDouble(i -> error.error(i) * error.components().get(i).scale())
                .toArray());
    }
}
