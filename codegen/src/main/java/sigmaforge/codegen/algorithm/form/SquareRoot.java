package sigmaforge.codegen.algorithm.form;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import sigmaforge.codegen.algebra.Conditioned;
import sigmaforge.codegen.algebra.Ldl;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.algebra.Triangle;
import sigmaforge.codegen.algorithm.moments.Moments;
import sigmaforge.codegen.program.Region;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.runtime.Protection;

/**
 * The square-root form: P = S Sᵀ with S lower-triangular, changed only as a factor, so that P is never formed
 * and cannot turn indefinite.
 *
 * <p>The update differs from the one printed by Bhaumik and Swati (2014), which pairs the deviations of the prediction
 * with points that are drawn afresh, and counts the process noise twice.
 */
record SquareRoot(Matrix factor, Expr valid) implements Uncertainty {
    @Override
    public Matrix covariance() {
        return Scatter.ofFactor(factor).covariance();
    }

    @Override
    public Matrix leadingColumns(int count) {
        return factor.columns(0, count);
    }

    @Override
    public Uncertainty propagated(Moments function) {
        Scatter predicted = Scatter.ofFactor(function.onFactor(factor)).plus(function.residual());
        Matrix triangle = predicted.columns().triangularised().factor().named("factor");
        return new SquareRoot(
                triangle.stage("triangularise", "Triangularise the predicted deviations and the noise."),
                validity(predicted));
    }

    /**
     * The reading depends on only the first k columns of S, and the others stay as they are. Its channels are made
     * independent of each other, and then taken one at a time.
     */
    @Override
    public Correction corrected(Moments sensor, Matrix innovation) {
        int channels = innovation.rows();
        Matrix observed = leadingColumns(sensor.observedColumns());
        Ldl noise = sensor.residual().columns().triangularised();
        Conditioned given = observed.conditioned(noise.decorrelated(sensor.onFactor(observed)), noise.pivots());
        Matrix gain =
                given.gains().block(channels, 0, observed.rows(), channels).named("gain");
        gain.stage("gain", "Condition the factor on one channel after another.");

        Matrix mixing = noise.lower().times(given.gains().block(0, 0, channels, channels));
        Ldl innovationCovariance = new Ldl(mixing, given.variances());
        Matrix decorrelated = innovationCovariance.decorrelated(innovation);
        Matrix posterior = given.rest()
                .timesDiagonal(given.weights().stream().map(Expr::sqrt).toList())
                .beside(factor.columns(observed.columns(), factor.columns()));
        return new Correction(
                gain.times(decorrelated).column(0),
                new SquareRoot(posterior.named("factor"), validity(sensor.residual())),
                innovationCovariance,
                decorrelated);
    }

    @Override
    public Matrix outputCovariance(Moments function) {
        return Scatter.ofFactor(function.onFactor(leadingColumns(function.observedColumns())))
                .plus(function.residual())
                .covariance();
    }

    @Override
    public Uncertainty scaled(Expr scale) {
        return new SquareRoot(factor.times(scale.sqrt()), valid);
    }

    @Override
    public Uncertainty rotated(Matrix rotation, List<Integer> corners) {
        return new SquareRoot(Rotated.factor(factor, rotation, corners), valid);
    }

    @Override
    public Uncertainty asFactor() {
        return this;
    }

    @Override
    public void countProtections(Uncertainty earlier) {
        if (earlier instanceof SquareRoot before) {
            factor.tape()
                    .count(Protection.ZERO_PIVOT, anyLost(factor.diagonal(), before.factor.diagonal(), factor.tape()));
        }
    }

    /** The condition that a pivot is zero where the other number is positive. One that the model makes zero is no loss. */
    static Expr anyLost(List<Expr> pivots, List<Expr> others, Tape tape) {
        return IntStream.range(0, pivots.size())
                .filter(i -> !pivots.get(i).isConstant() && !pivots.get(i).equals(others.get(i)))
                .mapToObj(i -> pivots.get(i)
                        .atMost(tape.graph().zero())
                        .and(others.get(i).greaterThan(0)))
                .reduce(tape.graph().zero(), Expr::or);
    }

    /** A negative weight makes the triangularisation a downdate, which holds only if the result is a covariance. */
    private Expr validity(Scatter result) {
        return result.mayBeIndefinite()
                ? result.covariance().isPositiveSemidefinite()
                : factor.tape().graph().one();
    }

    @Override
    public Expr magnitude() {
        Tape tape = factor.tape();
        Matrix ones = Matrix.vector(
                tape, Collections.nCopies(factor.columns(), tape.graph().one()));
        return tape.graph().sum(factor.times(ones).column(0)).squared();
    }

    @Override
    public void store(Region packed) {
        Triangle.store(factor, factor.diagonal(), packed);
    }
}
