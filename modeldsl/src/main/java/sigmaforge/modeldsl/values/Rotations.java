package sigmaforge.modeldsl.values;

import java.util.List;
import java.util.stream.Stream;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.graph.Op;
import sigmaforge.modeldsl.graph.Quaternion;
import sigmaforge.modeldsl.model.Type;

/** The functions of quaternions. */
final class Rotations {
    private Rotations() {}

    static Value conjugate(BuiltInCall call) {
        List<Quantity> parts = call.vector(0, 4);
        Stream<Quantity> vector = parts.stream().skip(1).map(Quantity::negated);
        return new Value(
                call.numbers(0).type(),
                Stream.concat(Stream.of(parts.get(0)), vector).toList());
    }

    static Value rotation(BuiltInCall call) {
        call.vector(0, 3).forEach(part -> call.requirePure(part.measure()));
        return Value.of(Type.QUATERNION, Quaternion.exp(call.numbers(0).exprs()).components(), Measure.ANY);
    }

    static Value rotate(BuiltInCall call) {
        List<List<Expr>> matrix = matrix(call.quaternion(0));
        Measure measure = call.common(call.vector(1, 3));
        List<Expr> vector = call.numbers(1).exprs();
        return Value.of(
                Type.vector(3),
                matrix.stream().map(row -> call.graph().dot(row, vector)).toList(),
                measure);
    }

    /** Roll, pitch and yaw, such that the rotation is Rz(yaw) Ry(pitch) Rx(roll). */
    static Value euler(BuiltInCall call) {
        Graph graph = call.graph();
        List<List<Expr>> matrix = matrix(call.quaternion(0));
        List<Expr> last = matrix.get(2);
        // Unlike asin, this form of the pitch survives a sine that rounding has pushed past 1.
        Expr level = last.get(1).squared().plus(last.get(2).squared()).sqrt();
        List<Expr> angles = List.of(
                graph.apply(Op.ATAN2, last.get(1), last.get(2)),
                graph.apply(Op.ATAN2, last.get(0).negated(), level),
                graph.apply(Op.ATAN2, matrix.get(1).get(0), matrix.get(0).get(0)));
        return Value.of(Type.vector(3), angles, Measure.RADIANS);
    }

    /** The rotation matrix from body to world, by rows. */
    private static List<List<Expr>> matrix(Quaternion q) {
        Expr one = q.w().graph().one();
        Expr x2 = q.x().plus(q.x());
        Expr y2 = q.y().plus(q.y());
        Expr z2 = q.z().plus(q.z());
        Expr xx = q.x().times(x2);
        Expr yy = q.y().times(y2);
        Expr zz = q.z().times(z2);
        Expr xy = q.x().times(y2);
        Expr xz = q.x().times(z2);
        Expr yz = q.y().times(z2);
        Expr wx = q.w().times(x2);
        Expr wy = q.w().times(y2);
        Expr wz = q.w().times(z2);
        return List.of(
                List.of(one.minus(yy.plus(zz)), xy.minus(wz), xz.plus(wy)),
                List.of(xy.plus(wz), one.minus(xx.plus(zz)), yz.minus(wx)),
                List.of(xz.minus(wy), yz.plus(wx), one.minus(xx.plus(yy))));
    }
}
