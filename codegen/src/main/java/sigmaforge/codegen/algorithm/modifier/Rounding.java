package sigmaforge.codegen.algorithm.modifier;

import java.util.List;
import sigmaforge.codegen.algebra.Ldl;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.runtime.Status;

/**
 * The "rounding error" of Zhang and Wen (2024): before an update, a centre moves towards the reading by least squares,
 * a level at a time.
 *
 * @param published whether the centre then replaces the prediction, which uses the reading twice; otherwise it is only
 *     the place to linearise
 */
public record Rounding(int levels, double epsilon, double tolerance, boolean published) implements Modifier {
    /** A pivot below this share of its diagonal entry is rounding error. */
    private static final double SINGULAR = 1e-12;

    /** ξ = Hᵀ (H Hᵀ + εI)⁻¹ (y - h(c)). The routine ends if there is none, or if it is negligible. */
    public Matrix level(Matrix jacobian, Matrix residual, List<Expr> present) {
        Tape tape = jacobian.tape();
        Graph graph = tape.graph();
        List<Expr> guard = present.stream()
                .map(is -> is.select(graph.constant(epsilon), graph.one()))
                .toList();
        Matrix normal = jacobian.timesSymmetric(jacobian.transposed()).plus(Matrix.diagonal(tape, guard));
        Ldl parts = normal.decomposed();
        for (int i = 0; i < normal.rows(); i++) {
            tape.require(
                    normal.get(i, i).times(SINGULAR).lessThan(parts.pivots().get(i)), Status.NOT_POSITIVE_DEFINITE);
        }
        Matrix step = jacobian.transposed()
                .overTransposed(parts.lower())
                .timesDiagonal(parts.inversePivots())
                .times(parts.decorrelated(residual))
                .named("roundingError");
        tape.require(graph.dot(step.column(0), step.column(0)).atLeast(tolerance * tolerance), Status.REJECTED);
        return step.stage("fit", "Fit the reading by damped least squares.");
    }
}
