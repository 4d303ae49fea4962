package sigmaforge.codegen.algorithm.modifier;

import sigmaforge.codegen.algorithm.moments.Moments;

/**
 * All readings between two steps are linearised about the same prediction, so that their information adds up and their
 * order does not matter (Liu, Wörgötter and Markelić).
 *
 * @param published whether to leave out what the linearisation misses, as the paper does. That is overconfident
 */
public record AdditiveFusion(boolean published) implements Modifier {
    /** The sensor as the update weighs it. */
    public Moments weighed(Moments sensor) {
        return published ? sensor.withoutLinearisationError() : sensor;
    }
}
