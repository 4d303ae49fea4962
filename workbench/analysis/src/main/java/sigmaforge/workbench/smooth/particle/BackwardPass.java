package sigmaforge.workbench.smooth.particle;

import java.util.Arrays;

/** A smoother, which is shown each node in turn from the last. It returns the smoothed states there. */
interface BackwardPass {
    ParticleSet start(ParticleSet last);

    ParticleSet back(Ancestry ancestry);

    /** The effective number of the node's particles that the last result rests on. */
    double effectiveSampleSize();

    /** The effective sample size of these weights, which sum to 1. */
    static double effective(double[] weights) {
        return 1 / Arrays.stream(weights).map(weight -> weight * weight).sum();
    }
}
