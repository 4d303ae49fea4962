package sigmaforge.workbench.choose;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sigmaforge.modeldsl.model.Component;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.workbench.choose.dataset.Dataset;
import sigmaforge.workbench.montecarlo.MonteCarloRunner;
import sigmaforge.workbench.replay.EstimateError;
import sigmaforge.workbench.replay.Replay;
import sigmaforge.workbench.rows.Row;

/** Runs one filter over replicates of a dataset, and scores each. */
final class ReplicateScorer {
    /** A run is scored at about this many rows at most, since scoring can cost more than filtering. */
    static final int SCORED_ROWS = 200;

    /** An error this far below the estimate's own size is rounding, in which no recipe is better than another. */
    private static final double ROUNDING = 1e-10;

    private final Dataset dataset;
    private final Replay replay;
    private final Estimator filter;
    private final EstimateError error;
    private final PredictiveLikelihood.@Nullable Scorer scorer;
    private final Row row;
    private final Row inputs;
    private double dt;

    ReplicateScorer(Dataset dataset, Estimator filter, Optional<PredictiveLikelihood> likelihood) {
        this.dataset = dataset;
        this.filter = filter;
        replay = new Replay(dataset.layout(), filter);
        error = new EstimateError(dataset.layout());
        scorer = likelihood.map(present -> present.new Scorer(filter)).orElse(null);
        row = new Row(dataset.layout());
        inputs = new Row(dataset.layout());
    }

    ReplicateScore run(int replicate) {
        if (!dataset.isContinuous()) {
            replay.reset();
            dt = 0;
        }
        Dataset.Replicate rows = dataset.replicate(replicate);
        ReplicateScore score =
                new ReplicateScore(scorer == null ? error.components().size() : 1);
        // Each replicate starts its stride elsewhere, so that it cannot keep step with a sensor.
        int stride = dataset.isContinuous() ? 1 : 1 + rows.size() / SCORED_ROWS;
        int lastTruth = -1;
        for (int i = 0; i < rows.size(); i++) {
            rows.fill(row, i);
            if (scorer != null && !row.isTruthOnly()) {
                replay.endLookahead();
                forecast(scorer);
            }
            replay.apply(row);
            scoreAnswers(score);
            lastTruth = row.hasTruth() && replay.isAtRow() ? i : lastTruth;
            boolean isDue = (i + replicate) % stride == 0 && (i > 0 || dataset.isContinuous());
            if (scorer == null && isDue && lastTruth == i) {
                scoreError(score);
            }
        }
        if (lastTruth >= 0 && dataset.judgesLoss()) {
            rows.fill(row, lastTruth);
            score.lost |= isLost();
        }
        score.lost |= !Arrays.stream(score.losses).allMatch(Double::isFinite);
        return score;
    }

    /** Predicts up to the row's time without its readings, and forecasts these from that prediction. */
    private void forecast(PredictiveLikelihood.Scorer likelihood) {
        double before = filter.time();
        inputs.start(row.nanos(), null, "", 0);
        inputs.setSampledUntil(row.sampledUntil());
        System.arraycopy(row.values(), 0, inputs.values(), 0, dataset.layout().inputSize());
        replay.apply(inputs);
        dt = filter.time() > before ? filter.time() - before : dt;
        if (replay.isAtRow()) {
            likelihood.forecast(row, dt);
        }
    }

    private void scoreAnswers(ReplicateScore score) {
        score.lost |= isNumericalFailure(replay.prediction());
        for (int sensor = 0; sensor < dataset.layout().sensorCount(); sensor++) {
            score.lost |= isNumericalFailure(replay.reading(sensor));
            if (scorer == null) {
                continue;
            }
            scorer.score(row, sensor, replay.reading(sensor), score);
            if (replay.reading(sensor) == Status.OK) {
                score.statistic += Math.min(MonteCarloRunner.MAX_TERM, replay.nis(sensor));
                score.degreesOfFreedom += row.degreesOfFreedom(sensor);
            }
        }
    }

    /** The other refusals are the fault of the row. */
    private static boolean isNumericalFailure(Status status) {
        return switch (status) {
            case UNDEFINED, NOT_POSITIVE_DEFINITE, NEGATIVE_SPREAD, WEIGHTS_VANISHED -> true;
            default -> false;
        };
    }

    private void scoreError(ReplicateScore score) {
        error.measure(filter, row);
        for (int i = 0; i < score.losses.length; i++) {
            double difference = error.error(i);
            if (!Double.isNaN(difference)) {
                Component component = error.components().get(i);
                double floor = ROUNDING * filter.state(component.start() + component.index());
                score.losses[i] += Math.min(MonteCarloRunner.MAX_TERM, difference * difference + floor * floor);
                score.counts[i]++;
            }
        }
        score.statistic += error.nees() < MonteCarloRunner.MAX_TERM ? error.nees() : MonteCarloRunner.MAX_TERM;
        score.degreesOfFreedom += error.degreesOfFreedom();
    }

    private boolean isLost() {
        error.measure(filter, row);
        double[] errors = IntStream.range(0, error.components().size())
                .mapToDouble(i -> error.error(i) * error.components().get(i).scale())
                .toArray();
        return dataset.loss().orElseThrow().test(row, errors);
    }
}
