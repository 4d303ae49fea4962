package sigmaforge.workbench.smooth.particle;

import java.util.Arrays;

/** A smoother, which is shown each node in turn from the last. It returns the smoothed states there. */
interface BackwardPass {
    ParticleSet start(ParticleSet last);

    ParticleSet back(Ancestry ancestry);

    /** How many of the node's points the last result rests on, in effect. */
    double diversity();

    /** The effective number of points with these weights, which sum to 1. */
    static double effective(double[] weights) {
        return 1 / Arrays.stream(weights).map(weight -> weight * weight).sum();
    }
}
