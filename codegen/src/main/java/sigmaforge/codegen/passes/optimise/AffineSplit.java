package sigmaforge.codegen.passes.optimise;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Nodes;
import sigmaforge.modeldsl.graph.Op;

/**
 * An expression as the sum of three parts, found from its structure. Only the nonlinear part needs points: any rule of
 * degree 2 gives the rest its exact Kalman algebra.
 *
 * @param constant free of the variables
 * @param linear a sum of the variables, with factors that are free of them
 */
public record AffineSplit(Expr constant, Expr linear, Expr nonlinear) {
    public static List<AffineSplit> of(List<Expr> expressions, List<Expr> variables) {
        Set<Expr> varying = Nodes.dependingOn(variables, expressions);
        return Nodes.fold(expressions, node -> !varying.contains(node), (node, parts) -> {
            Expr zero = node.graph().zero();
            if (!varying.contains(node)) {
                return new AffineSplit(node, zero, zero);
            }
            if (node.op() == Op.SYMBOL) {
                return new AffineSplit(zero, node, zero);
            }
            List<Integer> through = linearOperands(node, index -> !varying.contains(node.operand(index)));
            if (through.isEmpty() && node.op() == Op.MULTIPLY && parts.stream().allMatch(AffineSplit::isAffine)) {
                return parts.get(0).times(parts.get(1));
            }
            return through.isEmpty()
                    ? new AffineSplit(zero, zero, node)
                    : new AffineSplit(
                            applied(node, through, parts, AffineSplit::constant),
                            applied(node, through, parts, AffineSplit::linear),
                            applied(node, through, parts, AffineSplit::nonlinear));
        });
    }

    public boolean isAffine() {
        return nonlinear.isZero();
    }

    /** Of a product of affine factors, only the product of the linear parts is not affine. */
    private AffineSplit times(AffineSplit other) {
        return new AffineSplit(
                constant.times(other.constant),
                constant.times(other.linear).plus(linear.times(other.constant)),
                linear.times(other.linear));
    }

    /** The operands in which the node is jointly linear while the others stay fixed; none if it is not linear. */
    static List<Integer> linearOperands(Expr node, IntPredicate isFixed) {
        boolean firstFixed = isFixed.test(0);
        boolean lastFixed = isFixed.test(node.operands().size() - 1);
        return switch (node.op()) {
            case ADD, SUBTRACT -> List.of(0, 1);
            case NEGATE -> List.of(0);
            case MULTIPLY -> firstFixed || lastFixed ? List.of(firstFixed ? 1 : 0) : List.of();
            case DIVIDE -> lastFixed ? List.of(0) : List.of();
            case SELECT -> firstFixed ? List.of(1, 2) : List.of();
            default -> List.of();
        };
    }

    private static Expr applied(
            Expr node, List<Integer> through, List<AffineSplit> parts, Function<AffineSplit, Expr> part) {
        List<Expr> operands = new ArrayList<>(node.operands());
        through.forEach(index -> operands.set(index, part.apply(parts.get(index))));
        return node.graph().rebuild(node, operands);
    }
}
