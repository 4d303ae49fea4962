package sigmaforge.codegen.algorithm.moments;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.algorithm.function.RandomFunction;
import sigmaforge.codegen.algorithm.rule.Point;
import sigmaforge.codegen.algorithm.rule.PointSet;
import sigmaforge.codegen.algorithm.rule.Profile;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;

/**
 * Stirling's interpolation to second order along each column of the factor, with the step h = √3 (Liu, Wörgötter and
 * Markelić). The mean is that of the unscented rule, but the covariance is a sum of squares in any dimension.
 */
public record CentralDifferences() implements Transform {
    private static final double SQUARED_STEP = 3;
    private static final double STEP = Math.sqrt(SQUARED_STEP);
    private static final double WEIGHT = 1 / (2 * SQUARED_STEP);

    @Override
    public Profile profile() {
        return Profile.of("2n + 1", n -> 2 * n + 1)
                .degree(n -> n == 1 ? 5 : 3)
                .positive()
                .noting("The weights give the mean. The covariance comes from first and second differences instead.");
    }

    @Override
    public Optional<PointSet> points(int dimension) {
        List<Point> points = new ArrayList<>(List.of(Point.centre(dimension, 1 - dimension / SQUARED_STEP)));
        points.addAll(PointSet.onAxes(dimension, STEP, WEIGHT));
        return Optional.of(new PointSet(dimension, points));
    }

    @Override
    public Moments moments(RandomFunction function, Factor factor) {
        Graph graph = function.tape().graph();
        Sampling sampling = new Sampling(function, factor, true);
        List<Integer> axes = sampling.fewestAxes();
        return sampling.moments(
                axes,
                () -> Narrowing.Extent.onAxes(Collections.nCopies(axes.size(), graph.constant(STEP))),
                directions -> {
                    DoubleFunction<List<Expr>> onEachAxis =
                            value -> Collections.nCopies(directions.columns(), graph.constant(value));
                    AxisPairs pairs = AxisPairs.of(sampling.integrand(), directions, onEachAxis.apply(STEP));
                    return new Regression(
                            pairs.sums()
                                    .times(Matrix.vector(function.tape(), onEachAxis.apply(WEIGHT)))
                                    .column(0),
                            pairs.differences()
                                    .times(graph.constant(1 / (2 * STEP)))
                                    .named("whitenedJacobian"),
                            new Scatter.Columns(
                                    pairs.outputSums(), onEachAxis.apply((SQUARED_STEP - 1) * WEIGHT * WEIGHT)));
                });
    }
}
