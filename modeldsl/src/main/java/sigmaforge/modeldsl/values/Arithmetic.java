package sigmaforge.modeldsl.values;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import sigmaforge.modeldsl.diagnostics.Location;
import sigmaforge.modeldsl.diagnostics.Rejection;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.graph.Op;
import sigmaforge.modeldsl.graph.Quaternion;
import sigmaforge.modeldsl.model.Type;

/** The operators of the language. */
public record Arithmetic(Graph graph, Dimensions dimensions, Budget budget) {
    private static final String ADD = "add <1> to <2>";
    private static final int MAX_MATRIX_POWER = 64;

    /** The cost of a term of a matrix product that is zero or constant, where that of an operation is 1. */
    private static final double IDLE_TERM = 0.05;

    public Value apply(String operator, Value left, Value right, Location at) {
        if (operator.equals("and") || operator.equals("or")) {
            Op op = operator.equals("and") ? Op.AND : Op.OR;
            return Value.condition(graph.apply(op, left.requireCondition(at), right.requireCondition(at)));
        }
        left.requireNumbers(at);
        right.requireNumbers(at);
        budget.spend(Math.max(left.parts().size(), right.parts().size()), at);
        return switch (operator) {
            case "+" -> sum(Op.ADD, left, right, at, ADD);
            case "-" -> sum(Op.SUBTRACT, left, right, at, "subtract <2> from <1>");
            case "*" -> product(left, right, at);
            case "/" -> quotient(left, right, at);
            case "^" -> power(left, right.requireScalar(at), at);
            default -> Value.condition(comparison(operator, left.requireScalar(at), right.requireScalar(at), at));
        };
    }

    public Value negated(Value value, Location at) {
        return new Value(
                value.type(), value.requireNumbers(at).map(Quantity::negated).parts());
    }

    private Value sum(Op op, Value left, Value right, Location at, String phrase) {
        if (!left.hasShape(right.type())) {
            throw new Rejection(
                    at,
                    "cannot " + phrase.replace("<1>", left.describe()).replace("<2>", right.describe()),
                    left.isQuaternion() ? "turn a quaternion with q * rotation(v)" : "both sides must have one shape");
        }
        List<Quantity> parts = new ArrayList<>();
        for (int i = 0; i < left.parts().size(); i++) {
            Quantity a = left.parts().get(i);
            Quantity b = right.parts().get(i);
            parts.add(new Quantity(
                    graph.apply(op, a.expr(), b.expr()), dimensions.join(a.measure(), b.measure(), at, phrase)));
        }
        return new Value(left.plainType(), parts);
    }

    private Value product(Value left, Value right, Location at) {
        if (left.isScalar() || right.isScalar()) {
            return left.isScalar() && (!right.isScalar() || left.type().equals(Type.SCALAR))
                    ? right.map(left.parts().get(0)::times)
                    : left.map(part -> part.times(right.parts().get(0)));
        }
        boolean turns = left.isQuaternion() || right.isQuaternion();
        if (turns && left.hasShape(right.type())) {
            Quaternion product = Quaternion.of(left.exprs()).times(Quaternion.of(right.exprs()));
            Value other = left.isQuaternion() ? right : left;
            budget.spend(28, at);
            return Value.of(other.type(), product.components(), dimensions.common(other.parts(), at, "a quaternion"));
        }
        if (left.type().columns() != right.type().rows()) {
            String help = left.type().columns() == 1 && right.type().columns() == 1
                    ? "write dot(a, b), cross(a, b), or diag(a) * b for the product of each pair"
                    : "the columns on the left must match the rows on the right; a vector is a column";
            throw new Rejection(
                    at,
                    "cannot multiply " + left.describe() + " by " + right.describe(),
                    turns ? "turn a vector with rotate(q, v), and a quaternion with q * rotation(v)" : help);
        }
        return matrixProduct(left, right, at);
    }

    private Value matrixProduct(Value left, Value right, Location at) {
        int rows = left.type().rows();
        int inner = left.type().columns();
        int columns = right.type().columns();
        List<Quantity> transposed = transpose(right).parts();
        List<List<Quantity>> byColumn = IntStream.range(0, columns)
                .mapToObj(j -> List.copyOf(transposed.subList(j * inner, (j + 1) * inner)))
                .toList();
        List<Quantity> parts = new ArrayList<>();
        for (int i = 0; i < rows; i++) {
            List<Quantity> row = List.copyOf(left.parts().subList(i * inner, (i + 1) * inner));
            byColumn.forEach(column -> parts.add(dot(row, column, at)));
        }
        return new Value(shape(rows, columns), parts);
    }

