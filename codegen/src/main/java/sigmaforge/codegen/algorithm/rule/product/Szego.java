package sigmaforge.codegen.algorithm.rule.product;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.hipparchus.complex.Complex;
import sigmaforge.codegen.algorithm.rule.Gauss;
import sigmaforge.codegen.algorithm.rule.PointSet;
import sigmaforge.codegen.algorithm.rule.Profile;
import sigmaforge.codegen.algorithm.rule.Rule;

/**
 * The product of Szegő rules, which are exact for cos ku and sin ku up to k = N - 1 (Singh). Such a rule's variance is
 * below 1, which shrinks the covariance with every step, so its nodes are stretched to unit variance.
 *
 * @param count N
 * @param published whether the nodes are left as they are
 */
public record Szego(int count, boolean published) implements Rule {
    /** Neighbouring nodes are more than π / N apart, so a grid this much finer has one at most in a cell. */
    private static final int CELLS_PER_NODE = 16;

    @Override
    public Profile profile() {
        return Grids.productProfile(count).degree(published ? 1 : 3);
    }

    @Override
    public PointSet points(int dimension) {
        List<Gauss.Node> nodes = Gauss.symmetric(
                angles().stream().map(t -> new Gauss.Node(t, weight(t))).toList());
        double variance = nodes.stream()
                .map(node -> node.weight() * node.at() * node.at())
                .reduce(0.0, Double::sum);
        double stretch = published ? 1 : 1 / Math.sqrt(variance);
        List<Gauss.Node> axis = nodes.stream()
                .map(node -> new Gauss.Node(stretch * node.at(), node.weight()))
                .toList();
        return new PointSet(dimension, Grids.product(Collections.nCopies(dimension, axis)));
    }

    /** The arguments in [0, π) of the roots of the para-orthogonal polynomial. */
    private List<Double> angles() {
        List<Double> angles = new ArrayList<>(count % 2 == 1 ? List.of(0.0) : List.of());
        int cells = CELLS_PER_NODE * count;
        for (int cell = 1; cell < cells; cell++) {
            double from = Math.PI * cell / cells;
            double to = Math.PI * (cell + 1) / cells;
            if (onCircle(from) * onCircle(to) < 0) {
                angles.add(new BrentSolver(1e-16, 1e-16, 0).solve(200, this::onCircle, from, to));
            }
        }
        return angles;
    }

    /** That polynomial at exp(it), turned by exp(-iNt/2), which makes it real for even N and imaginary for odd N. */
    private double onCircle(double t) {
        double sum = 0;
        for (int j = 0; j <= count; j++) {
            double k = j - count / 2.0;
            sum += coefficient(j)
                    * (1 + StrictMath.exp(-k))
                    * (count % 2 == 0 ? StrictMath.cos(k * t) : StrictMath.sin(k * t));
        }
        return sum;
    }

    private double weight(double t) {
        Complex rho = Complex.ZERO;
        Complex zTimesDerivative = Complex.ZERO;
        for (int j = 0; j <= count; j++) {
            Complex term = new Complex(StrictMath.cos(j * t), StrictMath.sin(j * t)).multiply(coefficient(j));
            rho = rho.add(term);
            zTimesDerivative = zTimesDerivative.add(term.multiply(j));
        }
        return pochhammer(count)
                / zTimesDerivative
                        .multiply(2)
                        .subtract(rho.multiply(count))
                        .multiply(rho.conjugate())
                        .getReal();
    }

    /** Of z^j in the Rogers-Szegő polynomial ρ, with q = 1/e. */
    private double coefficient(int j) {
        double sign = (count - j) % 2 == 0 ? 1 : -1;
        return sign * StrictMath.exp((j - count) / 2.0) * pochhammer(count) / (pochhammer(j) * pochhammer(count - j));
    }

    private static double pochhammer(int m) {
        return IntStream.rangeClosed(1, m)
                .mapToDouble(j -> -StrictMath.expm1(-j))
                .reduce(1, (a, b) -> a * b);
    }
}
