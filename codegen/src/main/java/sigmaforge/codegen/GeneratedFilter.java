package sigmaforge.codegen;

import java.util.List;
import sigmaforge.codegen.algorithm.filter.Design;
import sigmaforge.modeldsl.diagnostics.Diagnostic;
import sigmaforge.modeldsl.model.Model;

/**
 * A filter's source, and what is known of it without running it.
 *
 * @param recipe written out with every argument, such as {@code cqkf(order=2) + sqrt}
 * @param memoryBytes the size of the filter's fields, arrays and tables
 * @param lag how many predictions back it smooths; 0 for none
 * @param costs of a prediction, and of an update with each sensor
 */
public record GeneratedFilter(
        Model model,
        String recipe,
        Design design,
        JavaSource source,
        long fingerprint,
        long memoryBytes,
        int lag,
        List<Cost> costs,
        List<Diagnostic> warnings) {

    /**
     * The work of one call.
     *
     * @param points how many points the rule has; 0 for a method without points
     * @param arithmetic additions, multiplications, divisions, square roots and comparisons
     * @param functions calls of elementary functions such as the sine
     */
    public record Cost(String call, int points, long arithmetic, long functions) {}
}
