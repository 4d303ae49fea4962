package sigmaforge.modeldsl.graph;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Makes expressions, simplifying each and sharing common subexpressions. Not safe for concurrent use. */
public final class Graph {
    private record NodeKey(Op op, List<Expr> operands) {}

    private final Map<NodeKey, Expr> operations = new HashMap<>();
    private final Map<Double, Expr> constants = new HashMap<>();
    private final int limit;
    private int size;

    /** A graph of at most {@code limit} nodes. */
    public Graph(int limit) {
        this.limit = limit;
    }

    public Expr constant(double value) {
        // Adding zero turns -0.0 into 0.0, so that there is one zero.
        return constants.computeIfAbsent(value + 0.0, v -> add(Op.CONSTANT, List.of(), v, ""));
    }

    public Expr zero() {
        return constant(0);
    }

    public Expr one() {
        return constant(1);
    }

    /** A new unknown, distinct from any other of the same name. */
    public Expr symbol(String name) {
        return add(Op.SYMBOL, List.of(), Double.NaN, name);
    }

    public Expr apply(Op op, Expr... operands) {
        return apply(op, List.of(operands));
    }

    public Expr apply(Op op, List<Expr> operands) {
        boolean allConstant = true;
        for (Expr operand : operands) {
            if (operand.graph() != this) {
                throw new IllegalArgumentException(operand + " belongs to another graph");
            }
            allConstant &= operand.isConstant();
        }
        if (allConstant) {
            return constant(Evaluator.apply(
                    op, operands.stream().mapToDouble(Expr::value).toArray()));
        }
        List<Expr> ordered = Identities.inCanonicalOrder(op, operands);
        Expr simpler = Identities.simplify(this, op, ordered);
        return simpler != null
                ? simpler
                : operations.computeIfAbsent(new NodeKey(op, ordered), key -> add(op, ordered, Double.NaN, ""));
    }

    /** The sum as a balanced tree, whose additions can overlap in time. */
    public Expr sum(List<Expr> terms) {
        return balanced(Op.ADD, terms.stream().filter(term -> !term.isZero()).toList(), zero());
    }

    /** The condition that all of these hold. */
    public Expr all(List<Expr> conditions) {
        return balanced(Op.AND, conditions, one());
    }

    /** The inner product. Terms with the same constant factor, as a rule's weights are, are added before it is applied. */
    public Expr dot(List<Expr> left, List<Expr> right) {
        Map<Expr, List<Expr>> byFactor = new LinkedHashMap<>();
        for (int i = 0; i < left.size(); i++) {
            Expr a = left.get(i);
            Expr b = right.get(i);
            if (!a.isZero() && !b.isZero()) {
                boolean weighted = a.isConstant() || b.isConstant();
                Expr factor = weighted ? (a.isConstant() ? a : b) : one();
                Expr rest = weighted ? (a.isConstant() ? b : a) : a.times(b);
                byFactor.computeIfAbsent(factor, unused -> new ArrayList<>()).add(rest);
            }
        }
        List<Expr> terms = new ArrayList<>();
        byFactor.forEach((factor, group) -> terms.add(factor.times(sum(group))));
        return sum(terms);
    }

    /** Rebuilds expressions in this graph with some nodes replaced. Every symbol of another graph must be. */
    public List<Expr> substitute(List<Expr> roots, Map<Expr, Expr> replacements) {
        return Nodes.fold(roots, replacements::containsKey, (node, operands) -> {
            Expr replacement = replacements.get(node);
            return replacement != null ? replacement : rebuild(node, operands);
        });
    }

    /** Rebuilds expressions with each variable replaced by the value in the same place. */
    public List<Expr> substitute(List<Expr> roots, List<Expr> variables, List<Expr> values) {
        Map<Expr, Expr> replacements = new HashMap<>();
        for (int i = 0; i < variables.size(); i++) {
            replacements.put(variables.get(i), values.get(i));
        }
        return substitute(roots, replacements);
    }

    /** The node's operation on other operands, in this graph. */
    public Expr rebuild(Expr node, List<Expr> operands) {
        if (node.graph() == this && operands.equals(node.operands())) {
            return node;
        }
        return switch (node.op()) {
            case CONSTANT -> constant(node.value());
            case SYMBOL -> throw new IllegalArgumentException("no value for " + node);
            default -> apply(node.op(), operands);
        };
    }

    private Expr balanced(Op op, List<Expr> terms, Expr neutral) {
        if (terms.size() <= 1) {
            return terms.isEmpty() ? neutral : terms.get(0);
        }
        int half = (terms.size() + 1) / 2;
        return apply(
                op,
                balanced(op, terms.subList(0, half), neutral),
                balanced(op, terms.subList(half, terms.size()), neutral));
    }

    private Expr add(Op op, List<Expr> operands, double value, String name) {
        if (size == limit) {
            throw new TooLargeException(limit, "operations");
        }
        return new Expr(this, size++, op, operands, value, name);
    }
}
