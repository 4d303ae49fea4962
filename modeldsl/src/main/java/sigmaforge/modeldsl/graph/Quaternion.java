package sigmaforge.modeldsl.graph;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** A Hamilton quaternion of expressions, scalar first. */
public record Quaternion(Expr w, Expr x, Expr y, Expr z) {
    public static Quaternion of(List<Expr> components) {
        return new Quaternion(components.get(0), components.get(1), components.get(2), components.get(3));
    }

    /** The rotation by a rotation vector. It and its derivatives are smooth at zero. */
    public static Quaternion exp(List<Expr> rotation) {
        Graph graph = rotation.get(0).graph();
        Expr halfAngleSquared = graph.dot(rotation, rotation).times(0.25);
        Expr scale = graph.apply(Op.BESSEL, graph.zero(), halfAngleSquared).times(0.5);
        return new Quaternion(
                graph.apply(Op.BESSEL, graph.constant(-1), halfAngleSquared),
                rotation.get(0).times(scale),
                rotation.get(1).times(scale),
                rotation.get(2).times(scale));
    }

    /** The rotation vector, of length up to 2π, whatever this quaternion's own length. */
    public List<Expr> log() {
        Graph graph = w.graph();
        Expr sine = graph.dot(vector(), vector()).sqrt();
        Expr ratio = sine.greaterThan(0).select(graph.apply(Op.ATAN2, sine, w).over(sine), w.reciprocal());
        return vector().stream().map(ratio.times(2)::times).toList();
    }

    public List<Expr> components() {
        return List.of(w, x, y, z);
    }

    public List<Expr> vector() {
        return List.of(x, y, z);
    }

    public Quaternion times(Quaternion q) {
        return new Quaternion(
                w.times(q.w).minus(x.times(q.x)).minus(y.times(q.y).plus(z.times(q.z))),
                w.times(q.x).plus(x.times(q.w)).plus(y.times(q.z).minus(z.times(q.y))),
                w.times(q.y).plus(y.times(q.w)).plus(z.times(q.x).minus(x.times(q.z))),
                w.times(q.z).plus(z.times(q.w)).plus(x.times(q.y).minus(y.times(q.x))));
    }

    /** A column of the rotation matrix of a unit quaternion. */
    public List<Expr> matrixColumn(int axis) {
        Expr along = vector().get(axis).times(2);
        Expr next = vector().get((axis + 1) % 3);
        Expr last = vector().get((axis + 2) % 3);
        List<Expr> column = new ArrayList<>(List.of(
                next.squared().plus(last.squared()).times(-2).plus(1),
                along.times(next).plus(w.times(2).times(last)),
                along.times(last).minus(w.times(2).times(next))));
        Collections.rotate(column, axis);
        return column;
    }

    public Quaternion conjugate() {
        return new Quaternion(w, x.negated(), y.negated(), z.negated());
    }

    public Expr squaredNorm() {
        return w.graph().dot(components(), components());
    }

    public Quaternion normalised() {
        return scaled(squaredNorm().sqrt().reciprocal());
    }

    /** Of q and -q, which are the same attitude, the one whose {@link #log} is at most π long. */
    public Quaternion shortest() {
        return scaled(w.lessThan(0).select(w.graph().constant(-1), w.graph().one()));
    }

    private Quaternion scaled(Expr factor) {
        return of(components().stream().map(factor::times).toList());
    }
}
