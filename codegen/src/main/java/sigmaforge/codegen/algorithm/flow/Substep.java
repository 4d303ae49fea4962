package sigmaforge.codegen.algorithm.flow;

import java.util.List;
import sigmaforge.codegen.algorithm.moments.Moments;
import sigmaforge.modeldsl.graph.Expr;

/**
 * What a flow does to the estimate over a time h.
 *
 * @param mean the new mean, with angles not yet wrapped
 * @param moments of the new error as a function of the old; the mean already includes their offset
 */
public record Substep(List<Expr> mean, Moments moments) {}
