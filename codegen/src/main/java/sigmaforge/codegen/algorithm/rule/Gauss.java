package sigmaforge.codegen.algorithm.rule;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;
import org.hipparchus.linear.EigenDecompositionSymmetric;

/** The Gauss rules in one variable that other rules are built from. */
public final class Gauss {
    /** A node of a rule in one variable. */
    public record Node(double at, double weight) {}

    private Gauss() {}

    /** The Gauss-Hermite rule for N(0, 1), in rising order and exactly symmetric. */
    public static List<Node> hermite(int order) {
        GaussIntegrator rule = new GaussIntegratorFactory().hermite(order);
        List<Node> half = IntStream.range(order / 2, order)
                .mapToObj(i -> new Node(
                        2 * i + 1 == order ? 0 : Math.sqrt(2) * rule.getPoint(i),
                        rule.getWeight(i) / Math.sqrt(Math.PI)))
                .toList();
        return symmetric(half);
    }

    /** The whole of a symmetric rule, from its nodes that are not negative, in rising order. */
    public static List<Node> symmetric(List<Node> half) {
        List<Node> nodes = new ArrayList<>(half);
        half.stream().filter(node -> node.at() != 0).forEach(node -> nodes.add(0, new Node(-node.at(), node.weight())));
        return nodes;
    }

    /** The Gauss-Laguerre rule for the length of a standard normal vector, in rising order. */
    public static List<Node> radial(int order, int dimension) {
        // The nodes and weights for t^a exp(-t) come from the Jacobi matrix, with no Gamma function to overflow.
        double a = dimension / 2.0 - 1;
        double[] diagonal =
                IntStream.range(0, order).mapToDouble(k -> 2 * k + a + 1).toArray();
        double[] offDiagonal = IntStream.range(1, order)
                .mapToDouble(k -> Math.sqrt(k * (k + a)))
                .toArray();
        EigenDecompositionSymmetric jacobi = new EigenDecompositionSymmetric(diagonal, offDiagonal);

        List<Node> nodes = new ArrayList<>();
        for (int j = order - 1; j >= 0; j--) {
            double first = jacobi.getEigenvector(j).getEntry(0);
            nodes.add(new Node(Math.sqrt(2 * jacobi.getEigenvalue(j)), first * first));
        }
        return nodes;
    }
}
