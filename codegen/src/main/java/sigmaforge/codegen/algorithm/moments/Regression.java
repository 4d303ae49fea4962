package sigmaforge.codegen.algorithm.moments;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import sigmaforge.codegen.algebra.Ldl;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.algorithm.rule.Point;
import sigmaforge.codegen.algorithm.rule.PointSet;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;

/**
 * The weighted least-squares fit of an integrand's values y to the points ξ: y = mean + jacobian ξ + residual.
 *
 * @param mean of every component
 * @param jacobian of the nonlinear outputs, as is the residual
 */
record Regression(List<Expr> mean, Matrix jacobian, Scatter residual) {
    /** Below this share of a point's weight, a pivot of a constant matrix is rounding error. */
    private static final double NEGLIGIBLE = 1e-12;

    private static final String EVALUATE = "Evaluate what is nonlinear at the points, as deviations from the centre.";
    private static final String FIT = "Take the mean of the points, and their Jacobian along the factor's columns.";

    /**
     * Fits over a set of points.
     *
     * @param directions a column for each axis of the set: how it moves the integrand's coordinates
     */
    static Regression of(Integrand integrand, Matrix directions, PointSet set) {
        return set.halves()
                .map(halves -> overPairs(integrand, directions, set, halves))
                .orElseGet(() -> overPoints(integrand, directions, set));
    }

    private static Regression overPoints(Integrand integrand, Matrix directions, PointSet set) {
        Tape tape = directions.tape();
        List<Point> points = set.points();
        Matrix places = places(tape, points, set);
        Matrix values = integrand.at(places.times(directions.transposed())).stage("points", EVALUATE);

        Matrix mean = values.times(Matrix.vector(tape, weights(tape, points, Point::weight)));
        int outputs = integrand.nonlinearOutputs().size();
        Matrix centred = top(values, outputs).minus(repeated(top(mean, outputs), points.size()));
        List<Expr> weights = weights(tape, points, Point::covarianceWeight);
        Matrix jacobian =
                centred.times(places.transposed().timesDiagonal(weights).transposed());
        jacobian.beside(top(mean, outputs)).stage("regress", FIT);
        return new Regression(
                mean.column(0),
                jacobian,
                new Scatter.Columns(centred.minus(jacobian.times(places.transposed())), weights));
    }

    /** For ± pairs, the sums hold the mean and the differences hold the Jacobian, at half the work. */
    private static Regression overPairs(Integrand integrand, Matrix directions, PointSet set, List<Point> halves) {
        Tape tape = directions.tape();
        Matrix places = places(tape, halves, set);
        Matrix values = integrand.atPairs(places.times(directions.transposed())).stage("points", EVALUATE);
        int outputs = integrand.nonlinearOutputs().size();
        Matrix sums = top(values, values.rows() / 2);
        Matrix differences = values.block(sums.rows(), 0, outputs, halves.size());

        Matrix mean = sums.times(Matrix.vector(tape, weights(tape, halves, Point::weight)));
        Matrix weightedPlaces = places.transposed()
                .timesDiagonal(weights(tape, halves, Point::covarianceWeight))
                .transposed();
        Matrix jacobian = differences.times(weightedPlaces).named("whitenedJacobian");
        jacobian.beside(top(mean, outputs).named("meanOffset")).stage("regress", FIT);

        List<Expr> pairWeights = weights(tape, halves, point -> point.covarianceWeight() / 2);
        Scatter even = evenResidual(top(sums, outputs), top(mean, outputs), pairWeights, set);
        Scatter odd = halves.stream().allMatch(point -> point.support() == 1 && point.covarianceWeight() > 0)
                        && set.isExactToDegreeTwo()
                ? axialOddResidual(differences, weightedPlaces, pairWeights)
                : new Scatter.Columns(
                        differences.minus(
                                jacobian.times(tape.graph().constant(2)).times(places.transposed())),
                        pairWeights);
        return new Regression(mean.column(0), jacobian, even.plus(odd));
    }

