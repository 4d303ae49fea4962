package sigmaforge.codegen.program;

import static sigmaforge.codegen.program.Kernel.Rule.BILINEAR;
import static sigmaforge.codegen.program.Kernel.Rule.LINEAR;
import static sigmaforge.codegen.program.Kernel.Rule.NONE;
import static sigmaforge.codegen.program.Kernel.Rule.RANDOM;

import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.function.LongBinaryOperator;
import java.util.function.LongUnaryOperator;
import java.util.function.ToLongFunction;
import sigmaforge.codegen.program.Kernel.OwnKernel;
import sigmaforge.runtime.filter.InformationKernels;
import sigmaforge.runtime.filter.Kernels;
import sigmaforge.runtime.filter.ParticleKernels;
import sigmaforge.runtime.filter.SmootherKernels;
import sigmaforge.runtime.random.Draws;
import sigmaforge.runtime.random.MatchedSamples;
import sigmaforge.runtime.random.Resampling;
import sigmaforge.runtime.random.SphericalRadial;
import sigmaforge.runtime.random.Variates;

/** The runtime's kernels: for each its method, its number of operands, its cost and its derivative. */
public final class KernelTable {

    /** About the number of matrix products in {@link Kernels#discretise}. */
    private static final int PRODUCTS = 30;

    public static final Kernel COPY = Kernel.of(Kernels.class, "copy", 1, sizes -> 0, LINEAR);
    public static final Kernel PACK = Kernel.of(Kernels.class, "pack", 1, sizes -> 0, LINEAR);
    public static final Kernel UNPACK_LOWER = Kernel.of(Kernels.class, "unpackLower", 1, sizes -> 0, LINEAR);
    public static final Kernel UNPACK_SYMMETRIC = Kernel.of(Kernels.class, "unpackSymmetric", 1, sizes -> 0, LINEAR);
    public static final Kernel ADD = Kernel.of(Kernels.class, "add", 2, cost(size -> size), LINEAR);
    public static final Kernel SUBTRACT = Kernel.of(Kernels.class, "subtract", 2, cost(size -> size), LINEAR);
    public static final Kernel SCALE_COLUMNS =
            Kernel.of(Kernels.class, "scaleColumns", 2, cost((rows, columns) -> rows * columns), BILINEAR);
    public static final Kernel MULTIPLY =
            Kernel.of(Kernels.class, "multiply", 2, s -> product(s[0], row -> s[1], s[2], s[3], s[4]), BILINEAR);
    public static final Kernel MULTIPLY_LOWER = Kernel.of(
            Kernels.class, "multiplyLower", 2, s -> product(s[0], row -> row + 1, s[1], s[2], s[3]), BILINEAR);
    public static final Kernel SUBSTITUTE =
            Kernel.of(Kernels.class, "substitute", 2, cost((rows, n) -> rows * n * n), new OwnKernel(1, 1));
    public static final Kernel DECOMPOSE =
            Kernel.of(Kernels.class, "decompose", 1, cost(n -> n * n * n / 3), new OwnKernel(2, 2));
    public static final Kernel ORTHOGONALISE =
            Kernel.of(Kernels.class, "orthogonalise", 2, cost((n, width) -> 2 * n * n * width), new OwnKernel(2, 2));
    public static final Kernel CONDITION = Kernel.of(
            Kernels.class,
            "condition",
            2,
            cost((m, rows, width) -> 2 * m * width * (2 * rows - m - width + 4)),
            new OwnKernel(0, 4));
    public static final Kernel DISCRETISE =
            Kernel.of(Kernels.class, "discretise", 3, cost(n -> 2 * PRODUCTS * n * n * n), new OwnKernel(0, 3));

