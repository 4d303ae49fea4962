package sigmaforge.codegen.algorithm.moments;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sigmaforge.codegen.algorithm.function.RandomFunction;
import sigmaforge.codegen.algorithm.rule.Point;
import sigmaforge.codegen.algorithm.rule.PointSet;
import sigmaforge.codegen.algorithm.rule.Profile;
import sigmaforge.codegen.algorithm.rule.UnsuitableException;
import sigmaforge.codegen.program.KernelTable;
import sigmaforge.codegen.program.Memory;
import sigmaforge.runtime.random.MatchedSamples;

/**
 * The Monte Carlo Kalman filter's method (Särkkä and Svensson 2023, algorithm 9.25): new samples for each step and
 * reading. They come in opposite pairs and have just the right covariance, so what is linear has no sampling error.
 */
public record MonteCarlo(int samples, int seed) implements Transform {
    @Override
    public Profile profile() {
        return Profile.of("samples", n -> 2.0 * pairs(n))
                .positive()
                .noting("The points are drawn anew for each step and reading. These are one such set.");
    }

    /** Fewer than n could not have a covariance of full rank. */
    private int pairs(int dimension) {
        return Math.max((samples + 1) / 2, dimension);
    }

    @Override
    public OptionalInt generatorSeed() {
        return OptionalInt.of(seed);
    }

    @Override
    public Transform underStudent(double dof) {
        throw new UnsuitableException(
                "mckf draws from the normal distribution, and not from Student's t", "use sif + student");
    }

    @Override
    public Optional<PointSet> points(int dimension) {
        profile().require(dimension);
        int pairs = pairs(dimension);
        double[] places = new double[pairs * dimension];
        MatchedSamples.draw(new double[] {seed, 0}, places, new double[pairs], dimension, pairs);
        return Optional.of(new PointSet(
                dimension,
                IntStream.range(0, pairs)
                        .mapToObj(i -> new Point(
                                Arrays.stream(places, i * dimension, (i + 1) * dimension)
                                        .boxed()
                                        .toList(),
                                0.5 / pairs))
                        .flatMap(point -> Stream.of(point, point.mirrored()))
                        .toList()));
    }

    @Override
    public Moments moments(RandomFunction function, Factor factor) {
        profile().require(function.variables().size());
        Sampling sampling = new Sampling(function, factor, true);
        List<Integer> axes = sampling.fewestAxes();
        return sampling.moments(
                axes, () -> Narrowing.Extent.ofDraws(function.tape().graph(), axes.size()), directions -> {
                    int n = directions.columns();
                    int pairs = pairs(n);
                    return StochasticPoints.fit(
                            sampling.integrand(),
                            directions,
                            pairs,
                            arrays -> KernelTable.MATCHED_SAMPLES.call(List.of(Memory.AUXILIARY), arrays, n, pairs));
                });
    }
}
