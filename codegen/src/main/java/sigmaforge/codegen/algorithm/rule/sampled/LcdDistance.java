package sigmaforge.codegen.algorithm.rule.sampled;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealVector;
import org.hipparchus.special.Gamma;

/**
 * The distance between N(0, I) and M equally weighted points ±sᵢ, with the origin too if M is odd, when both are seen as
 * localised cumulative distributions (Steinbring et al.). Its argument is the sᵢ, one after another.
 */
final class LcdDistance implements Lbfgs.Differentiable {
    /** B, the width of the widest kernel. */
    private static final double WIDEST = 70;

    private static final int PANELS = 9;
    private static final int NODES_PER_PANEL = 16;

    /**
     * A node of the integral over kernel widths b.
     *
     * @param weight the node's own, times b c(b)
     * @param variance 1 + 2b²
     */
    private record Kernel(double weight, double variance) {}

    /** T(z) - T(0) and G(z) of the paper. */
    private record Interaction(double potential, double force) {}

    private final int dimension;
    private final int count;
    private final List<Kernel> kernels = new ArrayList<>();

    /** D₁, and the M² terms T(0) of D₃. */
    private final double constant;

    LcdDistance(int dimension, int count) {
        this.dimension = dimension;
        this.count = count;
        double sum = WIDEST * WIDEST / 2;
        for (int panel = 0; panel < PANELS; panel++) {
            double top = Math.scalb(WIDEST, panel + 1 - PANELS);
            GaussIntegrator rule =
                    new GaussIntegratorFactory().legendre(NODES_PER_PANEL, panel == 0 ? 0 : top / 2, top);
            for (int i = 0; i < NODES_PER_PANEL; i++) {
                double b = rule.getPoint(i);
                double weight = rule.getWeight(i) * b;
                double variance = 1 + 2 * b * b;
                sum += weight * StrictMath.pow(b * b / (1 + b * b), dimension / 2.0);
                kernels.add(new Kernel(weight * StrictMath.pow(2 * b * b / variance, dimension / 2.0), variance));
            }
        }
        constant = sum;
    }

    @Override
    public Lbfgs.Evaluation at(RealVector samples) {
        double[] s = samples.toArray();
        double[] gradient = new double[s.length];
        int half = count / 2;
        int origin = count % 2;
        double perPair = 1 / ((double) count * count);
        double[] squares =
                IntStream.range(0, half).mapToDouble(i -> dot(s, i, i)).toArray();
        double d2 = origin * kernels.stream().map(Kernel::weight).reduce(0.0, Double::sum);
        double d3 = 0;
        for (int i = 0; i < half; i++) {
            double overlap = 0;
            double pull = 0;
            for (Kernel kernel : kernels) {
                double term = kernel.weight() * StrictMath.exp(-squares[i] / (2 * kernel.variance()));
                overlap += term;
                pull += term / kernel.variance();
            }
            Interaction mirror = interaction(4 * squares[i]);
            Interaction centre = interaction(squares[i]);
            d2 += 2 * overlap;
            d3 += 2 * mirror.potential() + 4 * origin * centre.potential();
            double radial = 4 * pull / count + perPair * (2 * mirror.force() + origin * centre.force());
            add(gradient, i, radial, 0, s, i);
            for (int j = 0; j < i; j++) {
                double cross = 2 * dot(s, i, j);
                Interaction near = interaction(squares[i] + squares[j] - cross);
                Interaction far = interaction(squares[i] + squares[j] + cross);
                d3 += 4 * (near.potential() + far.potential());
                double own = perPair * (far.force() + near.force());
                double other = perPair * (far.force() - near.force());
                add(gradient, i, own, other, s, j);
                add(gradient, j, own, other, s, i);
            }
        }
        return new Lbfgs.Evaluation(constant - 2 * d2 / count + perPair * d3, new ArrayRealVector(gradient, false));
    }

    /** Of two points at this squared distance. With x = z / 4B², one series gives both exp(-x) - 1 and Ei(-x). */
    private static Interaction interaction(double z) {
        double x = z / (4 * WIDEST * WIDEST);
        if (x <= 0) {
            return new Interaction(0, 0);
        }
        double exponential = 0;
        double integral = Gamma.GAMMA + StrictMath.log(x);
        double term = -x;
        for (int k = 1; Math.abs(term) > 1e-17 * x && k < 100; k++) {
            exponential += term;
            integral += term / k;
            term *= -x / (k + 1);
        }
        return new Interaction(WIDEST * WIDEST / 2 * exponential + z / 8 * integral, integral);
    }

    private double dot(double[] s, int i, int j) {
        double sum = 0;
        for (int k = 0; k < dimension; k++) {
            sum += s[i * dimension + k] * s[j * dimension + k];
        }
        return sum;
    }

    /** Adds own sᵢ + other sⱼ to the gradient in sᵢ. */
    private void add(double[] gradient, int i, double own, double other, double[] s, int j) {
        for (int k = 0; k < dimension; k++) {
            gradient[i * dimension + k] += own * s[i * dimension + k] + other * s[j * dimension + k];
        }
    }
}
