package sigmaforge.modeldsl.model;

import java.util.List;
import java.util.function.UnaryOperator;
import sigmaforge.modeldsl.graph.Expr;

/**
 * A covariance, which may be singular.
 *
 * @param covariance the full symmetric matrix, by rows
 * @param magnitudes the standard deviations, variances and densities as written, which must not turn out negative
 */
public record Spread(List<List<Expr>> covariance, List<Expr> magnitudes) {
    /** The same spread with each list of its expressions rewritten. */
    public Spread mapped(UnaryOperator<List<Expr>> rule) {
        return new Spread(covariance.stream().map(rule).toList(), rule.apply(magnitudes));
    }

    /** The covariance times a positive factor. */
    public Spread times(Expr factor) {
        return new Spread(
                covariance.stream()
                        .map(row -> row.stream()
                                .map(entry -> entry.isZero() ? entry : entry.times(factor))
                                .toList())
                        .toList(),
                magnitudes);
    }
}
