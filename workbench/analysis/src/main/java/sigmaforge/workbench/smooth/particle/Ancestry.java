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
 * Which point of a node's cloud a state at the next node came from: each with its weight times the step's density. All
 * the smoothers here are ways to go back through this.
 */
final class Ancestry {
    /** A point this far below the likeliest, in the log, is lost in the rounding of their sum. */
    private static final double NEGLIGIBLE = -50;

    /** A try costs about as much as weighing so many points, which bounds the tries that are worth making. */
    private static final int POINTS_PER_TRY = 16;

    private final double[][] prepared;
    private final double[] logs;
    private final AtomicLong breaks = new AtomicLong();
    private ParticleSet cloud = new ParticleSet(new double[0], new double[0][]);
    private double[] step = {};

    Ancestry(ParticleFunctions generated) {
        prepared = new double[generated.shape().count()][generated.prepared()];
        logs = new double[prepared.length];
    }

    /** Makes it that of this cloud, and of the step that leaves it. */
    void moveTo(ParticleSet other, double[] leaving, Workers workers) {
        cloud = other;
        step = leaving;
        workers.forEach(logs.length, (functions, i) -> {
            logs[i] = PortableMath.log(cloud.weights()[i]);
            functions.prepare(step, cloud.points()[i], prepared[i]);
        });
    }

    ParticleSet cloud() {
        return cloud;
    }

    double[] step() {
        return step;
    }

    /** How often a state could have come from no point, as after a gate's recovery. */
    long breaks() {
        return breaks.get();
    }

    /** The probability of each point. If none is possible, the past stays as the filter had it. */
    double[] of(double[] next, LoadedFunctions functions) {
        functions.aimAt(next);
        double[] chances = new double[logs.length];
        double largest = ParticleKernels.IMPOSSIBLE;
        for (int i = 0; i < logs.length; i++) {
            chances[i] = logs[i] + functions.logDensity(prepared[i]);
            largest = chances[i] > largest ? chances[i] : largest;
        }
        if (!(Math.abs(largest) < -ParticleKernels.IMPOSSIBLE / 2)) {
            breaks.incrementAndGet();
            return cloud.weights();
        }
        double total = 0;
        for (int i = 0; i < logs.length; i++) {
            chances[i] = chances[i] - largest > NEGLIGIBLE ? PortableMath.exp(chances[i] - largest) : 0;
            total += chances[i];
        }
        for (int i = 0; i < logs.length; i++) {
            chances[i] /= total;
        }
        return chances;
    }

    /** Each point by its weight times the peak of its density, from which to {@link #tried try}. */
    CategoricalSampler proposals() {
        double[] bounds = IntStream.range(0, logs.length)
                .mapToDouble(i -> Double.isFinite(prepared[i][0]) ? logs[i] + prepared[i][0] : Double.NEGATIVE_INFINITY)
                .toArray();
        double largest = Arrays.stream(bounds).max().orElseThrow();
        return new CategoricalSampler(Arrays.stream(bounds)
                .map(log -> PortableMath.exp(log - largest))
                .toArray());
    }

    /** A point by rejection sampling (Särkkä and Svensson 2023, algorithm 15.5), unless that takes too long. */
    OptionalInt tried(CategoricalSampler proposals, double[] next, LoadedFunctions functions, SplittableRandom random) {
        functions.aimAt(next);
        for (int tries = 0; tries <= logs.length / POINTS_PER_TRY; tries++) {
            int i = proposals.at(random.nextDouble());
            double log = functions.logDensity(prepared[i]) - prepared[i][0];
            if (log > NEGLIGIBLE && random.nextDouble() < PortableMath.exp(log)) {
                return OptionalInt.of(i);
            }
        }
        return OptionalInt.empty();
    }
}
