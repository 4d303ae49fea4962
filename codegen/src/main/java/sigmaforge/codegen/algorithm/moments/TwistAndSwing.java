package sigmaforge.codegen.algorithm.moments;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algorithm.function.RandomFunction;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.graph.Nodes;
import sigmaforge.modeldsl.graph.Op;
import sigmaforge.modeldsl.graph.Quaternion;

/**
 * Places a rule's points on a quaternion as a twist about the axis that is least certain, and then a swing. A sensor that
 * cannot see the twist, as an accelerometer cannot see yaw, then reads the same swing at every point. With both in one
 * rotation vector, a wide twist would foreshorten the swing, and the fit would take that for news of the twist.
 */
final class TwistAndSwing {
    /** Below this spread, in radians, one rotation vector is as good. The twist is phased in up to twice the variance. */
    private static final double NARROW = 0.05;

    /** The same for a function that gives a quaternion, as a step does: only what it adds to the error is foreshortened. */
    private static final double NARROW_IN_A_STEP = 0.5;

    private TwistAndSwing() {}

    /** The same function to first order. */
    static RandomFunction of(RandomFunction function, Transform.Factor factor) {
        Tape tape = function.tape();
        Graph graph = tape.graph();
        double narrow = function.manifold().rotations().isEmpty() ? NARROW : NARROW_IN_A_STEP;
        List<Expr> errors = new ArrayList<>(function.errors());
        List<Expr> twists =
                new ArrayList<>(Collections.nCopies(function.variables().size(), graph.zero()));
        for (int first : function.states().rotations()) {
            List<Expr> error = function.errors().subList(first, first + 3);
            if (Nodes.dependingOn(error, function.outputs()).isEmpty()) {
                continue;
            }
            Matrix rows = factor.leadingColumns(first + 3).block(first, 0, 3, first + 3);
            Matrix covariance = rows.times(rows.transposed()).times(graph.constant(1 / (narrow * narrow)));
            if (!tape.assumes(graph.sum(covariance.diagonal()).greaterThan(1).not())) {
                List<Expr> twist = product(projection(covariance), error);
                List<Expr> swing = IntStream.range(0, 3)
                        .mapToObj(axis -> error.get(axis).minus(twist.get(axis)))
                        .toList();
                List<Expr> whole =
                        Quaternion.exp(twist).times(Quaternion.exp(swing)).log();
                for (int axis = 0; axis < 3; axis++) {
                    twists.set(first + axis, twist.get(axis));
                    errors.set(first + axis, whole.get(axis));
                }
            }
        }
        return errors.equals(function.errors())
                ? function
                : function.between(errors, outputs -> split(function, outputs, twists));
    }

    /**
     * P⁴ / tr P⁴ projects on the widest axis. If none stands out, the twist is parallel to the swing and changes nothing.
     *
     * @param covariance in units of the variance that counts as narrow
     */
    private static Matrix projection(Matrix covariance) {
        Graph graph = covariance.tape().graph();
        Expr variance = graph.apply(Op.MAX, graph.sum(covariance.diagonal()), graph.one());
        Matrix shape = covariance.times(variance.reciprocal());
        Matrix squared = shape.times(shape);
        Matrix fourth = squared.times(squared);
        Expr share = graph.apply(Op.MIN, variance.plus(-1), graph.one());
        Expr trace = graph.apply(Op.MAX, graph.sum(fourth.diagonal()), graph.constant(Double.MIN_NORMAL));
        return fourth.times(share.over(trace)).named("twistProjection");
    }

    /** Each quaternion among the outputs as the twist that the function passes on to it, plus the swing that remains. */
    private static List<Expr> split(RandomFunction function, List<Expr> outputs, List<Expr> twists) {
        List<Expr> result = new ArrayList<>(outputs);
        for (int first : function.manifold().rotations()) {
            List<Expr> twist =
                    product(function.jacobian(function.smoothOutputs().subList(first, first + 3)), twists);
            List<Expr> swing = Quaternion.exp(twist)
                    .conjugate()
                    .times(Quaternion.exp(outputs.subList(first, first + 3)))
                    .log();
            IntStream.range(0, 3)
                    .forEach(axis -> result.set(first + axis, twist.get(axis).plus(swing.get(axis))));
        }
        return result;
    }

    private static List<Expr> product(Matrix matrix, List<Expr> vector) {
        return IntStream.range(0, matrix.rows())
                .mapToObj(i -> matrix.tape().graph().dot(matrix.row(i), vector))
                .toList();
    }
}
