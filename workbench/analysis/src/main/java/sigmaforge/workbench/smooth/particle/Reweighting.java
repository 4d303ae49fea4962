package sigmaforge.workbench.smooth.particle;

import java.util.Arrays;

/**
 * Keeps the filter's particles and gives them new weights (Särkkä and Svensson 2023, algorithm 15.7). On every value of
 * discrete states, that is their exact smoother (corollary 12.6).
 */
final class Reweighting implements BackwardPass {
    /** The sum is taken in so many parts whatever the threads, so that its rounding does not depend on them. */
    private static final int PARTS = 16;

    private final Workers workers;
    private ParticleSet smoothed = new ParticleSet(new double[0], new double[0][]);

    Reweighting(Workers workers) {
        this.workers = workers;
    }

    @Override
    public ParticleSet start(ParticleSet last) {
        smoothed = last;
        return last;
    }

    @Override
    public ParticleSet back(Ancestry ancestry) {
        int count = smoothed.size();
        double[][] parts = new double[Math.min(PARTS, count)][count];
        workers.forEach(parts.length, (functions, part) -> {
            for (int next = part; next < count; next += parts.length) {
                double weight = smoothed.weights()[next];
                if (weight > 0) {
                    double[] probabilities = ancestry.of(smoothed.points()[next], functions);
                    for (int i = 0; i < count; i++) {
                        parts[part][i] += weight * probabilities[i];
                    }
                }
            }
        });
        double[] weights = new double[count];
        for (double[] part : parts) {
            Arrays.setAll(weights, i -> weights[i] + part[i]);
        }
        smoothed = new ParticleSet(weights, ancestry.particles().points());
        return smoothed;
    }

    @Override
    public double effectiveSampleSize() {
        return BackwardPass.effective(smoothed.weights());
    }
}
