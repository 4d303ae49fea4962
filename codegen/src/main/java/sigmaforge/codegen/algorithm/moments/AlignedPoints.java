package sigmaforge.codegen.algorithm.moments;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.algorithm.function.RandomFunction;
import sigmaforge.codegen.algorithm.rule.Point;
import sigmaforge.codegen.algorithm.rule.PointSet;
import sigmaforge.codegen.algorithm.rule.Profile;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.graph.Op;

/**
 * The centre and four points on each axis, whose radii and weights follow at run time from how well each column of P is
 * aligned with the mean (Radhakrishnan et al.). So the result depends on the origin and the units of the states.
 *
 * @param m the inner pair's share of an axis's weight
 * @param floor the least alignment; without one, a column at right angles to the mean sends its points to infinity
 */
public record AlignedPoints(double m, double b, double floor) implements Transform {
    /** A pair of points on each axis. */
    private record Shell(List<Expr> radii, List<Expr> weights) {}

    @Override
    public Profile profile() {
        return Profile.of("4n + 1", n -> 4 * n + 1)
                .positive()
                .noting("The radii and weights follow the estimate at run time. These are the ones for a mean of 0.");
    }

    @Override
    public Optional<PointSet> points(int dimension) {
        Graph graph = new Graph(Tape.MAX_NODES);
        List<Expr> alignments = Collections.nCopies(dimension, graph.one());
        List<Point> points = new ArrayList<>();
        for (double share : List.of(m, 1 - m)) {
            Shell shell = shell(share, alignments, List.of(0));
            points.addAll(PointSet.onAxes(
                    dimension,
                    shell.radii().get(0).value(),
                    shell.weights().get(0).value()));
        }
        points.add(0, Point.centre(dimension, 1 - PointSet.sum(points, Point::weight)));
        return Optional.of(new PointSet(dimension, points));
    }

    @Override
    public Moments moments(RandomFunction function, Factor factor) {
        Sampling sampling = new Sampling(function, factor, true);
        List<Integer> axes = sampling.fewestAxes();
        DoubleFunction<Shell> shell =
                share -> shell(share, function.tape().name("alignment", alignments(function, factor)), axes);
        // The smaller share has the outer points.
        return sampling.moments(
                axes,
                () -> Narrowing.Extent.onAxes(shell.apply(1 - m).radii()),
                directions -> fit(sampling.integrand(), directions, shell.apply(m), shell.apply(1 - m)));
    }

    /** αᵢ = |x · Pᵢ| / (|x| |Pᵢ|). It is 1 if x is 0, and on the axes of rotations and noise, whose mean always is. */
    private List<Expr> alignments(RandomFunction function, Factor factor) {
        Graph graph = function.tape().graph();
        List<Expr> x = function.origin();
        Matrix covariance = factor.covariance();
        Expr length = graph.dot(x, x).sqrt();
        Expr min = graph.constant(floor);
        List<Expr> alignments = new ArrayList<>();
        for (int i = 0; i < function.variables().size(); i++) {
            if (i >= x.size() || x.get(i).isZero()) {
                alignments.add(graph.one());
                continue;
            }
            List<Expr> column = covariance.column(i);
            Expr cosine = graph.dot(x, column)
                    .abs()
                    .over(length.times(graph.dot(column, column).sqrt()));
            // A column of zeros gives NaN, which is not above the floor either.
            alignments.add(length.greaterThan(0).select(min.lessThan(cosine).select(cosine, min), graph.one()));
        }
        return alignments;
    }

    /** The radius is √(Ψ / c α), and the weight c α / 4Ψ, for the share c. */
    private Shell shell(double share, List<Expr> alignments, List<Integer> axes) {
        Graph graph = alignments.get(0).graph();
        Expr largest =
                alignments.stream().reduce((p, q) -> graph.apply(Op.MAX, p, q)).orElseThrow();
        Expr psi = graph.sum(alignments).times(0.5).plus(largest.times(m / 4)).plus(b);
        List<Expr> ratios = axes.stream()
                .map(axis -> alignments.get(axis).times(psi.reciprocal()).times(share))
                .toList();
        return new Shell(
                ratios.stream().map(ratio -> ratio.reciprocal().sqrt()).toList(),
                ratios.stream().map(ratio -> ratio.times(0.25)).toList());
    }

    /** Each pair carries half of an axis's variance, so the Jacobian is the mean of the two pairs' secants. */
    private static Regression fit(Integrand integrand, Matrix directions, Shell inner, Shell outer) {
        Tape tape = directions.tape();
        Graph graph = tape.graph();
        AxisPairs near = AxisPairs.of(integrand, directions, inner.radii());
        AxisPairs far = AxisPairs.of(integrand, directions, outer.radii());
        List<Expr> weights = Stream.concat(inner.weights().stream(), outer.weights().stream())
                .toList();
        Matrix mean = near.sums().beside(far.sums()).times(Matrix.vector(tape, weights));
        Matrix meanOffset = mean.block(0, 0, near.differences().rows(), 1).named("meanOffset");

        Matrix nearHalf = halfSecants(near, inner);
        Matrix farHalf = halfSecants(far, outer);
        Matrix twice = Matrix.of(tape, 1, weights.size(), (i, j) -> graph.constant(2));
        Scatter even = new Scatter.Columns(
                near.outputSums().beside(far.outputSums()).minus(meanOffset.times(twice)),
                weights.stream().map(weight -> weight.times(0.5)).toList());
        Scatter centre = new Scatter.Columns(
                meanOffset, List.of(graph.one().minus(graph.sum(weights).times(2))));
        return new Regression(
                mean.column(0),
                nearHalf.plus(farHalf).named("whitenedJacobian"),
                even.plus(centre).plus(Scatter.ofFactor(nearHalf.minus(farHalf))));
    }

    private static Matrix halfSecants(AxisPairs pairs, Shell shell) {
        return pairs.differences()
                .timesDiagonal(IntStream.range(0, shell.radii().size())
                        .mapToObj(
                                i -> shell.radii().get(i).times(shell.weights().get(i)))
                        .toList());
    }
}
