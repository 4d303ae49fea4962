package sigmaforge.codegen.algorithm.rule.spherical;

import java.util.ArrayList;
import java.util.List;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealVector;

/** The regular simplex. */
final class Simplex {
    private Simplex() {}

    /** Its n + 1 vertices, as unit vectors. The first lies on the first axis. */
    static List<RealVector> vertices(int n) {
        List<RealVector> vertices = new ArrayList<>();
        for (int j = 0; j <= n; j++) {
            RealVector vertex = new ArrayRealVector(n);
            for (int i = 0; i < j; i++) {
                vertex.setEntry(i, -Math.sqrt((n + 1.0) / ((double) n * (n - i + 1) * (n - i))));
            }
            if (j < n) {
                vertex.setEntry(j, Math.sqrt((n + 1.0) * (n - j) / (n * (n - j + 1.0))));
            }
            vertices.add(vertex);
        }
        return vertices;
    }
}
