package sigmaforge.testing.textbook;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import sigmaforge.modeldsl.graph.Evaluator;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.graph.Nodes;
import sigmaforge.modeldsl.graph.Op;

/**
 * Expressions as they were written, evaluated node by node into an array that is indexed by the nodes' ids. Derivatives
 * come from the chain rule on numbers, and not from the product's symbolic rules.
 */
final class ForwardEvaluator {
    private final List<Expr> roots;
    private final Expr[] operations;
    private final double[] constants;
    private final Graph scratch = new Graph(100_000);
    private final List<Expr> placeholders = List.of(scratch.symbol("a"), scratch.symbol("b"), scratch.symbol("c"));
    private final Map<Expr, Expr> calls = new HashMap<>();

    /** The arrays have room for all ids up to {@code lastSymbol}, used or not. */
    ForwardEvaluator(List<Expr> roots, int lastSymbol) {
        List<Expr> nodes = Nodes.under(roots);
        this.roots = roots;
        this.operations =
                nodes.stream().filter(node -> !node.operands().isEmpty()).toArray(Expr[]::new);
        this.constants =
                new double[Math.max(lastSymbol, nodes.get(nodes.size() - 1).id()) + 1];
        nodes.stream().filter(Expr::isConstant).forEach(node -> constants[node.id()] = node.value());
    }

    /** An array that holds the constants, and zero for every symbol. */
    double[] blank() {
        return constants.clone();
    }

    /** Fills in the other nodes from the symbols, and returns the roots. */
    double[] evaluate(double[] values) {
        for (Expr node : operations) {
            double a = values[node.operand(0).id()];
            double b = values[node.operand(node.operands().size() - 1).id()];
            values[node.id()] = switch (node.op()) {
                case ADD -> a + b;
                case SUBTRACT -> a - b;
                case MULTIPLY -> a * b;
                case DIVIDE -> a / b;
                case NEGATE -> -a;
                case SQRT -> Math.sqrt(a);
                case SIN -> Math.sin(a);
                case COS -> Math.cos(a);
                default -> byEvaluator(node, values);
            };
        }
        return ofRoots(values);
    }

    /** How fast the roots change, at evaluated values, when these symbols change at these rates. */
    double[] derivatives(double[] values, List<Expr> symbols, double[] rates) {
        double[] derivatives = new double[values.length];
        bind(derivatives, symbols, rates);
        for (Expr node : operations) {
            for (int i = 0; i < node.operands().size(); i++) {
                double inner = derivatives[node.operand(i).id()];
                double outer = inner == 0 ? 0 : partial(node, i, values);
                derivatives[node.id()] += outer == 0 ? 0 : outer * inner;
            }
        }
        return ofRoots(derivatives);
    }

    static void bind(double[] values, List<Expr> symbols, double[] numbers) {
        for (int i = 0; i < symbols.size(); i++) {
            values[symbols.get(i).id()] = numbers[i];
        }
    }

    private double[] ofRoots(double[] values) {
        double[] picked = new double[roots.size()];
        Arrays.setAll(picked, i -> values[roots.get(i).id()]);
        return picked;
    }

    /** One operation at a time, since the evaluator is too slow to walk whole graphs at every point of a long log. */
    private double byEvaluator(Expr node, double[] values) {
        Expr call = calls.computeIfAbsent(
                node,
                key -> scratch.apply(
                        node.op(),
                        IntStream.range(0, node.operands().size())
                                .mapToObj(i -> node.operand(i).isConstant()
                                        ? scratch.constant(node.operand(i).value())
                                        : placeholders.get(i))
                                .toList()));
        return Evaluator.evaluate(
                List.of(call),
                symbol -> values[node.operand(placeholders.indexOf(symbol)).id()])[0];
    }

    private static double partial(Expr node, int operand, double[] values) {
        double value = values[node.id()];
        double a = values[node.operand(0).id()];
        double b = node.operands().size() > 1 ? values[node.operand(1).id()] : 0;
        boolean first = operand == 0;
        return switch (node.op()) {
            case CONSTANT, SYMBOL, SIGN, FLOOR, LESS, LESS_OR_EQUAL, EQUAL, AND, OR, NOT -> 0;
            case ADD, WRAP -> 1;
            case SUBTRACT -> first ? 1 : -1;
            case MULTIPLY -> first ? b : a;
            case DIVIDE -> first ? 1 / b : -value / b;
            case NEGATE -> -1;
            case ABS -> Math.signum(a);
            case MIN, MAX -> first == (value == a) ? 1 : 0;
            case SQRT -> 0.5 / value;
            case POW -> first ? b * Math.pow(a, b - 1) : value * Math.log(a);
            case EXP -> value;
            case LOG -> 1 / a;
            case SIN -> Math.cos(a);
            case COS -> -Math.sin(a);
            case TAN -> 1 + value * value;
            case ASIN -> 1 / Math.sqrt(1 - a * a);
            case ACOS -> -1 / Math.sqrt(1 - a * a);
            case ATAN -> 1 / (1 + a * a);
            case ATAN2 -> (first ? b : -a) / (a * a + b * b);
            case SINH -> Math.cosh(a);
            case COSH -> Math.sinh(a);
            case TANH -> 1 - value * value;
            case BESSEL -> -bessel(a + 1, b) / 2;
            case SELECT -> operand == (a != 0 ? 1 : 2) ? 1 : 0;
        };
    }

    private static double bessel(double order, double square) {
        Graph graph = new Graph(100);
        Expr call = graph.apply(Op.BESSEL, graph.constant(order), graph.symbol("square"));
        return Evaluator.evaluate(List.of(call), symbol -> square)[0];
    }
}
