package sigmaforge.codegen.passes.optimise;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Nodes;
import sigmaforge.modeldsl.graph.Op;

/**
 * Rewrites sin(m + d) and cos(m + d), where d is linear in a point's offset, by the addition theorems. The sine and
 * cosine of m then serve every point, those of d serve both points of a ± pair, and d is mostly so small that it needs
 * no range reduction.
 */
public final class AngleAddition {
    private AngleAddition() {}

    public static List<Expr> apply(List<Expr> expressions, List<Expr> offsets) {
        Map<Expr, Expr> expanded = new HashMap<>();
        for (Expr node : Nodes.dependingOn(offsets, expressions)) {
            if (node.op() == Op.SIN || node.op() == Op.COS) {
                AffineSplit angle = AffineSplit.of(node.operands(), offsets).get(0);
                if (angle.isAffine()) {
                    expanded.put(node, expand(node.op(), angle.constant(), angle.linear()));
                }
            }
        }
        return expanded.isEmpty() ? expressions : expressions.get(0).graph().substitute(expressions, expanded);
    }

    private static Expr expand(Op function, Expr m, Expr d) {
        Expr sinM = m.apply(Op.SIN);
        Expr cosM = m.apply(Op.COS);
        Expr sinD = d.apply(Op.SIN);
        Expr cosD = d.apply(Op.COS);
        return function == Op.SIN
                ? sinM.times(cosD).plus(cosM.times(sinD))
                : cosM.times(cosD).minus(sinM.times(sinD));
    }
}
