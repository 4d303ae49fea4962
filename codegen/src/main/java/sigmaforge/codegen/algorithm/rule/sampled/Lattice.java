package sigmaforge.codegen.algorithm.rule.sampled;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.Comparator;
import java.util.OptionalInt;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.random.RandomGenerator;
import org.hipparchus.random.Well19937c;
import org.hipparchus.util.ArithmeticUtils;
import sigmaforge.codegen.algorithm.rule.Point;
import sigmaforge.codegen.algorithm.rule.PointSet;
import sigmaforge.codegen.algorithm.rule.Profile;
import sigmaforge.codegen.algorithm.rule.Rule;
import sigmaforge.codegen.algorithm.rule.UnsuitableException;

/**
 * A shifted Korobov lattice through the inverse normal distribution function (Rahimnejad et al. 2021). Those points have
 * neither mean 0 nor covariance I, and a filter on them breaks down even on a linear model, so they are given both.
 *
 * @param count by default the least prime above twice the dimension
 * @param generator by default the one that spreads the points most evenly
 * @param published whether the points are left as they are
 */
public record Lattice(OptionalInt count, OptionalInt generator, int seed, boolean published) implements Rule {
    /** How many generators are tried, from 1 up. */
    private static final int CANDIDATES = 128;

    @Override
    public Profile profile() {
        return Profile.of(count.isPresent() ? String.valueOf(count.getAsInt()) : "a prime > 2n", this::size)
                .degree(published ? 0 : 2)
                .positive();
    }

    private int size(int dimension) {
        return count.orElse(
                BigInteger.valueOf(2L * dimension).nextProbablePrime().intValue());
    }

    @Override
    public PointSet points(int dimension) {
        int size = size(dimension);
        if (size <= dimension && !published) {
            throw new UnsuitableException(
                    "in " + dimension + " dimensions, 'points' must be " + (dimension + 1) + " or more",
                    "leave it out, to get a prime above " + 2 * dimension);
        }
        int a = generator.orElseGet(() -> bestGenerator(size, dimension));
        if (ArithmeticUtils.gcd(a, size) != 1) {
            throw new UnsuitableException(
                    "'generator' must have no factor in common with the number of points, " + size,
                    "leave it out, to have one chosen");
        }
        RandomGenerator random = new Well19937c(seed);
        RealMatrix raw = raw(
                size,
                a,
                DoubleStream.generate(random::nextDouble).limit(dimension).toArray());
        RealMatrix rows = published ? raw : whitened(raw);
        return new PointSet(
                dimension,
                IntStream.range(0, size)
                        .mapToObj(j -> Point.along(rows.getRowVector(j), 1, 1.0 / size))
                        .toList());
    }

    /** A row for each point. */
    static RealMatrix raw(int size, int generator, double[] shift) {
        NormalDistribution normal = new NormalDistribution();
        long[] steps = powers(generator, size, shift.length);
        RealMatrix rows = MatrixUtils.createRealMatrix(size, shift.length);
        for (int j = 0; j < size; j++) {
            for (int i = 0; i < shift.length; i++) {
                double uniform = ((double) (j * steps[i] % size) / size + shift[i]) % 1;
                rows.setEntry(j, i, normal.inverseCumulativeProbability(Math.max(uniform, Math.ulp(1.0))));
            }
        }
        return rows;
    }

    private static RealMatrix whitened(RealMatrix raw) {
        int size = raw.getRowDimension();
        RealVector ones = new ArrayRealVector(size, 1);
        RealMatrix centred =
                raw.subtract(ones.outerProduct(raw.preMultiply(ones).mapDivide(size)));
        return MomentMatching.of(centred, 1.0 / size)
                .orElseThrow(() -> new UnsuitableException(
                        "these " + size + " points do not span " + raw.getColumnDimension() + " dimensions",
                        "use more points, another generator or another seed"));
    }

    /** Axes whose steps are equal or opposite move in lockstep, so as few as possible are. Evenness decides the rest. */
    private static int bestGenerator(int size, int dimension) {
        record Rating(int generator, long distinct, double error) {}
        return IntStream.rangeClosed(1, Math.min(size / 2, CANDIDATES))
                .filter(a -> ArithmeticUtils.gcd(a, size) == 1)
                .mapToObj(a -> {
                    long[] steps = powers(a, size, dimension);
                    long distinct = Arrays.stream(steps)
                            .map(step -> Math.min(step, size - step))
                            .distinct()
                            .count();
                    return new Rating(a, distinct, worstCaseError(steps, size));
                })
                .min(Comparator.comparingLong((Rating candidate) -> -candidate.distinct())
                        .thenComparingDouble(Rating::error))
                .orElseThrow()
                .generator();
    }

    /** Up to constants, the lattice's squared worst-case error over smooth periodic functions. */
    private static double worstCaseError(long[] steps, int size) {
        double sum = 0;
        for (int j = 1; j < size; j++) {
            double product = 1;
            for (long step : steps) {
                double u = (double) (j * step % size) / size;
                product *= 1 + u * (u - 1) + 1.0 / 6;
            }
            sum += product;
        }
        return sum;
    }

    private static long[] powers(int generator, int modulus, int count) {
        long[] powers = new long[count];
        for (int i = 0; i < count; i++) {
            powers[i] = i == 0 ? 1 : powers[i - 1] * generator % modulus;
        }
        return powers;
    }
}
