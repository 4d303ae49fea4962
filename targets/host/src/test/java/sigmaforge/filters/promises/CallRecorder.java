package sigmaforge.filters.promises;

import java.util.Arrays;
import java.util.function.LongSupplier;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.testing.gallery.Calls;

/**
 * Makes calls to a filter and keeps every answer. Until it is asked for their hash it uses no class that the filter
 * might use, so it cannot hide a class that the filter loads late.
 */
public final class CallRecorder implements Runnable, LongSupplier {
    private final Estimator filter;
    private final double[][] calls;
    private final double[] snapshot;
    private final Status[] outcomes;
    private final double[][] answers;

    public CallRecorder(Estimator filter, double[][] calls) {
        this.filter = filter;
        this.calls = calls;
        this.snapshot = new double[filter.snapshotSize()];
        this.outcomes = new Status[calls.length];
        int size = 2 * filter.stateSize() + 3 * filter.errorSize() + filter.inputSize() + filter.paramSize();
        this.answers = new double[calls.length][size + 4 * filter.sensorCount() + 3];
        Calls.of(0, 0, 0);
    }

    @Override
    public void run() {
        for (int i = 0; i < calls.length; i++) {
            outcomes[i] = Calls.make(calls[i], filter, snapshot);
            ask(answers[i], outcomes[i]);
        }
        filter.reset();
    }

    @Override
    public long getAsLong() {
        long hash = Arrays.toString(outcomes).hashCode();
        for (double[] answer : answers) {
            for (double value : answer) {
                hash = Long.rotateLeft(hash, 7) * 31 + Double.doubleToLongBits(value);
            }
        }
        return hash;
    }

    private void ask(double[] answer, Status outcome) {
        int at = 0;
        answer[at++] = filter.time();
        answer[at++] = filter.laggedTime();
        answer[at++] = filter.riskSkips();
        for (int i = 0; i < filter.stateSize(); i++) {
            answer[at++] = filter.state(i);
            answer[at++] = filter.laggedState(i);
        }
        for (int i = 0; i < filter.errorSize(); i++) {
            answer[at++] = filter.covariance(i, i);
            answer[at++] = filter.covariance(0, i);
            answer[at++] = filter.laggedCovariance(0, i);
        }
        for (int i = 0; i < filter.inputSize(); i++) {
            answer[at++] = filter.input(i);
        }
        for (int i = 0; i < filter.paramSize(); i++) {
            answer[at++] = filter.param(i);
        }
        for (int i = 0; i < filter.sensorCount(); i++) {
            answer[at++] = filter.nis(i);
            answer[at++] = filter.innovation(i, 0);
            answer[at++] = filter.rejectionStreak(i);
            answer[at++] = filter.count(i, outcome);
        }
    }
}
