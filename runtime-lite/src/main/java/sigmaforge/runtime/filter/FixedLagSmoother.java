package sigmaforge.runtime.filter;

import sigmaforge.runtime.Status;

/**
 * The fixed-lag smoother. Each prediction leaves a step back: the state before it, given the state after it. The lagged
 * estimate is the present one, taken through the last of these.
 *
 * <p>They are in {@link #auxiliary}, so that undo, late readings and snapshots cover them: the newest step back and the time
 * that it leads to, the number of predictions so far, and a ring of the older steps with their times.
 */
public abstract class FixedLagSmoother extends Fusion {
    /** The step back that is being taken, and its time. */
    protected final double[] backwardTransition;

    /** The estimate on its way back. It starts with the lower triangle of a factor of its covariance. */
    protected final double[] trail;

    /** The mean at the end of that way, in SI. */
    protected final double[] lagged;

    final int lag;
    double laggedClock;

    /** Whether the way back has been taken since the last change. */
    boolean looked;

    private final int newest;
    private final int predictions;
    private boolean found;

    FixedLagSmoother(Layout layout) {
        super(layout);
        lag = layout.lag;
        backwardTransition = new double[lag == 0 ? 0 : layout.backwardTransitionSize() + 1];
        trail = new double[lag == 0 ? 0 : layout.trailSize()];
        lagged = new double[lag == 0 ? 0 : state.length];
        newest = layout.lagStart;
        predictions = newest + backwardTransition.length;
    }

    /** Starts the newest step back as the one that goes nowhere. The steps that follow lengthen it. */
    protected Status runLagOpening() {
        return Status.OK;
    }

    /** Makes the present estimate the {@link #trail}. */
    protected Status runLagStart() {
        return Status.OK;
    }

    /** Takes the {@link #trail} through the {@link #backwardTransition}. */
    protected Status runLagStep() {
        return Status.OK;
    }

    /** Makes the mean of the {@link #trail} the {@link #lagged} one. */
    protected Status runLagEnd() {
        return Status.OK;
    }

    @Override
    Status advance(double interval) {
        return lag == 0 ? super.advance(interval) : advanceAndRemember(interval);
    }

    private Status advanceAndRemember(double interval) {
        double stepsBefore = fixedSteps;
        read(backwardTransition, auxiliary, newest);
        runLagOpening();
        auxiliary[predictions - 1] = clock;
        Status status = super.advance(interval);
        if (status != Status.OK || (period > 0 && fixedSteps == stepsBefore)) {
            write(backwardTransition, auxiliary, newest);
            return status;
        }
        if (lag > 1 && auxiliary[predictions] > 0) {
            write(backwardTransition, auxiliary, placeInRing(1));
        }
        auxiliary[predictions]++;
        return Status.OK;
    }

    /** Where the step back of the prediction so many ago, counting from 1, is or will be. */
    private int placeInRing(int ago) {
        return predictions
                + 1
                + Math.floorMod((long) auxiliary[predictions] - ago, lag - 1) * backwardTransition.length;
    }

    /** Lets the way back end at the present estimate, to which the past no longer leads. */
    final void dropPast() {
        looked = false;
        if (lag > 0) {
            auxiliary[predictions] = 0;
        }
    }

    /** Whether there is a lagged estimate. It is worked out once after each change. */
    final boolean lookBack() {
        if (!looked) {
            looked = true;
            laggedClock = clock;
            found = lag > 0 && runLagStart() == Status.OK;
            for (int ago = 1; ago <= lag && found && ago <= auxiliary[predictions]; ago++) {
                laggedClock = auxiliary[read(backwardTransition, auxiliary, ago == 1 ? newest : placeInRing(ago)) - 1];
                found = runLagStep() == Status.OK;
            }
            found = found && runLagEnd() == Status.OK;
        }
        return found;
    }
}
