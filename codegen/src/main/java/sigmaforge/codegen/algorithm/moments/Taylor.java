package sigmaforge.codegen.algorithm.moments;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.hipparchus.util.CombinatoricsUtils;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.algorithm.function.LinearNoise;
import sigmaforge.codegen.algorithm.function.RandomFunction;
import sigmaforge.codegen.algorithm.rule.Profile;
import sigmaforge.codegen.algorithm.rule.UnsuitableException;
import sigmaforge.codegen.passes.optimise.AffineSplit;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.graph.Nodes;

/**
 * The exact Gaussian moments of a function's Taylor polynomial (Kumar et al. 2022). Order 1 is the extended Kalman
 * filter, and order 2 the second-order one.
 *
 * <p>The polynomial p is expanded in Hermite polynomials, whose coefficients are those of E p(δ + ε). The first two
 * degrees are the mean and the Jacobian. The others are uncorrelated, so the covariance is a sum of squares.
 */
public record Taylor(int order) implements Transform {
    /** The most coefficients of one output. */
    private static final int MAX_TERMS = 2000;

    @Override
    public Profile profile() {
        return Profile.withoutPoints(order / 2 * 2 + 1);
    }

    @Override
    public Transform underStudent(double dof) {
        if (order > 1) {
            throw new UnsuitableException(
                    "this method takes the higher moments of a Gaussian, and Student's t has others",
                    "use student with ekf, or with a rule such as ckf, mcnamee5 or sif");
        }
        return this;
    }

    @Override
    public Moments moments(RandomFunction function, Factor factor) {
        Tape tape = function.tape();
        List<Expr> all = function.variables();
        List<Expr> outputs = function.smoothOutputs(order);
        List<Expr> nonlinear = AffineSplit.of(outputs, all).stream()
                .map(AffineSplit::nonlinear)
                .toList();
        LinearNoise noise = function.varyingNoise();
        Set<Expr> used = Nodes.dependingOn(
                all,
                Stream.concat(nonlinear.stream(), noise.gains().stream().flatMap(List::stream))
                        .toList());
        List<Expr> moved = all.stream().filter(used::contains).toList();
        requireFewTerms(moved.size());

        // The moments of a polynomial are the same under any factor, so that of the variables which matter will do.
        List<Integer> places = moved.stream().map(all::indexOf).toList();
        Matrix covariance = marginal(function, factor, places);
        Matrix root = covariance.decomposed().factor().named("factor");
        List<Polynomial> beyondLinear = Polynomial.taylor(function, nonlinear, moved, order).stream()
                .map(series -> series.from(2).smoothed(covariance))
                .toList();
        Matrix jacobian = function.jacobian(function.smoothOutputs())
                .plus(Matrix.of(
                        tape,
                        outputs.size(),
                        all.size(),
                        (i, j) -> beyondLinear.get(i).coefficient(List.of(places.indexOf(j)))))
                .named("jacobian");
        jacobian.stage(
                "expand", "Differentiate the model at the mean, and take the mean Jacobian of its Taylor polynomial.");

        Scatter linearisationError = hermiteTerms(
                tape,
                beyondLinear.stream().map(series -> series.from(2)).toList(),
                root,
                tape.graph().one());
        Scatter noises = function.steadyNoise();
        // A gain to one order less makes its product with the noise a polynomial of the full order.
        Scatter.Columns independent = noise.independent(outputs.size());
        for (int j = 0; j < independent.weights().size(); j++) {
            List<Polynomial> gain =
                    Polynomial.taylor(function, independent.matrix().column(j), moved, order - 1).stream()
                            .map(series -> series.smoothed(covariance))
                            .toList();
            noises = noises.plus(
                    hermiteTerms(tape, gain, root, independent.weights().get(j)));
        }
        Moments affine = Moments.affine(jacobian, function.errors().size(), noises);
        List<Expr> meanOffset = beyondLinear.stream()
                .map(series -> series.coefficient(List.of()))
                .toList();
        return new Moments(
                tape.name("meanOffset", meanOffset),
                affine.jacobian(),
                affine.whitenedJacobian(),
                linearisationError,
                affine.noise());
    }

    private void requireFewTerms(int variables) {
        double terms = CombinatoricsUtils.binomialCoefficientDouble(variables + order, order);
        if (terms > MAX_TERMS) {
            throw new UnsuitableException(
                    String.format(
                            Locale.ROOT,
                            "a Taylor polynomial of order %d in %d variables has %,.0f terms, which is past the limit of %,d",
                            order,
                            variables,
                            terms,
                            MAX_TERMS),
                    "use a lower order, or a rule such as cqkf");
        }
    }

    /** The covariance of some of the errors and the appended unit noises. */
    private static Matrix marginal(RandomFunction function, Factor factor, List<Integer> places) {
        Matrix covariance = factor.covariance();
        Graph graph = function.tape().graph();
        return Matrix.of(function.tape(), places.size(), places.size(), (i, j) -> {
            int later = places.get(Math.max(i, j));
            return later < covariance.rows()
                    ? covariance.get(later, places.get(Math.min(i, j)))
                    : graph.constant(i == j ? 1 : 0);
        });
    }

    /** A column for each Hermite polynomial of the whitened variables, weighted by its variance and by a scale. */
    private static Scatter hermiteTerms(Tape tape, List<Polynomial> smoothed, Matrix root, Expr scale) {
        List<Polynomial> whitened =
                smoothed.stream().map(series -> series.through(root)).toList();
        List<List<Integer>> monomials = whitened.stream()
                .flatMap(series -> series.monomials().stream())
                .distinct()
                .toList();
        return new Scatter.Columns(
                Matrix.of(
                        tape,
                        whitened.size(),
                        monomials.size(),
                        (i, j) -> whitened.get(i).coefficient(monomials.get(j))),
                monomials.stream()
                        .map(monomial -> scale.times(Polynomial.factorial(monomial)))
                        .toList());
    }
}
