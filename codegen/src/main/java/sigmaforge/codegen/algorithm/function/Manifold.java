package sigmaforge.codegen.algorithm.function;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.modeldsl.graph.Derivatives;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.graph.Op;
import sigmaforge.modeldsl.graph.Quaternion;
import sigmaforge.modeldsl.model.Component;
import sigmaforge.modeldsl.model.Type;
import sigmaforge.modeldsl.model.Variable;

/** Several variables as one vector, in which each moves by an error in the way of its own type. */
public record Manifold(List<Variable> variables) {
    /** An angle's one error or a quaternion's three, from this index on. */
    public record Angular(int error, int size) {}

    public int size() {
        return Variable.size(variables);
    }

    public int errorSize() {
        return Variable.errorSize(variables);
    }

    /** For each component of an error, the variable that it belongs to. */
    public List<Variable> errorOwners() {
        return variables.stream()
                .flatMap(variable -> Collections.nCopies(variable.type().errorSize(), variable).stream())
                .toList();
    }

    /** The parts of an error that wrap round. */
    public List<Angular> angular() {
        List<Component> errors = Component.of(variables);
        return IntStream.range(0, errors.size())
                .filter(i -> errors.get(i).index() == 0
                        && (errors.get(i).isAngle() || errors.get(i).isRotation()))
                .mapToObj(i -> new Angular(i, errors.get(i).variable().type().errorSize()))
                .toList();
    }

    /** Where each quaternion's error starts. */
    public List<Integer> rotations() {
        return angular().stream()
                .filter(part -> part.size() == 3)
                .map(Angular::error)
                .toList();
    }

    /** For each component of an error, its unit in SI. A quaternion's error is in radians. */
    public List<Double> errorUnits() {
        return errorOwners().stream()
                .map(owner -> owner.type().kind() == Type.Kind.QUATERNION
                        ? 1
                        : owner.unit().scale())
                .toList();
    }

    /** A value that is given in the variables' declared units. */
    public List<Expr> inSi(List<Expr> declared) {
        return each(
                declared,
                (i, part) -> part.stream()
                        .map(value -> value.times(variables.get(i).unit().scale()))
                        .toList());
    }

    /** For each component of an error, the condition that its value is not NaN. A quaternion needs all four numbers. */
    public List<Expr> presence(List<Expr> value) {
        return each(value, (i, part) -> {
            Graph graph = part.get(0).graph();
            List<Expr> notNan = part.stream()
                    .map(number -> graph.apply(Op.EQUAL, number, number))
                    .toList();
            return variables.get(i).type().kind() == Type.Kind.QUATERNION
                    ? Collections.nCopies(3, graph.all(notNan))
                    : notNan;
        });
    }

    /** The value moved by an error. */
    public List<Expr> plus(List<Expr> value, List<Expr> error) {
        List<List<Expr>> errors = split(error, Type::errorSize);
        return each(value, (i, part) -> variables.get(i).type().plus(part, errors.get(i)));
    }

    /** The shortest error that leads from the origin to the value. */
    public List<Expr> minus(List<Expr> value, List<Expr> origin) {
        List<List<Expr>> origins = split(origin, Type::size);
        return each(value, (i, part) -> variables.get(i).type().minus(part, origins.get(i)));
    }

    /** How the error about value + offset changes with the offset. It is the identity, but for quaternions. */
    public Matrix tangent(Matrix offset) {
        return onQuaternions(offset, Manifold::bodyRate);
    }

    /** Takes a small error about value + offset to the same motion about the value. It too is the identity but for quaternions. */
    public Matrix rotation(Matrix offset) {
        return onQuaternions(
                offset, (rotation, axis) -> Quaternion.exp(rotation).matrixColumn(axis));
    }

    /** The inverse of {@link #rotation}: it takes a small error about the value to the same motion about value + offset. */
    public Matrix transport(Matrix offset) {
        return rotation(offset).transposed();
    }

    /** The identity, but for each quaternion's block, whose columns follow from its part of the offset. */
    private Matrix onQuaternions(Matrix offset, BiFunction<List<Expr>, Integer, List<Expr>> column) {
        Graph graph = offset.tape().graph();
        Map<Integer, List<Expr>> blockColumns = new HashMap<>();
        List<Integer> corners = new ArrayList<>();
        for (Variable variable : variables) {
            int corner = corners.size();
            corners.addAll(Collections.nCopies(variable.type().errorSize(), corner));
            if (variable.type().kind() == Type.Kind.QUATERNION) {
                List<Expr> rotation = offset.column(0).subList(corner, corner + 3);
                IntStream.range(0, 3).forEach(axis -> blockColumns.put(corner + axis, column.apply(rotation, axis)));
            }
        }
        return Matrix.of(offset.tape(), corners.size(), corners.size(), (i, j) -> {
            List<Expr> rotated = blockColumns.get(j);
            return rotated != null && corners.get(i).equals(corners.get(j))
                    ? rotated.get(i - corners.get(i))
                    : graph.constant(i == j ? 1 : 0);
        });
    }

    /** The body rate of exp(rotation), as one component of the rotation vector grows. */
    private static List<Expr> bodyRate(List<Expr> rotation, int axis) {
        Graph graph = rotation.get(0).graph();
        List<Expr> symbols = List.of(graph.symbol("x"), graph.symbol("y"), graph.symbol("z"));
        Quaternion rotated = Quaternion.exp(symbols);
        Quaternion rate =
                rotated.conjugate().times(Quaternion.of(Derivatives.of(rotated.components(), symbols.get(axis))));
        return graph.substitute(
                rate.vector().stream().map(half -> half.times(2)).toList(), symbols, rotation);
    }

    /** The value in the coordinates of its error, in which a quaternion is 0. */
    public List<Expr> origin(List<Expr> value) {
        return each(
                value,
                (i, part) -> variables.get(i).type().kind() == Type.Kind.QUATERNION
                        ? Collections.nCopies(3, part.get(0).graph().zero())
                        : part);
    }

    /** The value with its angles wrapped and its quaternions normalised. */
    public List<Expr> canonical(List<Expr> value) {
        return each(value, (i, part) -> variables.get(i).type().canonical(part));
    }

    /** Joins what the function makes of each variable's index and its part of the value. */
    public List<Expr> each(List<Expr> value, BiFunction<Integer, List<Expr>, List<Expr>> function) {
        List<List<Expr>> parts = split(value, Type::size);
        return IntStream.range(0, parts.size())
                .mapToObj(i -> function.apply(i, parts.get(i)))
                .flatMap(List::stream)
                .toList();
    }

    List<List<Expr>> split(List<Expr> whole, Function<Type, Integer> size) {
        List<List<Expr>> parts = new ArrayList<>();
        int offset = 0;
        for (Variable variable : variables) {
            int end = offset + size.apply(variable.type());
            parts.add(whole.subList(offset, end));
            offset = end;
        }
        return parts;
    }
}
