package sigmaforge.modeldsl.graph;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The algebra applied to each node as it is made: zeros and ones vanish, constant factors merge, and signs move
 * outwards, where a sum absorbs them and where f(x) and f(-x) can share their work.
 */
final class Identities {
    private static final int MAX_EXPANDED_POWER = 16;

    private Identities() {}

    /** Orders the operands of a commutative operation: a factor's constant first, a sum's last, otherwise by id. */
    static List<Expr> inCanonicalOrder(Op op, List<Expr> operands) {
        if (op != Op.ADD && op != Op.MULTIPLY) {
            return List.copyOf(operands);
        }
        Expr a = operands.get(0);
        Expr b = operands.get(1);
        boolean swap = (a.isConstant() || b.isConstant()) ? a.isConstant() == (op == Op.ADD) : a.id() > b.id();
        return swap ? List.of(b, a) : List.of(a, b);
    }

    /** A simpler equivalent of the operation, if there is one. At least one operand is not constant. */
    static @Nullable Expr simplify(Graph graph, Op op, List<Expr> operands) {
        Expr a = operands.get(0);
        Expr b = operands.get(operands.size() - 1);
        return switch (op) {
            case ADD -> sum(a, b);
            case SUBTRACT -> difference(a, b);
            case MULTIPLY -> product(a, b);
            case DIVIDE -> quotient(a, b);
            case POW -> power(a, b.value());
            case NEGATE -> a.op() == Op.NEGATE ? a.operand(0) : null;
            case ABS, COS, COSH -> isNegative(a) ? a.negated().apply(op) : null;
            case SIN, TAN, ASIN, ATAN, SINH, TANH ->
                isNegative(a) ? a.negated().apply(op).negated() : null;
            case WRAP -> a.op() == Op.WRAP ? a : null;
            case NOT -> a.op() == Op.NOT ? a.operand(0) : null;
            case AND ->
                a.op() == Op.NOT && b.op() == Op.NOT ? a.not().or(b.not()).not() : connective(a, b, graph.zero());
            case OR -> connective(a, b, graph.one());
            case SELECT -> choice(a, operands.get(1), b);
            default -> null;
        };
    }

    private static @Nullable Expr sum(Expr a, Expr b) {
        if (b.isZero()) {
            return a;
        }
        if (isNegative(b)) {
            return a.minus(b.negated());
        }
        return isNegative(a) ? b.minus(a.negated()) : null;
    }

    private static @Nullable Expr difference(Expr a, Expr b) {
        if (b.isZero()) {
            return a;
        }
        if (a.isZero()) {
            return b.negated();
        }
        if (a.equals(b)) {
            return a.graph().zero();
        }
        if (isNegative(b)) {
            return a.plus(b.negated());
        }
        return isNegative(a) ? a.negated().plus(b).negated() : null;
    }

    private static @Nullable Expr product(Expr a, Expr b) {
        if (a.isZero()) {
            return a;
        }
        if (a.is(1)) {
            return b;
        }
        if (isNegative(a)) {
            return a.negated().times(b).negated();
        }
        if (isNegative(b)) {
            return a.times(b.negated()).negated();
        }
        boolean mergeable =
                b.op() == Op.MULTIPLY && isNormal(a.value() * b.operand(0).value());
        return mergeable ? b.operand(1).times(a.value() * b.operand(0).value()) : null;
    }

    private static @Nullable Expr quotient(Expr a, Expr b) {
        if (a.isZero()) {
            return a;
        }
        if (isNegative(a)) {
            return a.negated().over(b).negated();
        }
        if (isNegative(b)) {
            return a.over(b.negated()).negated();
        }
        // Only a power of two has an exact reciprocal.
        boolean exact = isNormal(b.value()) && b.is(Math.scalb(1.0, Math.getExponent(b.value())));
        return exact ? a.times(1 / b.value()) : null;
    }

    private static @Nullable Expr power(Expr base, double exponent) {
        if (exponent == 0.5) {
            return base.sqrt();
        }
        if (exponent != Math.rint(exponent) || Math.abs(exponent) > MAX_EXPANDED_POWER) {
            return null;
        }
        Expr result = base.graph().one();
        Expr square = base;
        for (int bits = (int) Math.abs(exponent); bits > 0; bits >>= 1) {
            result = (bits & 1) == 0 ? result : result.times(square);
            square = square.squared();
        }
        return exponent < 0 ? result.reciprocal() : result;
    }

    /** Simplifies "and" or "or", given the truth value that decides it alone. */
    private static @Nullable Expr connective(Expr a, Expr b, Expr decisive) {
        if (a.equals(decisive) || b.equals(decisive)) {
            return decisive;
        }
        if (a.isConstant() || a.equals(b)) {
            return b;
        }
        return b.isConstant() ? a : null;
    }

    private static @Nullable Expr choice(Expr condition, Expr whenTrue, Expr whenFalse) {
        if (condition.isConstant() || whenTrue.equals(whenFalse)) {
            return condition.isZero() ? whenFalse : whenTrue;
        }
        return null;
    }

    private static boolean isNegative(Expr e) {
        return e.op() == Op.NEGATE || e.value() < 0;
    }

    private static boolean isNormal(double value) {
        return value >= Double.MIN_NORMAL && value <= Double.MAX_VALUE;
    }
}
