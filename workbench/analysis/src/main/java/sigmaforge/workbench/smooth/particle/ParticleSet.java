package sigmaforge.workbench.smooth.particle;

import java.util.Arrays;

/** Particles in SI, with weights that sum to 1. */
final class ParticleSet {
    private final double[] weights;
    private final double[][] points;

    ParticleSet(double[] weights, double[][] points) {
        this.weights = weights;
        this.points = points;
    }

    static ParticleSet even(double[][] points) {
        double[] weights = new double[points.length];
        Arrays.fill(weights, 1.0 / points.length);
        return new ParticleSet(weights, points);
    }

    double[] weights() {
        return weights;
    }

    double[][] points() {
        return points;
    }

    int size() {
        return weights.length;
    }
}
