package sigmaforge.workbench.smooth.particle;

import java.util.Arrays;

/** Particles in SI, with weights that sum to 1. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record ParticleSet(double[] weights, double[][] points) {
    static ParticleSet even(double[][] points) {
        double[] weights = new double[points.length];
        Arrays.fill(weights, 1.0 / points.length);
        return new ParticleSet(weights, points);
    }

    int size() {
        return weights.length;
    }
}
