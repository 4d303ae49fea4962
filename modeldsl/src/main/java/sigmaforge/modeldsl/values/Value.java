package sigmaforge.modeldsl.values;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import sigmaforge.modeldsl.diagnostics.Location;
import sigmaforge.modeldsl.diagnostics.Rejection;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.model.Type;

/**
 * What an expression stands for. A quaternion has unit length; sums and multiples of one are plain vectors.
 *
 * @param parts the components, by rows
 * @param isCondition whether it is true or false, and no number
 */
public record Value(Type type, List<Quantity> parts, boolean isCondition) {
    public Value(Type type, List<Quantity> parts) {
        this(type.kind() == Type.Kind.ANGLE ? Type.SCALAR : type, parts, false);
    }

    public static Value of(Quantity scalar) {
        return new Value(Type.SCALAR, List.of(scalar));
    }

    public static Value of(Expr scalar, Measure measure) {
        return of(new Quantity(scalar, measure));
    }

    public static Value of(Type type, List<Expr> components, Measure measure) {
        return new Value(
                type, components.stream().map(c -> new Quantity(c, measure)).toList());
    }

    public static Value condition(Expr holds) {
        return new Value(Type.SCALAR, List.of(new Quantity(holds, Measure.BARE)), true);
    }

    public List<Expr> exprs() {
        return parts.stream().map(Quantity::expr).toList();
    }

    /** Whether it has one component. A vector of one serves as a scalar. */
    public boolean isScalar() {
        return parts.size() == 1 && !isCondition;
    }

    boolean isQuaternion() {
        return type.kind() == Type.Kind.QUATERNION;
    }

    /** Whether its components stand in one column or one row. */
    public boolean isFlat() {
        return type.rows() == 1 || type.columns() == 1;
    }

    public boolean hasShape(Type other) {
        return type.rows() == other.rows() && type.columns() == other.columns();
    }

    /** The type of a result of this shape. */
    Type plainType() {
        return isQuaternion() ? Type.vector(4) : type;
    }

    Quantity part(int row, int column) {
        return parts.get(row * type.columns() + column);
    }

    /** The component of this index, where a scalar stands for every component. */
    public Quantity broadcast(int index) {
        return parts.get(parts.size() == 1 ? 0 : index);
    }

    public Value map(UnaryOperator<Quantity> function) {
        List<Quantity> results = new ArrayList<>(parts.size());
        parts.forEach(part -> results.add(function.apply(part)));
        return new Value(plainType(), results);
    }

    public Value requireNumbers(Location at) {
        if (isCondition) {
            throw new Rejection(at, "expected a number, but this is a condition", "write if(condition, 1, 0)");
        }
        return this;
    }

    public Quantity requireScalar(Location at) {
        if (!requireNumbers(at).isScalar()) {
            throw new Rejection(at, "expected a scalar, but this is " + describe());
        }
        return parts.get(0);
    }

    public Expr requireCondition(Location at) {
        if (!isCondition) {
            throw new Rejection(at, "expected a condition, but this is " + describe(), "compare it, as in x > 0");
        }
        return parts.get(0).expr();
    }

    /** A whole number that is known at generation time. */
    public int requireWhole(Location at, String what) {
        Expr number = requireScalar(at).expr();
        if (!number.isConstant()) {
            throw new Rejection(at, what + " must be a constant", "use numbers and consts only");
        }
        if (number.value() != Math.rint(number.value())) {
            throw new Rejection(at, what + " must be a whole number, but this is " + number.value());
        }
        return (int) number.value();
    }

    public String describe() {
        return isCondition ? "a condition" : describe(type);
    }

    public static String describe(Type type) {
        return switch (type.kind()) {
            case SCALAR -> "a scalar";
            case ANGLE -> "an angle";
            case VECTOR -> "a vector(" + type.rows() + ")";
            case MATRIX -> "a matrix(" + type.rows() + ", " + type.columns() + ")";
            case QUATERNION -> "a quaternion";
        };
    }
}
