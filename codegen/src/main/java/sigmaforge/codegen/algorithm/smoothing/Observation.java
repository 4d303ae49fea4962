package sigmaforge.codegen.algorithm.smoothing;

import java.util.List;
import java.util.stream.IntStream;
import sigmaforge.codegen.algebra.Conditioned;
import sigmaforge.codegen.algebra.Ldl;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Packing;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Op;
import sigmaforge.runtime.Status;

/**
 * One channel of a linearised reading, independent of the others: value = Jacobian × offset + noise. An array holds the
 * three in this order.
 *
 * @param jacobian one row
 * @param noise its variance, which may be 0
 */
public record Observation(Expr value, Matrix jacobian, Expr noise) {
    /** What it makes of a Gaussian, with the gain, the innovation and the innovation's variance. */
    public record Update(Gaussian posterior, Matrix gain, Expr innovation, Expr variance) {
        /** The negative log-likelihood, without its constant. */
        public Expr negativeLogLikelihood() {
            return innovation
                    .squared()
                    .over(variance)
                    .plus(variance.apply(Op.LOG))
                    .times(0.5);
        }
    }

    /** The channels of a reading that differs from its regression's value by the innovation, decorrelated. */
    public static List<Observation> of(Matrix innovation, Matrix jacobian, Scatter residual) {
        Ldl noise = residual.columns().triangularised();
        Matrix values = noise.decorrelated(innovation);
        Matrix jacobians = noise.decorrelated(jacobian);
        return IntStream.range(0, values.rows())
                .mapToObj(i -> new Observation(
                        values.get(i, 0),
                        jacobians.block(i, 0, 1, jacobians.columns()),
                        noise.pivots().get(i)))
                .toList();
    }

    public static int size(Manifold states) {
        return states.errorSize() + 2;
    }

    public static Observation read(Manifold states, Packing array) {
        return new Observation(
                array.read(1, 1).get(0, 0),
                array.read(1, states.errorSize()),
                array.read(1, 1).get(0, 0));
    }

    public void write(Packing array) {
        array.write(List.of(value)).write(jacobian).write(List.of(noise));
    }

    /** The routine is refused if the Gaussian leaves the channel no variance. */
    public Update update(Gaussian prior) {
        Matrix factor = prior.factor();
        Conditioned given = factor.conditioned(jacobian.times(factor), List.of(noise));
        Expr variance = given.variances().get(0);
        factor.tape()
                .require(
                        variance.atMost(variance.graph().constant(Double.MIN_NORMAL))
                                .not(),
                        Status.NOT_POSITIVE_DEFINITE);
        Matrix gain = given.gains().block(1, 0, factor.rows(), 1);
        Expr innovation = value.minus(jacobian.times(prior.offset()).get(0, 0));
        Gaussian posterior = new Gaussian(
                prior.states(),
                given.rest()
                        .timesDiagonal(given.weights().stream().map(Expr::sqrt).toList()),
                prior.origin(),
                prior.offset().plus(gain.times(innovation)));
        return new Update(posterior.checked(), gain, innovation, variance);
    }
}
