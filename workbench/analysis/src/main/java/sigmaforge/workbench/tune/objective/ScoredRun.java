package sigmaforge.workbench.tune.objective;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import sigmaforge.codegen.algorithm.modifier.Scoring;
import sigmaforge.codegen.offline.gradient.ScoredEstimator;
import sigmaforge.runtime.Status;
import sigmaforge.workbench.replay.Replay;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.rows.RowLayout;

/** A scored filter that runs through the recordings, and the likelihood terms that it accumulates. */
final class ScoredRun {
    private final RowLayout layout;
    private final ScoredEstimator filter;
    private final Replay replay;
    private final Row buffer;
    private final int[] starts;
    private final Terms terms = new Terms();
    private final double[] squares;
    private final long[] counts;
    private long refusals;

    ScoredRun(RowLayout layout, ScoredEstimator filter) {
        this.layout = layout;
        this.filter = filter;
        replay = new Replay(layout, filter);
        buffer = new Row(layout);
        starts = IntStream.rangeClosed(0, layout.sensorCount())
                .map(sensor -> Scoring.start(layout.model(), sensor))
                .toArray();
        squares = new double[filter.errorSize()];
        counts = new long[squares.length];
    }

    ScoredEstimator filter() {
        return filter;
    }

    Terms terms() {
        return terms;
    }

    /** Clears the counts and sums of earlier runs. */
    void clear() {
        refusals = 0;
        Arrays.fill(squares, 0);
        Arrays.fill(counts, 0);
    }

    /** Goes to the prior, and says whether the params leave one. */
    boolean start(double[] params, int along) {
        replay.reset();
        return filter.restart(params, along) == Status.OK;
    }

    /** A row of the recording, which holds until the next call. */
    Row read(Recording recording, int index) {
        recording.rows().fill(buffer, index);
        return buffer;
    }

    void apply(
            Row row, IntFunction<ScoredEstimator.Verdict> verdicts, IntFunction<ScoredEstimator.Verdict> admissions) {
        for (int sensor = 0; sensor < layout.sensorCount(); sensor++) {
            filter.overrule(sensor, verdicts.apply(sensor));
            filter.overruleCondition(sensor, admissions.apply(sensor));
        }
        replay.apply(row);
        refusals += replay.prediction() == Status.OK ? 0 : 1;
        for (int sensor = 0; sensor < layout.sensorCount(); sensor++) {
            Status status = replay.reading(sensor);
            refusals += status == Status.OK
                            || status == Status.REJECTED
                            || status == Status.NO_READING
                            || wasSkipped(sensor)
                    ? 0
                    : 1;
        }
    }

    boolean wasSkipped(int sensor) {
        return replay.reading(sensor) == Status.SKIPPED;
    }

    /** How many calls failed, other than at a gate or a condition. */
    long refusals() {
        return refusals;
    }

    /** Whether the sensor's gate rejected the last row's reading, even if that then ended a lock-out. */
    boolean wasGated(int sensor) {
        return replay.reading(sensor) == Status.REJECTED
                || (replay.reading(sensor) == Status.OK && filter.wasForced(sensor));
    }

    /** Whether the last row's reading has a part in the likelihood. */
    boolean counts(int sensor) {
        return replay.reading(sensor) == Status.OK && !filter.wasForced(sensor);
    }

    void scoreReadings(Row row, List<ReadingDensity> densities) {
        for (int sensor = 0; sensor < densities.size(); sensor++) {
            if (counts(sensor)) {
                double nis = squared(starts[sensor], starts[sensor + 1]);
                int channels = row.degreesOfFreedom(sensor);
                terms.add(densities.get(sensor).negativeLog(nis, channels));
                add(starts[sensor], starts[sensor + 1], densities.get(sensor).weight(nis, channels));
            }
        }
    }

    void scoreTruth(Row row) {
        if (compared(row)) {
            int first = starts[starts.length - 1];
            terms.add(squared(first, first + 2 * squares.length) / 2);
            add(first, first + 2 * squares.length, 1);
        }
    }

    /** Adds up the squared errors. Each has this weight in the derivatives. */
    void scoreError(Row row, double[] weights) {
        if (compared(row)) {
            for (int i = 0, at = starts[starts.length - 1]; i < squares.length; i++, at += 2) {
                squares[i] += filter.term(at) * filter.term(at);
                counts[i] += filter.term(at) == 0 ? 0 : 1;
                add(at, at + 2, weights[i]);
            }
        }
    }

    /** The negative log-likelihood of the errors, if each component had a constant variance of its own. */
    double errorObjective() {
        return IntStream.range(0, squares.length)
                .filter(i -> squares[i] > 0)
                .mapToDouble(i -> counts[i] * StrictMath.log(squares[i] / counts[i]) / 2)
                .sum();
    }

    /** The inverse of each component's mean squared error. */
    double[] errorWeights() {
        return IntStream.range(0, squares.length)
                .mapToDouble(i -> squares[i] > 0 ? counts[i] / squares[i] : 0)
                .toArray();
    }

    private boolean compared(Row row) {
        return row.hasTruth()
                && (replay.isAtRow() || !row.isTruthOnly())
                && filter.compare(row.values(), layout.truthStart()) == Status.OK;
    }

    private double squared(int from, int to) {
        double sum = 0;
        for (int at = from; at < to; at += 2) {
            sum += filter.term(at) * filter.term(at);
        }
        return sum;
    }

    private void add(int from, int to, double weight) {
        double root = Math.sqrt(weight);
        for (int at = from; at < to; at += 2) {
            terms.add(root * filter.term(at), root * filter.sensitivity(at));
            terms.add(filter.term(at + 1));
            terms.add(1, filter.sensitivity(at + 1));
        }
    }
}
