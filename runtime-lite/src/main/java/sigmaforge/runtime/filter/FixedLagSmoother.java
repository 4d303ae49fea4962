package sigmaforge.runtime.filter;

import sigmaforge.runtime.Status;

/**
 * The fixed-lag smoother. Each prediction leaves a backward transition: the state before it, conditioned on the
 * state after it. The lagged estimate is the present one, propagated through the latest of these.
 *
 * <p>They are in {@link #auxiliary}, so that undo, late readings and snapshots cover them: the newest
 * transition and the time that it leads to, the number of predictions so far, and a ring of the older transitions with
 * their times.
 */
public abstract class FixedLagSmoother extends Fusion {
    /** The backward transition that is being applied, and then its time. */
    protected final double[] backwardTransition;

    /** The Gaussian that is being smoothed. It starts with the lower triangle of a factor of its covariance. */
    protected final double[] trail;

    /** The mean of the lagged estimate, in SI. */
    protected final double[] lagged;

    final int lag;
    double laggedClock;

    /** Whether the lagged estimate has been computed since the last change. */
    boolean smoothingIsCurrent;

    private final int newest;
    private final int predictions;
    private boolean hasLagged;

    FixedLagSmoother(Layout layout) {
        super(layout);
        lag = layout.lag;
        backwardTransition = new double[lag == 0 ? 0 : layout.backwardTransitionSize() + 1];
        trail = new double[lag == 0 ? 0 : layout.gaussianSize()];
        lagged = new double[lag == 0 ? 0 : state.length];
        newest = layout.lagStart;
        predictions = newest + backwardTransition.length;
    }

    /** Sets the newest backward transition to the identity. The steps that follow are composed with it. */
    protected Status runLagOpening() {
        return Status.OK;
    }

    /** Copies the present estimate to {@link #trail}. */
    protected Status runLagStart() {
        return Status.OK;
    }

    /** Propagates {@link #trail} through {@link #backwardTransition}. */
    protected Status runLagStep() {
        return Status.OK;
    }

    /** Writes the mean of {@link #trail} to {@link #lagged}. */
    protected Status runLagEnd() {
        return Status.OK;
    }

    @Override
    Status advance(double interval) {
        return lag == 0 ? super.advance(interval) : advanceWithTransition(interval);
    }

    private Status advanceWithTransition(double interval) {
        double stepsBefore = fixedSteps;
        read(backwardTransition, auxiliary, newest);
        runLagOpening();
        auxiliary[predictions - 1] = clock;
        Status status = super.advance(interval);
        if (status != Status.OK || (stepping.period() > 0 && fixedSteps == stepsBefore)) {
            write(backwardTransition, auxiliary, newest);
            return status;
        }
        if (lag > 1 && auxiliary[predictions] > 0) {
            write(backwardTransition, auxiliary, ringOffset(1));
        }
        auxiliary[predictions]++;
        return Status.OK;
    }

    /** Where the ring holds the transition of the prediction so many ago, counting from 1. */
    private int ringOffset(int ago) {
        return predictions
                + 1
                + Math.floorMod((long) auxiliary[predictions] - ago, lag - 1) * backwardTransition.length;
    }

    /** Drops the backward transitions, which do not apply to an estimate that was replaced. */
    final void clearTransitions() {
        smoothingIsCurrent = false;
        if (lag > 0) {
            auxiliary[predictions] = 0;
        }
    }

    /** Whether there is a lagged estimate. It is computed once after each change. */
    final boolean smoothToLag() {
        if (!smoothingIsCurrent) {
            smoothingIsCurrent = true;
            laggedClock = clock;
            hasLagged = lag > 0 && runLagStart() == Status.OK;
            for (int ago = 1; ago <= lag && hasLagged && ago <= auxiliary[predictions]; ago++) {
                read(backwardTransition, auxiliary, ago == 1 ? newest : ringOffset(ago));
                laggedClock = backwardTransition[backwardTransition.length - 1];
                hasLagged = runLagStep() == Status.OK;
            }
            hasLagged = hasLagged && runLagEnd() == Status.OK;
        }
        return hasLagged;
    }
}
