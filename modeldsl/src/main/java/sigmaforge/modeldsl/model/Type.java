package sigmaforge.modeldsl.model;

import java.util.List;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Op;
import sigmaforge.modeldsl.graph.Quaternion;

/** The shape of a declared name, and how its values add up. */
public record Type(Kind kind, int rows, int columns) {
    public static final Type SCALAR = new Type(Kind.SCALAR, 1, 1);
    public static final Type ANGLE = new Type(Kind.ANGLE, 1, 1);
    public static final Type QUATERNION = new Type(Kind.QUATERNION, 4, 1);

    /** The language's types, without their sizes. */
    public enum Kind {
        SCALAR,
        ANGLE,
        VECTOR,
        MATRIX,
        QUATERNION
    }

    public static Type vector(int size) {
        return new Type(Kind.VECTOR, size, 1);
    }

    public static Type matrix(int rows, int columns) {
        return new Type(Kind.MATRIX, rows, columns);
    }

    /** The number of components. */
    public int size() {
        return rows * columns;
    }

    /** The number of components in an error, a noise or an innovation. */
    public int errorSize() {
        return kind == Kind.QUATERNION ? 3 : size();
    }

    /** The retraction x ⊞ δ. A quaternion becomes q ⊗ exp(δ), with δ in body axes; an angle is left unwrapped. */
    public List<Expr> plus(List<Expr> value, List<Expr> error) {
        return kind == Kind.QUATERNION
                ? Quaternion.of(value).times(Quaternion.exp(error)).components()
                : pairwise(value, error, Expr::plus);
    }

    /** The inverse of {@link #plus}: the shortest error that leads from {@code origin} to {@code value}. */
    public List<Expr> minus(List<Expr> value, List<Expr> origin) {
        return switch (kind) {
            case QUATERNION ->
                Quaternion.of(origin)
                        .conjugate()
                        .times(Quaternion.of(value))
                        .shortest()
                        .log();
            case ANGLE -> canonical(pairwise(value, origin, Expr::minus));
            case SCALAR, VECTOR, MATRIX -> pairwise(value, origin, Expr::minus);
        };
    }

    /** The value as it is reported: an angle in [-π, π), a quaternion of unit length. */
    public List<Expr> canonical(List<Expr> value) {
        return switch (kind) {
            case QUATERNION -> Quaternion.of(value).normalised().components();
            case ANGLE -> List.of(value.get(0).apply(Op.WRAP));
            case SCALAR, VECTOR, MATRIX -> value;
        };
    }

    static List<Expr> pairwise(List<Expr> left, List<Expr> right, BinaryOperator<Expr> operator) {
        return IntStream.range(0, left.size())
                .mapToObj(i -> operator.apply(left.get(i), right.get(i)))
                .toList();
    }
}
