package sigmaforge.codegen.algebra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.constraints.IntRange;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import sigmaforge.codegen.passes.optimise.Optimiser;
import sigmaforge.codegen.program.Buffer;
import sigmaforge.codegen.program.PlainMachine;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Op;

/** Both lowerings, after the optimiser, against Hipparchus. Sizes and sparsity fall on both sides of each choice. */
@PropertyDefaults(tries = 40)
class MatrixTest {
    /** One routine, whose operands are read from arrays of random numbers. */
    private static final class Trial {
        private static final Buffer RESULT = new Buffer.Named("result");

        private final Tape tape;
        private final Random random;
        private final Map<Buffer, double[]> operands = new HashMap<>();

        Trial(Tape.Goal goal, long seed) {
            tape = new Tape(goal);
            random = new Random(seed);
        }

        RealMatrix numbers(int rows, int columns, double density) {
            return MatrixUtils.createRealMatrix(rows, columns)
                    .map(zero -> random.nextDouble() < density ? random.nextGaussian() : 0);
        }

        RealMatrix numbers(int rows, int columns) {
            return numbers(rows, columns, random.nextBoolean() ? 1 : 0.15);
        }

        /** At random: in an array, as constants, or as expressions with the zeros known. */
        Matrix symbols(RealMatrix values) {
            Buffer array = new Buffer.Named("operand" + operands.size());
            operands.put(
                    array,
                    Stream.of(values.getData()).flatMapToDouble(Arrays::stream).toArray());
            Matrix stored = Matrix.in(tape, array, values.getRowDimension(), values.getColumnDimension());
            int kind = random.nextInt(4);
            return kind == 0
                    ? stored
                    : Matrix.of(
                            tape,
                            stored.rows(),
                            stored.columns(),
                            (i, j) -> kind == 1 || values.getEntry(i, j) == 0
                                    ? tape.graph().constant(values.getEntry(i, j))
                                    : stored.get(i, j));
        }

        void check(Matrix actual, RealMatrix expected) {
            double[] result = new double[actual.rows() * actual.columns()];
            IntStream.range(0, actual.rows()).forEach(i -> tape.store(RESULT, i * actual.columns(), actual.row(i)));
            PlainMachine machine = new PlainMachine(Optimiser.optimise(tape.routine())).with(RESULT, result);
            operands.forEach(machine::with);
            machine.run();
            assertThat(result)
                    .containsExactly(
                            Stream.of(expected.getData())
                                    .flatMapToDouble(Arrays::stream)
                                    .toArray(),
                            within(1e-9 * (1 + expected.getFrobeniusNorm())));
        }
    }

    @Property(seed = "1")
    void productsSumsAndBlocks(@ForAll Tape.Goal goal, @ForAll long seed, @ForAll @IntRange(min = 1, max = 22) int n) {
        Trial trial = new Trial(goal, seed);
        RealMatrix a = trial.numbers(n + 1, n);
        RealMatrix b = trial.numbers(n + 2, n);
        RealMatrix c = trial.numbers(n + 1, n + 2);
        Matrix product = trial.symbols(a).times(trial.symbols(b).transposed());
        Matrix stacked = product.minus(trial.symbols(c)).above(product.plus(trial.symbols(c)));

        RealMatrix expected = MatrixUtils.createRealMatrix(2 * n + 2, n + 2);
        expected.setSubMatrix(a.multiplyTransposed(b).subtract(c).getData(), 0, 0);
        expected.setSubMatrix(a.multiplyTransposed(b).add(c).getData(), n + 1, 0);
        trial.check(stacked.block(1, 1, 2 * n, n), expected.getSubMatrix(1, 2 * n, 1, n));
    }

    @Property(seed = "2")
    void bothRoutesGiveTheCholeskyFactor(
            @ForAll Tape.Goal goal, @ForAll long seed, @ForAll @IntRange(min = 1, max = 20) int n) {
        Trial trial = new Trial(goal, seed);
        RealMatrix a = trial.numbers(n, n + 3);
        RealMatrix covariance = a.multiplyTransposed(a).scalarMultiply(2).add(MatrixUtils.createRealIdentityMatrix(n));
        Scatter scatter = new Scatter.Columns(
                        trial.symbols(a),
                        Collections.nCopies(n + 3, trial.tape.graph().constant(2)))
                .plus(Scatter.ofFactor(Matrix.identity(trial.tape, n)));
        Ldl decomposed = trial.random.nextBoolean()
                ? scatter.covariance().decomposed()
                : scatter.columns().triangularised();
        trial.check(decomposed.factor(), new CholeskyDecomposition(covariance).getL());
    }

    @Property(seed = "3")
    void aSingularMatrixHasAFactorToo(
            @ForAll Tape.Goal goal, @ForAll long seed, @ForAll @IntRange(min = 2, max = 14) int n) {
        Trial trial = new Trial(goal, seed);
        RealMatrix a = trial.numbers(n, n / 2);
        Scatter.Columns scatter = Scatter.ofFactor(trial.symbols(a));
        Ldl decomposed = trial.random.nextBoolean() ? scatter.covariance().decomposed() : scatter.triangularised();
        Matrix factor = trial.random.nextBoolean()
                ? decomposed.factor()
                : scatter.covariance().leadingFactor(n);
        trial.check(Scatter.ofFactor(factor).covariance(), a.multiplyTransposed(a));
    }