    public static final Kernel ELIMINATE =
            Kernel.of(InformationKernels.class, "eliminate", 1, ORTHOGONALISE.cost(), new OwnKernel(1, 1));
    public static final Kernel ORTHOGONALISE_TO_RANK =
            Kernel.of(InformationKernels.class, "orthogonaliseToRank", 1, ORTHOGONALISE.cost(), new OwnKernel(2, 2));
    public static final Kernel REGRESS =
            Kernel.of(SmootherKernels.class, "regress", 3, cost((n, width) -> 8 * n * n * width), new OwnKernel(0, 2));

    public static final Kernel NORMALISE =
            Kernel.of(ParticleKernels.class, "normalise", 1, cost(count -> 6 * count), new OwnKernel(1, 1));
    public static final Kernel MEANS = Kernel.of(
            ParticleKernels.class, "means", 1, cost((width, count) -> 2 * width * count), new OwnKernel(1, 1));
    public static final Kernel MOMENTS = Kernel.of(
            ParticleKernels.class,
            "moments",
            1,
            cost((width, count) -> width * (width + 5) * count),
            new OwnKernel(1, 2));
    public static final Kernel GATHER = Kernel.of(ParticleKernels.class, "gather", 2, sizes -> 0, NONE);
    public static final Kernel INVERSE_ROOT =
            Kernel.of(ParticleKernels.class, "inverseRoot", 1, cost(n -> 30 * n * n * n), NONE);

    public static final Kernel UNIFORM = draws(Draws.class, "uniform", 1);
    public static final Kernel NORMAL = draws(Draws.class, "normal", 1);
    public static final Kernel CHI_SQUARED = draws(Variates.class, "chiSquared", 2);
    public static final Kernel POISSON = draws(Variates.class, "poisson", 2);
    public static final Kernel SYSTEMATIC = draws(Resampling.class, "systematic", 3);
    public static final Kernel STRATIFIED = draws(Resampling.class, "stratified", 3);
    public static final Kernel MULTINOMIAL = draws(Resampling.class, "multinomial", 3);
    public static final Kernel MATCHED_SAMPLES =
            Kernel.of(MatchedSamples.class, "draw", 1, cost((n, pairs) -> 4 * pairs * n * n), RANDOM);
    public static final Kernel SPHERICAL_RADIAL =
            Kernel.of(SphericalRadial.class, "draw", 2, cost((n, draws) -> 4 * draws * n * n * n), RANDOM);

    private interface OfThreeSizes {
        long apply(long first, long second, long third);
    }

    private KernelTable() {}

    /** The call that copies so many numbers. */
    public static Statement.Call copy(Region from, Region to, int size) {
        return COPY.call(List.of(from.array()), List.of(to.array()), from.start(), 0, 1, to.start(), 0, 1, size);
    }

    private static Kernel draws(Class<?> owner, String name, int operands) {
        return Kernel.of(owner, name, operands, cost((generator, batch, count) -> 4 * count), RANDOM);
    }

    /** The operations in A Bᵀ, less those on the zeros of a triangular factor. */
    private static long product(int rows, IntUnaryOperator columnsInRow, int depth, int sideOfA, int sideOfB) {
        long terms = 0;
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columnsInRow.applyAsInt(i); j++) {
                int end = Math.min(depth, Math.min(sideOfA < 0 ? i + 1 : depth, sideOfB < 0 ? j + 1 : depth));
                terms += Math.max(0, end - Math.max(sideOfA > 0 ? i : 0, sideOfB > 0 ? j : 0));
            }
        }
        return 2 * terms;
    }

    private static ToLongFunction<int[]> cost(LongUnaryOperator operations) {
        return sizes -> operations.applyAsLong(sizes[0]);
    }

    private static ToLongFunction<int[]> cost(LongBinaryOperator operations) {
        return sizes -> operations.applyAsLong(sizes[0], sizes[1]);
    }

    private static ToLongFunction<int[]> cost(OfThreeSizes operations) {
        return sizes -> operations.apply(sizes[0], sizes[1], sizes[2]);
    }
}