    private static Type shape(int rows, int columns) {
        return columns == 1 ? Type.vector(rows) : Type.matrix(rows, columns);
    }

    /** Constant terms are summed outside the graph, which would otherwise keep every partial sum. */
    Quantity dot(List<Quantity> left, List<Quantity> right, Location at) {
        List<Expr> terms = new ArrayList<>();
        double constant = 0;
        Measure measure = Measure.BARE;
        for (int k = 0; k < left.size(); k++) {
            Quantity a = left.get(k);
            Quantity b = right.get(k);
            if (a.isBlank() || b.isBlank()) {
                continue;
            }
            Measure term = a.measure().times(b.measure());
            measure = term.origin() == measure.origin() && !term.isFixed()
                    ? measure
                    : dimensions.join(measure, term, at, ADD);
            if (a.expr().isConstant() && b.expr().isConstant()) {
                constant += a.expr().value() * b.expr().value();
            } else {
                terms.add(a.expr().times(b.expr()));
            }
        }
        budget.spend(1 + 2 * terms.size() + IDLE_TERM * left.size(), at);
        return new Quantity(graph.sum(terms).plus(constant), measure);
    }

    static Value transpose(Value value) {
        List<Quantity> parts = new ArrayList<>();
        for (int j = 0; j < value.type().columns(); j++) {
            for (int i = 0; i < value.type().rows(); i++) {
                parts.add(value.part(i, j));
            }
        }
        return value.isScalar()
                ? value
                : new Value(shape(value.type().columns(), value.type().rows()), parts);
    }

    private static Value quotient(Value left, Value right, Location at) {
        if (!right.isScalar()) {
            throw new Rejection(
                    at,
                    "cannot divide by " + right.describe(),
                    right.isQuaternion() ? "multiply by conjugate(q)" : "only a scalar can divide");
        }
        return left.map(part -> part.over(right.parts().get(0)));
    }

    private Value power(Value base, Quantity exponent, Location at) {
        dimensions.requirePure(exponent.measure(), at, "an exponent");
        if (base.isQuaternion()) {
            throw new Rejection(at, "cannot raise a quaternion to a power", "write q * q, or conjugate(q)");
        }
        if (!base.isFlat()) {
            return matrixPower(base, exponent.expr().value(), at);
        }
        budget.spend(4.0 * base.parts().size(), at);
        return base.map(part -> {
            Expr power = graph.apply(Op.POW, part.expr(), exponent.expr());
            if (exponent.expr().isConstant()) {
                return new Quantity(power, part.measure().power(exponent.expr().value()));
            }
            dimensions.requirePure(part.measure(), at, "the base of a power that varies");
            return new Quantity(power, part.measure().times(Measure.RATIO));
        });
    }

    private Value matrixPower(Value base, double exponent, Location at) {
        boolean whole = exponent == Math.rint(exponent) && exponent >= 1 && exponent <= MAX_MATRIX_POWER;
        if (!whole || base.type().rows() != base.type().columns()) {
            throw new Rejection(
                    at,
                    "cannot raise " + base.describe() + " to this power",
                    "a square matrix takes a constant whole power from 1 to " + MAX_MATRIX_POWER);
        }
        Value result = base;
        for (int i = 1; i < exponent; i++) {
            result = matrixProduct(result, base, at);
        }
        return result;
    }

    private Expr comparison(String operator, Quantity left, Quantity right, Location at) {
        dimensions.join(left.measure(), right.measure(), at, "compare <1> with <2>");
        Expr a = left.expr();
        Expr b = right.expr();
        return switch (operator) {
            case "<" -> a.lessThan(b);
            case ">" -> b.lessThan(a);
            case "<=" -> a.atMost(b);
            case ">=" -> b.atMost(a);
            case "==" -> graph.apply(Op.EQUAL, a, b);
            case "!=" -> graph.apply(Op.EQUAL, a, b).not();
            default -> throw new IllegalArgumentException("no operator " + operator);
        };
    }
}
