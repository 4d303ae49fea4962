package sigmaforge.modeldsl.graph;

import java.util.List;

/** Symbolic differentiation, in forward mode, so that a branch that is not taken never enters a product. */
public final class Derivatives {
    private Derivatives() {}

    /** The derivative of each expression in one symbol. The results are added to the expressions' graph. */
    public static List<Expr> of(List<Expr> expressions, Expr symbol) {
        Graph graph = symbol.graph();
        return Nodes.fold(expressions, (node, derivatives) -> {
            if (node.equals(symbol)) {
                return graph.one();
            }
            return derivatives.stream().allMatch(Expr::isZero) ? graph.zero() : chain(node, derivatives);
        });
    }

    /** The chain rule: the derivative of one operation, given those of its operands. */
    public static Expr chain(Expr f, List<Expr> derivatives) {
        Graph graph = f.graph();
        Expr one = graph.one();
        Expr a = f.operand(0);
        Expr b = f.operand(derivatives.size() - 1);
        Expr da = derivatives.get(0);
        Expr db = derivatives.get(derivatives.size() - 1);
        // Each rule multiplies by a factor that is free of da and db, which all columns of a Jacobian then share.
        return switch (f.op()) {
            case CONSTANT, SYMBOL, SIGN, FLOOR, LESS, LESS_OR_EQUAL, EQUAL, AND, OR, NOT -> graph.zero();
            case ADD -> da.plus(db);
            case SUBTRACT -> da.minus(db);
            case MULTIPLY -> a.equals(b) ? a.times(da).times(2) : da.times(b).plus(a.times(db));
            case DIVIDE -> da.minus(f.times(db)).times(b.reciprocal());
            case NEGATE -> da.negated();
            case ABS -> da.times(a.apply(Op.SIGN));
            case WRAP -> da;
            case MIN -> a.atMost(b).select(da, db);
            case MAX -> b.atMost(a).select(da, db);
            // As f / a, the division need not wait for the root, and a bearing next to a range shares it.
            case SQRT -> da.times(0.5).times(f.times(a.reciprocal()));
            case POW ->
                da.times(b.times(graph.apply(Op.POW, a, b.minus(one)))).plus(db.times(f.times(a.apply(Op.LOG))));
            case EXP -> da.times(f);
            case LOG -> da.times(a.reciprocal());
            case SIN -> da.times(a.apply(Op.COS));
            case COS -> da.times(a.apply(Op.SIN)).negated();
            case TAN -> da.times(one.plus(f.squared()));
            case ASIN -> da.times(one.minus(a.squared()).sqrt().reciprocal());
            case ACOS -> da.times(one.minus(a.squared()).sqrt().reciprocal()).negated();
            case ATAN -> da.times(one.plus(a.squared()).reciprocal());
            case ATAN2 ->
                b.times(da)
                        .minus(a.times(db))
                        .times(a.squared().plus(b.squared()).reciprocal());
            case SINH -> da.times(a.apply(Op.COSH));
            case COSH -> da.times(a.apply(Op.SINH));
            case TANH -> da.times(one.minus(f.squared()));
            case BESSEL -> db.times(graph.apply(Op.BESSEL, a.plus(1), b).times(-0.5));
            case SELECT -> a.select(derivatives.get(1), db);
        };
    }
}
