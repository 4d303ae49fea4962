package sigmaforge.modeldsl.graph;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A node of a {@link Graph}. Equal expressions are the same object, and a node's id exceeds its operands'. */
public final class Expr {
    private final Graph graph;
    private final int id;
    private final Op op;
    private final List<Expr> operands;
    private final double value;
    private final String name;

    Expr(Graph graph, int id, Op op, List<Expr> operands, double value, String name) {
        this.graph = graph;
        this.id = id;
        this.op = op;
        this.operands = operands;
        this.value = value;
        this.name = name;
    }

    public Graph graph() {
        return graph;
    }

    /** The node's place in its graph's order of creation. */
    public int id() {
        return id;
    }

    public Op op() {
        return op;
    }

    public List<Expr> operands() {
        return operands;
    }

    public Expr operand(int index) {
        return operands.get(index);
    }

    /** A constant's value; NaN for any other node. */
    public double value() {
        return value;
    }

    /** A symbol's name; empty for any other node. */
    public String name() {
        return name;
    }

    public boolean isConstant() {
        return op == Op.CONSTANT;
    }

    public boolean is(double constant) {
        return value == constant;
    }

    public boolean isZero() {
        return value == 0;
    }

    public Expr plus(Expr other) {
        return graph.apply(Op.ADD, this, other);
    }

    public Expr plus(double other) {
        return plus(graph.constant(other));
    }

    public Expr minus(Expr other) {
        return graph.apply(Op.SUBTRACT, this, other);
    }

    public Expr times(Expr other) {
        return graph.apply(Op.MULTIPLY, this, other);
    }

    public Expr times(double other) {
        return times(graph.constant(other));
    }

    public Expr over(Expr other) {
        return graph.apply(Op.DIVIDE, this, other);
    }

    public Expr negated() {
        return apply(Op.NEGATE);
    }

    public Expr reciprocal() {
        return graph.one().over(this);
    }

    public Expr squared() {
        return times(this);
    }

    public Expr sqrt() {
        return apply(Op.SQRT);
    }

    public Expr abs() {
        return apply(Op.ABS);
    }

    /** A function of this one operand. */
    public Expr apply(Op function) {
        return graph.apply(function, this);
    }

    public Expr lessThan(Expr other) {
        return graph.apply(Op.LESS, this, other);
    }

    public Expr lessThan(double other) {
        return lessThan(graph.constant(other));
    }

    public Expr greaterThan(double other) {
        return graph.constant(other).lessThan(this);
    }

    public Expr atMost(Expr other) {
        return graph.apply(Op.LESS_OR_EQUAL, this, other);
    }

    public Expr atLeast(double other) {
        return graph.constant(other).atMost(this);
    }

    public Expr and(Expr other) {
        return graph.apply(Op.AND, this, other);
    }

    public Expr or(Expr other) {
        return graph.apply(Op.OR, this, other);
    }

    public Expr not() {
        return apply(Op.NOT);
    }

    /** With this as the condition, one of two values. A NaN in the other one does not leak. */
    public Expr select(Expr whenTrue, Expr whenFalse) {
        return graph.apply(Op.SELECT, this, whenTrue, whenFalse);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return this == other;
    }

    /** The id, so that hash tables of nodes have the same order on every run. */
    @Override
    public int hashCode() {
        return id;
    }

    @Override
    public String toString() {
        return switch (op) {
            case CONSTANT -> Double.toString(value);
            case SYMBOL -> name;
            default -> op + "#" + id;
        };
    }
}
