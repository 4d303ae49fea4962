package sigmaforge.workbench.smooth.particle;

import java.util.Arrays;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import sigmaforge.codegen.offline.density.ParticleFunctions;
import sigmaforge.runtime.filter.ParticleKernels;
import sigmaforge.runtime.math.PortableMath;

/**
 * The backward kernel: the probability that a state at the next node came from each particle of this one, which is
 * the particle's weight times the transition density. Every smoother here samples it, sums over it or maximises it.
 */
final class Ancestry {
    /** A particle whose log probability is this far below the largest is lost in the rounding of their sum. */
    private static final double NEGLIGIBLE = -50;

    /** A try costs about as much as the densities of so many particles, which bounds the tries that are worth making. */
    private static final int PARTICLES_PER_TRY = 16;

    private final double[][] prepared;
    private final double[] logWeights;
    private final AtomicLong breaks = new AtomicLong();
    private ParticleSet particles = new ParticleSet(new double[0], new double[0][]);
    private double[] step = {};

    Ancestry(ParticleFunctions generated) {
        prepared = new double[generated.shape().count()][generated.prepared()];
        logWeights = new double[prepared.length];
    }

    /** Moves to a node with these particles, and to the step that leaves it. */
    void moveTo(ParticleSet other, double[] leaving, Workers workers) {
        particles = other;
        step = leaving;
        workers.forEach(logWeights.length, (functions, i) -> {
            logWeights[i] = PortableMath.log(particles.weights()[i]);
            functions.prepare(step, particles.points()[i], prepared[i]);
        });
    }

    ParticleSet particles() {
        return particles;
    }

    double[] step() {
        return step;
    }

    /** How often a state could have come from no particle, as after a gate's recovery. */
    long breaks() {
        return breaks.get();
    }

    /** The probability of each particle. If none is possible, the filter's weights stand. */
    double[] of(double[] next, LoadedFunctions functions) {
        functions.setTarget(next);
        double[] probabilities = new double[logWeights.length];
        double largest = ParticleKernels.IMPOSSIBLE;
        for (int i = 0; i < logWeights.length; i++) {
            probabilities[i] = logWeights[i] + functions.logDensity(prepared[i]);
            largest = probabilities[i] > largest ? probabilities[i] : largest;
        }
        if (!(Math.abs(largest) < -ParticleKernels.IMPOSSIBLE / 2)) {
            breaks.incrementAndGet();
            return particles.weights();
        }
        double total = 0;
        for (int i = 0; i < logWeights.length; i++) {
            probabilities[i] =
                    probabilities[i] - largest > NEGLIGIBLE ? PortableMath.exp(probabilities[i] - largest) : 0;
            total += probabilities[i];
        }
        for (int i = 0; i < logWeights.length; i++) {
            probabilities[i] /= total;
        }
        return probabilities;
    }

    /** The proposal for {@link #byRejection}: each particle by its weight times the peak of its density. */
    CategoricalSampler proposals() {
        double[] bounds = IntStream.range(0, logWeights.length)
                .mapToDouble(i ->
                        Double.isFinite(prepared[i][0]) ? logWeights[i] + prepared[i][0] : Double.NEGATIVE_INFINITY)
                .toArray();
        double largest = Arrays.stream(bounds).max().orElseThrow();
        return new CategoricalSampler(Arrays.stream(bounds)
                .map(log -> PortableMath.exp(log - largest))
                .toArray());
    }

    /** A particle by rejection sampling (Särkkä and Svensson 2023, algorithm 15.5), unless that takes too long. */
    OptionalInt byRejection(
            CategoricalSampler proposals, double[] next, LoadedFunctions functions, SplittableRandom random) {
        functions.setTarget(next);
        for (int tries = 0; tries <= logWeights.length / PARTICLES_PER_TRY; tries++) {
            int i = proposals.at(random.nextDouble());
            double log = functions.logDensity(prepared[i]) - prepared[i][0];
            if (log > NEGLIGIBLE && random.nextDouble() < PortableMath.exp(log)) {
                return OptionalInt.of(i);
            }
        }
        return OptionalInt.empty();
    }
}
