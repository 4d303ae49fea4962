package sigmaforge.codegen.algorithm.function;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.graph.Nodes;
import sigmaforge.modeldsl.graph.Op;
import sigmaforge.modeldsl.graph.Quaternion;
import sigmaforge.modeldsl.model.Type;

/**
 * A block's outputs in flat coordinates, in which means and covariances make sense.
 *
 * @param exact numbers and angles as they are, and a quaternion as its rotation vector from the value at the mean
 * @param smooth the same to second order at the mean, and differentiable there
 * @param cut for each output, whether it is an angle that may jump by 2π between two points
 */
record Retraction(List<Expr> exact, List<Expr> smooth, List<Boolean> cut) {
    private static final Set<Op> JUMPS = EnumSet.of(Op.ATAN2, Op.WRAP, Op.SELECT, Op.FLOOR, Op.SIGN);

    static Retraction of(Manifold manifold, List<Expr> value, List<Expr> centre, List<Expr> variables) {
        Retraction retraction = new Retraction(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        List<List<Expr>> values = manifold.split(value, Type::size);
        List<List<Expr>> centres = manifold.split(centre, Type::size);
        for (int i = 0; i < values.size(); i++) {
            List<Expr> part = values.get(i);
            Type.Kind kind = manifold.variables().get(i).type().kind();
            if (kind == Type.Kind.QUATERNION) {
                retraction.addRotation(Quaternion.of(part), Quaternion.of(centres.get(i)), mayJump(part, variables));
            } else {
                retraction.add(part, part, kind == Type.Kind.ANGLE && mayJump(part, variables));
            }
        }
        return retraction;
    }

    /** A continuous output is followed all the way round, so that a large variance stays large. */
    private static boolean mayJump(List<Expr> value, List<Expr> variables) {
        return Nodes.dependingOn(variables, value).stream().anyMatch(node -> JUMPS.contains(node.op()));
    }

    private void addRotation(Quaternion value, Quaternion centre, boolean mayJump) {
        Quaternion relative = centre.conjugate().times(value);
        Expr scale = centre.squaredNorm().reciprocal().times(2);
        add(
                (mayJump ? relative.shortest() : relative).log(),
                relative.vector().stream().map(scale::times).toList(),
                false);
    }

    private void add(List<Expr> exactPart, List<Expr> smoothPart, boolean isCut) {
        exact.addAll(exactPart);
        smooth.addAll(smoothPart);
        cut.addAll(Collections.nCopies(exactPart.size(), isCut));
    }

    /** Smooth outputs that are right to any order. A rotation's has the length 2 sin(θ/2), which an arcsine undoes. */
    List<Expr> smooth(Manifold manifold, int order) {
        List<Expr> outputs = new ArrayList<>();
        List<List<Expr>> parts = manifold.split(smooth, Type::errorSize);
        for (int i = 0; i < parts.size(); i++) {
            List<Expr> part = parts.get(i);
            Graph graph = part.get(0).graph();
            Expr term = graph.one();
            Expr series = term;
            for (int k = 1; 2 * k < order && manifold.variables().get(i).type().kind() == Type.Kind.QUATERNION; k++) {
                term = term.times(graph.dot(part, part)).times((2 * k - 1.0) * (2 * k - 1) / (8 * k * (2 * k + 1)));
                series = series.plus(term);
            }
            part.stream().map(series::times).forEach(outputs::add);
        }
        return outputs;
    }

    /** An angle without the wraps that the modeller put around it or its terms, which only hide that it is linear. */
    static Expr unwrapped(Expr angle) {
        Set<Op> terms = EnumSet.of(Op.WRAP, Op.ADD, Op.SUBTRACT, Op.NEGATE);
        return Nodes.<Expr>fold(List.of(angle), node -> !terms.contains(node.op()), (node, operands) -> {
                    if (!terms.contains(node.op())) {
                        return node;
                    }
                    return node.op() == Op.WRAP ? operands.get(0) : node.graph().rebuild(node, operands);
                })
                .get(0);
    }
}
