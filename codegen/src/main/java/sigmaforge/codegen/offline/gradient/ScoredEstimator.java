package sigmaforge.codegen.offline.gradient;

import java.util.Arrays;
import sigmaforge.codegen.algorithm.modifier.Scoring;
import sigmaforge.runtime.Status;
import sigmaforge.runtime.filter.AbstractEstimator;
import sigmaforge.runtime.filter.Layout;
import sigmaforge.runtime.random.Draws;

/**
 * A generated filter that also reports the {@linkplain Scoring terms} of its likelihood, and their derivatives in one
 * param. It takes no late readings, since a log can be put in order beforehand.
 */
public abstract class ScoredEstimator extends AbstractEstimator {
    /** 1 for the param that derivatives are taken in, and 0 for the others. */
    protected final double[] direction;

    protected final double[] terms;
    protected final double[] sensitivities;
    protected final double[] verdicts;
    protected final double[] admissions;
    protected final double[] forced;

    /** The true state in declared units, with NaN for what is not known. */
    protected final double[] truth;

    /** The generator that draws a particle filter's prior. */
    protected final double[] generator = new double[Draws.STATE_SIZE];

    /** What becomes of a gated sensor's readings. */
    public enum Verdict {
        REJECT(-1),
        ASK_THE_GATE(0),
        ACCEPT(1);

        private final int sign;

        Verdict(int sign) {
            this.sign = sign;
        }
    }

    protected ScoredEstimator(Layout layout) {
        super(layout);
        direction = new double[params.length];
        terms = new double[2 * (innovations.length + state.length)];
        sensitivities = new double[terms.length];
        verdicts = new double[sensorCount()];
        admissions = new double[sensorCount()];
        forced = new double[sensorCount()];
        truth = new double[state.length];
    }

    /**
     * Returns to the prior, under other params.
     *
     * @param along the index of the param that derivatives are taken in, or -1
     */
    public final Status restart(double[] values, int along) {
        System.arraycopy(values, 0, params, 0, params.length);
        Arrays.setAll(direction, i -> i == along ? 1 : 0);
        reset();
        return startFromPrior();
    }

    /** Draws a particle filter's prior anew, and all that follows, from another seed. */
    public final Status reseed(int seed) {
        generator[0] = seed;
        Status status = runPrior();
        auxiliary[auxiliary.length - Draws.STATE_SIZE] = seed;
        return status;
    }

    public final void overrule(int sensor, Verdict verdict) {
        verdicts[sensor] = verdict.sign;
    }

    /** The same for the sensor's condition. A reading that is rejected there is skipped. */
    public final void overruleCondition(int sensor, Verdict verdict) {
        admissions[sensor] = verdict.sign;
    }

    /** Whether the sensor's last reading was forced past its gate, to end a lock-out. */
    public final boolean wasForced(int sensor) {
        return forced[sensor] > 0;
    }

    /** Computes the terms of the estimate's error, if the filter was generated with them. */
    public final Status compare(double[] values, int offset) {
        System.arraycopy(values, offset, truth, 0, truth.length);
        return runComparison();
    }

    protected Status runComparison() {
        return Status.UNDEFINED;
    }

    public final double term(int index) {
        return terms[index];
    }

    /** The derivative of a term. */
    public final double sensitivity(int index) {
        return sensitivities[index];
    }
}