    @Property(seed = "7")
    void theLeadingColumnsOfAFactorMultiplyOnEitherSide(
            @ForAll Tape.Goal goal, @ForAll long seed, @ForAll @IntRange(min = 1, max = 40) int n) {
        Trial trial = new Trial(goal, seed);
        RealMatrix a = trial.numbers(n, n);
        RealMatrix covariance = a.multiplyTransposed(a).add(MatrixUtils.createRealIdentityMatrix(n));
        int k = trial.random.nextBoolean() ? n : 1 + trial.random.nextInt(n);
        RealMatrix b = trial.numbers(k, 7, 1);
        Matrix factor = trial.symbols(covariance).leadingFactor(k);

        RealMatrix expected = new CholeskyDecomposition(covariance).getL().getSubMatrix(0, n - 1, 0, k - 1);
        trial.check(
                factor.transposed()
                        .timesSymmetric(factor)
                        .times(factor.transposed().times(factor.times(trial.symbols(b)))),
                expected.transposeMultiply(expected).power(2).multiply(b));
    }

    @Property(seed = "4")
    void substitutionInvertsATriangle(
            @ForAll Tape.Goal goal, @ForAll long seed, @ForAll @IntRange(min = 1, max = 16) int n) {
        Trial trial = new Trial(goal, seed);
        RealMatrix b = trial.numbers(5, n);
        RealMatrix lower = MatrixUtils.createRealIdentityMatrix(n);
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < i; j++) {
                lower.setEntry(i, j, trial.random.nextGaussian() / 2);
            }
        }
        trial.check(
                trial.symbols(b).overTransposed(trial.symbols(lower)),
                b.multiplyTransposed(MatrixUtils.inverse(lower)));
    }

    @Property(seed = "6")
    void conditioningIsTheKalmanUpdate(
            @ForAll Tape.Goal goal, @ForAll long seed, @ForAll @IntRange(min = 1, max = 16) int n) {
        Trial trial = new Trial(goal, seed);
        RealMatrix a = trial.numbers(n + 2, n + 2, 1);
        RealMatrix factor =
                new CholeskyDecomposition(a.multiplyTransposed(a)).getL().getSubMatrix(0, n + 1, 0, n);
        RealMatrix slope = trial.numbers(2, n + 1);
        slope.setEntry(1, 0, 1);
        double[] noise = {0.5, 0};
        Conditioned given = trial.symbols(factor)
                .conditioned(
                        trial.symbols(slope),
                        Arrays.stream(noise)
                                .mapToObj(trial.tape.graph()::constant)
                                .toList());

        RealMatrix cross = factor.multiplyTransposed(slope);
        RealMatrix innovation = slope.multiplyTransposed(slope).add(MatrixUtils.createRealDiagonalMatrix(noise));
        trial.check(
                new Scatter.Columns(given.rest(), given.weights()).covariance(),
                factor.multiplyTransposed(factor)
                        .subtract(
                                cross.multiply(MatrixUtils.inverse(innovation)).multiplyTransposed(cross)));
    }

    @Property(seed = "5")
    void aFunctionIsAppliedToEachRow(
            @ForAll Tape.Goal goal, @ForAll long seed, @ForAll @IntRange(min = 1, max = 300) int rows) {
        Trial trial = new Trial(goal, seed);
        RealMatrix points = trial.numbers(2, rows, 1);
        RealMatrix gain = trial.numbers(1, 1, 1);
        Expr x = trial.tape.graph().symbol("x");
        Expr y = trial.tape.graph().symbol("y");
        Expr invariant = trial.symbols(gain).get(0, 0).apply(Op.EXP);
        Matrix mapped = trial.symbols(points)
                .transposed()
                .mapRows(List.of(x, y), List.of(x.apply(Op.SIN).times(invariant).plus(y), invariant));

        double factor = Math.exp(gain.getEntry(0, 0));
        double[][] expected = IntStream.range(0, rows)
                .mapToObj(i -> new double[] {Math.sin(points.getEntry(0, i)) * factor + points.getEntry(1, i), factor})
                .toArray(double[][]::new);
        trial.check(mapped, MatrixUtils.createRealMatrix(expected));
    }

    @Test
    void sizeAndSparsityChooseTheLowering() {
        Tape tape = new Tape(Tape.Goal.SPEED);
        Matrix small = loads(tape, 5);
        Matrix large = loads(tape, 24);
        assertThat(small.times(small)).isInstanceOf(Symbolic.class);
        assertThat(large.times(large)).isInstanceOf(Stored.class);
        assertThat(Matrix.diagonal(tape, large.row(0)).times(large)).isInstanceOf(Symbolic.class);
    }

    @Test
    void semidefiniteMeansNoNegativeEigenvalue() {
        Tape tape = new Tape(Tape.Goal.SPEED);
        Function<List<List<Double>>, Boolean> holds =
                rows -> Matrix.constant(tape, rows, 2).isPositiveSemidefinite().is(1);
        assertThat(holds.apply(List.of(List.of(1.0, 1.0), List.of(1.0, 1.0)))).isTrue();
        assertThat(holds.apply(List.of(List.of(0.0, 0.0), List.of(0.0, 2.0)))).isTrue();
        assertThat(holds.apply(List.of(List.of(0.0, 1.0), List.of(1.0, 0.0)))).isFalse();
        assertThat(holds.apply(List.of(List.of(1.0, 1.001), List.of(1.001, 1.0))))
                .isFalse();
    }

    private static Matrix loads(Tape tape, int n) {
        return Matrix.of(tape, n, n, Matrix.in(tape, new Buffer.Named("a"), n, n)::get);
    }
}