    private static Scatter evenResidual(Matrix sums, Matrix mean, List<Expr> pairWeights, PointSet set) {
        Graph graph = sums.tape().graph();
        // Σ w (y - m)² = Σ w y² + (Σ w - 2) m², if the weights differ only at the centre, where y = 0. For the
        // unscented rule the last factor is beta - alpha², which is positive even when the centre's weight is not.
        double excess = PointSet.sum(set.points(), Point::covarianceWeight) - 2;
        if (excess >= 0 && set.offCentre().stream().allMatch(point -> point.weight() == point.covarianceWeight())) {
            return new Scatter.Columns(sums, pairWeights)
                    .plus(new Scatter.Columns(mean, List.of(graph.constant(excess))));
        }
        // A pair along which the integrand is linear has a sum of zero, as the centre has, and so shares its column.
        List<Integer> curved = new ArrayList<>();
        Expr centreWeight = graph.constant(set.centreCovarianceWeight());
        for (int pair = 0; pair < sums.columns(); pair++) {
            if (sums.expressions().isEmpty() || !sums.column(pair).stream().allMatch(Expr::isZero)) {
                curved.add(pair);
            } else {
                centreWeight = centreWeight.plus(pairWeights.get(pair).times(4));
            }
        }
        Matrix retained = curved.size() == sums.columns()
                ? sums
                : Matrix.of(sums.tape(), sums.rows(), curved.size(), (i, j) -> sums.get(i, curved.get(j)));
        Matrix centred = retained.minus(repeated(mean.times(graph.constant(2)), curved.size()));
        return new Scatter.Columns(
                        centred, curved.stream().map(pairWeights::get).toList())
                .plus(new Scatter.Columns(mean, List.of(centreWeight)));
    }

    /**
     * The residual of the differences has one degree of freedom less on each axis than there are pairs, and so
     * none for the cubature and unscented rules. Its columns are fixed combinations of the differences.
     */
    private static Scatter axialOddResidual(Matrix differences, Matrix weightedPlaces, List<Expr> pairWeights) {
        Tape tape = differences.tape();
        Ldl unexplained = Matrix.diagonal(tape, pairWeights)
                .minus(weightedPlaces.timesSymmetric(weightedPlaces.transposed()))
                .decomposed();
        List<Integer> retained = IntStream.range(0, pairWeights.size())
                .filter(i -> unexplained.pivots().get(i).value()
                        > NEGLIGIBLE * pairWeights.get(i).value())
                .boxed()
                .toList();
        Matrix combinations = Matrix.of(
                tape,
                pairWeights.size(),
                retained.size(),
                (i, j) -> unexplained.lower().get(i, retained.get(j)));
        return new Scatter.Columns(
                differences.times(combinations),
                retained.stream().map(unexplained.pivots()::get).toList());
    }

    /** For points whose covariance M is not I, adds J (I - M) Jᵀ for the Jacobian J, which keeps the total as the rule has it. */
    Regression correctedFor(PointSet set) {
        Ldl moments = Matrix.constant(jacobian.tape(), set.secondMoments(), set.dimension())
                .decomposed();
        Scatter seen = new Scatter.Columns(
                jacobian.times(moments.lower()),
                moments.pivots().stream().map(Expr::negated).toList());
        return new Regression(
                mean, jacobian, residual.plus(Scatter.ofFactor(jacobian)).plus(seen));
    }

    private static Matrix places(Tape tape, List<Point> points, PointSet set) {
        return Matrix.constant(tape, points.stream().map(Point::at).toList(), set.dimension());
    }

    private static List<Expr> weights(Tape tape, List<Point> points, ToDoubleFunction<Point> weight) {
        return points.stream()
                .map(point -> tape.graph().constant(weight.applyAsDouble(point)))
                .toList();
    }

    private static Matrix top(Matrix matrix, int rows) {
        return matrix.block(0, 0, rows, matrix.columns());
    }

    private static Matrix repeated(Matrix column, int times) {
        return column.times(Matrix.of(
                column.tape(), 1, times, (i, j) -> column.tape().graph().one()));
    }
}
