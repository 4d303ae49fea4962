package sigmaforge.codegen.algebra;

import java.util.List;
import sigmaforge.modeldsl.graph.Expr;

/**
 * The rows of a factor, given its first few rows as readings with independent noise. The method is Bierman's (1977):
 * it takes one reading at a time, from the last column to the first, so a triangle of zeros stays one.
 *
 * @param gains a column for each reading: how every row moves with what is new in that reading. Its top is unit
 *     lower-triangular
 * @param variances of what is new in each reading
 * @param rest the rows after the readings, whose covariance is now rest diag(weights) restᵀ
 */
public record Conditioned(Matrix gains, List<Expr> variances, Matrix rest, List<Expr> weights) {}
