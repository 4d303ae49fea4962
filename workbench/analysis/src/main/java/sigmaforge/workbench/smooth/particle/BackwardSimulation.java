package sigmaforge.workbench.smooth.particle;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * Draws whole paths, backwards (Särkkä and Svensson 2023, algorithms 15.2 and 15.6). Where a particle is a Kalman filter,
 * its linear states are conditioned on the path's next state and then drawn too, which needs no approximation.
 */
final class BackwardSimulation implements BackwardPass {
    private final Workers workers;
    private final boolean rejects;
    private final boolean marginalises;

    /** One for each path, so that the paths do not depend on the threads. */
    private final List<SplittableRandom> generators;

    private final double[][] states;
    private final int[] chosen;

    BackwardSimulation(Workers workers, int paths, SplittableRandom random, boolean rejects, boolean marginalises) {
        this.workers = workers;
        this.rejects = rejects;
        this.marginalises = marginalises;
        generators = Stream.generate(random::split).limit(paths).toList();
        states = new double[paths][];
        chosen = new int[paths];
    }

    @Override
    public ParticleSet start(ParticleSet last) {
        CategoricalSampler sampler = new CategoricalSampler(last.weights());
        workers.forEach(states.length, (functions, path) -> {
            SplittableRandom random = generators.get(path);
            chosen[path] = sampler.at((path + random.nextDouble()) / states.length);
            double[] point = last.points()[chosen[path]];
            states[path] = marginalises ? functions.drawn(point, random) : point;
        });
        return ParticleSet.even(states);
    }

    @Override
    public ParticleSet back(Ancestry ancestry) {
        Optional<CategoricalSampler> proposals = rejects ? Optional.of(ancestry.proposals()) : Optional.empty();
        workers.forEach(states.length, (functions, path) -> {
            SplittableRandom random = generators.get(path);
            double[] next = states[path];
            chosen[path] = proposals
                    .map(sampler -> ancestry.byRejection(sampler, next, functions, random))
                    .orElse(OptionalInt.empty())
                    .orElseGet(() -> new CategoricalSampler(ancestry.of(next, functions)).at(random.nextDouble()));
            double[] point = ancestry.particles().points()[chosen[path]];
            states[path] =
                    marginalises ? functions.drawn(functions.conditioned(ancestry.step(), point, next), random) : point;
        });
        return ParticleSet.even(states);
    }

    @Override
    public double effectiveSampleSize() {
        Map<Integer, Integer> paths = new HashMap<>();
        Arrays.stream(chosen).forEach(particle -> paths.merge(particle, 1, Integer::sum));
        return BackwardPass.effective(paths.values().stream()
                .mapToDouble(count -> (double) count / chosen.length)
                .toArray());
    }
}
