package sigmaforge.codegen.algorithm.moments;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.Stream;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.algorithm.function.RandomFunction;
import sigmaforge.codegen.algorithm.rule.Point;
import sigmaforge.codegen.algorithm.rule.PointSet;
import sigmaforge.codegen.algorithm.rule.Profile;
import sigmaforge.codegen.program.Buffer;
import sigmaforge.codegen.program.ConstantTable;
import sigmaforge.codegen.program.KernelTable;
import sigmaforge.codegen.program.Memory;
import sigmaforge.codegen.program.Statement;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.runtime.random.SphericalRadial;

/**
 * The stochastic integration rule, whose points are drawn anew at run time for each step and reading (Huang and Zhang).
 * Unlike in the paper, one set serves all the moments of a function, which otherwise often fail to be a covariance.
 *
 * @param dof of Student's t, or 0 for the normal distribution
 */
public record StochasticPoints(int draws, int seed, double dof) implements Transform {
    @Override
    public Profile profile() {
        return Profile.of("2n draws + 1", n -> 2.0 * n * draws + 1)
                .noting("The points are drawn anew for each step and reading. These are one such set.");
    }

    @Override
    public OptionalInt generatorSeed() {
        return OptionalInt.of(seed);
    }

    @Override
    public Transform underStudent(double freedom) {
        return new StochasticPoints(draws, seed, freedom);
    }

    @Override
    public Optional<PointSet> points(int dimension) {
        profile().require(dimension);
        double[] places = new double[draws * dimension * dimension];
        double[] roots = new double[draws * dimension];
        SphericalRadial.draw(new double[] {seed, 0}, new double[] {dof}, places, roots, dimension, draws);
        List<Point> points = new ArrayList<>();
        for (int i = 0; i < roots.length; i++) {
            Point point = new Point(
                    Arrays.stream(places, i * dimension, (i + 1) * dimension)
                            .boxed()
                            .toList(),
                    roots[i] * roots[i]);
            points.addAll(List.of(point, point.mirrored()));
        }
        points.add(0, Point.centre(dimension, 1 - PointSet.sum(points, Point::weight)));
        return Optional.of(new PointSet(dimension, points));
    }

    @Override
    public Moments moments(RandomFunction function, Factor factor) {
        profile().require(function.variables().size());
        Sampling sampling = new Sampling(function, factor, true);
        return sampling.moments(
                sampling.allAxes(),
                () -> Narrowing.Extent.ofDraws(
                        function.tape().graph(), sampling.allAxes().size()),
                directions -> {
                    int n = directions.columns();
                    List<Buffer> reads =
                            List.of(Memory.AUXILIARY, new Buffer.Constant(new ConstantTable(new double[] {dof})));
                    return fit(
                            sampling.integrand(),
                            directions,
                            draws * n,
                            arrays -> KernelTable.SPHERICAL_RADIAL.call(reads, arrays, n, draws));
                });
    }

    /** Each pair's sum, difference and place are scaled by the root of its weight, so that all sums are products. */
    static Regression fit(
            Integrand integrand, Matrix directions, int pairs, Function<List<Buffer>, Statement> drawing) {
        Tape tape = directions.tape();
        Graph graph = tape.graph();
        int n = directions.columns();
        Buffer placeArray = tape.work(pairs * n);
        Buffer rootArray = tape.work(pairs);
        tape.add(drawing.apply(List.of(placeArray, rootArray)));
        Matrix places = Matrix.in(tape, placeArray, pairs, n);
        Matrix roots = Matrix.in(tape, rootArray, pairs, 1);

        Matrix values = scaledRows(
                        integrand.atPairs(places.times(directions.transposed())).transposed(), roots)
                .transposed()
                .stage("points", "Draw the points, and evaluate what is nonlinear at them.");
        int outputs = integrand.nonlinearOutputs().size();
        Matrix sums = values.block(0, 0, values.rows() / 2, pairs);
        Matrix differences = values.block(sums.rows(), 0, outputs, pairs);
        Matrix axes = scaledRows(places, roots);
        Matrix mean = sums.times(roots);
        Matrix jacobian = differences.times(axes).named("whitenedJacobian");

        // Σ w (y - m)² = Σ w y² - m², since y = 0 at the centre. So the centre's weight, of either sign, is not needed.
        Matrix unexplained = differences.minus(jacobian.times(graph.constant(2)).times(axes.transposed()));
        Scatter squares = Scatter.ofFactor(sums.block(0, 0, outputs, pairs).beside(unexplained))
                .through(Matrix.identity(tape, outputs).times(graph.constant(Math.sqrt(0.5))));
        Scatter meanOffset = new Scatter.Columns(mean.block(0, 0, outputs, 1), List.of(graph.constant(-1)));
        return new Regression(mean.column(0), jacobian, squares.plus(meanOffset));
    }

    private static Matrix scaledRows(Matrix matrix, Matrix factors) {
        Graph graph = matrix.tape().graph();
        List<Expr> row = Stream.generate(() -> graph.symbol("entry"))
                .limit(matrix.columns() + 1L)
                .toList();
        return factors.beside(matrix)
                .mapRows(row, row.stream().skip(1).map(row.get(0)::times).toList());
    }
}
