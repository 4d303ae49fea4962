package sigmaforge.modeldsl.graph;

import java.util.List;
import java.util.function.ToDoubleFunction;

/** The values of expressions at generation time. It uses {@link StrictMath}, so constants fold to the same bits everywhere. */
public final class Evaluator {
    private Evaluator() {}

    /** The values of the roots, given those of their symbols. True is 1 and false is 0. */
    public static double[] evaluate(List<Expr> roots, ToDoubleFunction<Expr> symbols) {
        return unboxed(Nodes.fold(roots, (node, operands) -> switch (node.op()) {
            case CONSTANT -> node.value();
            case SYMBOL -> symbols.applyAsDouble(node);
            default -> apply(node.op(), unboxed(operands));
        }));
    }

    static double apply(Op op, double[] operands) {
        double a = operands[0];
        double b = operands[operands.length - 1];
        return switch (op) {
            case CONSTANT, SYMBOL -> throw new IllegalArgumentException(op + " is not an operation");
            case ADD -> a + b;
            case SUBTRACT -> a - b;
            case MULTIPLY -> a * b;
            case DIVIDE -> a / b;
            case NEGATE -> -a;
            case ABS -> Math.abs(a);
            case SIGN -> Math.signum(a);
            case FLOOR -> Math.floor(a);
            case WRAP -> wrap(a);
            case MIN -> Math.min(a, b);
            case MAX -> Math.max(a, b);
            case SQRT -> Math.sqrt(a);
            case POW -> StrictMath.pow(a, b);
            case EXP -> StrictMath.exp(a);
            case LOG -> StrictMath.log(a);
            case SIN -> StrictMath.sin(a);
            case COS -> StrictMath.cos(a);
            case TAN -> StrictMath.tan(a);
            case ASIN -> StrictMath.asin(a);
            case ACOS -> StrictMath.acos(a);
            case ATAN -> StrictMath.atan(a);
            case ATAN2 -> StrictMath.atan2(a, b);
            case SINH -> StrictMath.sinh(a);
            case COSH -> StrictMath.cosh(a);
            case TANH -> StrictMath.tanh(a);
            case BESSEL -> bessel((int) a, b);
            case LESS -> truth(a < b);
            case LESS_OR_EQUAL -> truth(a <= b);
            case EQUAL -> truth(a == b);
            case AND -> truth(a != 0 && b != 0);
            case OR -> truth(a != 0 || b != 0);
            case NOT -> truth(a == 0);
            case SELECT -> a != 0 ? operands[1] : b;
        };
    }

    private static double wrap(double angle) {
        double wrapped = StrictMath.IEEEremainder(angle, 2 * Math.PI);
        return wrapped == Math.PI ? -Math.PI : wrapped;
    }

    /** The upward recurrence cancels where x is below the order, so the power series serves there. */
    private static double bessel(int order, double square) {
        if (square > 1 + order * order) {
            double x = Math.sqrt(square);
            double previous = StrictMath.cos(x);
            double current = StrictMath.sin(x) / x;
            for (int k = 0; k < order; k++) {
                double next = ((2 * k + 1) * current - previous) / square;
                previous = current;
                current = next;
            }
            return order < 0 ? previous : current;
        }
        double series = 1;
        for (int i = 30; i > 0; i--) {
            series = 1 - series * square / (2 * i * (2 * i + 2 * order + 1));
        }
        for (int k = 1; k <= order; k++) {
            series /= 2 * k + 1;
        }
        return series;
    }

    private static double truth(boolean holds) {
        return holds ? 1 : 0;
    }

    private static double[] unboxed(List<Double> values) {
        return values.stream().mapToDouble(Double::doubleValue).toArray();
    }
}
