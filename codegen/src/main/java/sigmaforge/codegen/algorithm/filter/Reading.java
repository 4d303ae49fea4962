package sigmaforge.codegen.algorithm.filter;

import java.util.Collections;
import java.util.List;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.codegen.algorithm.function.RandomFunction;
import sigmaforge.codegen.algorithm.moments.Moments;
import sigmaforge.codegen.algorithm.moments.Transform;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.graph.Op;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.modeldsl.model.Type;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.runtime.Status;

/** A sensor's reading as one routine sees it, with the channels that are absent masked out. */
final class Reading {
    /**
     * The sensor as an affine function of the estimate's error, and how far the reading is from its value at 0.
     *
     * @param sampledAxes along how many columns of a factor the slope was found from points
     */
    record Linearised(Moments moments, Matrix innovation, int sampledAxes) {}

    private final RoutineContext frame;
    private final Sensor sensor;
    private final BlockMethod method;
    private final boolean partial;
    private final Manifold channels;
    private final List<Expr> values;
    private final List<Expr> present;

    Reading(RoutineContext frame, Sensor sensor, BlockMethod method, boolean partial) {
        this.frame = frame;
        this.sensor = sensor;
        this.method = method;
        this.partial = partial;
        channels = new Manifold(sensor.channels());
        frame.bind(sensor.inputs(), Memory.READING);
        values = frame.load(sensor.channels(), Memory.READING, Variable.size(sensor.inputs()));
        present = partial
                ? presence()
                : Collections.nCopies(channels.errorSize(), frame.tape().graph().one());
        frame.tape().require(count().greaterThan(0), Status.NO_READING);
    }

    RoutineContext frame() {
        return frame;
    }

    /** For each component of the innovation, the condition that it was read. */
    List<Expr> present() {
        return present;
    }

    /** How many of them were. */
    Expr count() {
        Graph graph = frame.tape().graph();
        return graph.sum(
                present.stream().map(is -> is.select(graph.one(), graph.zero())).toList());
    }

    /** The sensor's function about any value of the states. */
    RandomFunction function(List<Expr> centre) {
        RandomFunction function = frame.function(sensor.block(), centre);
        return partial ? function.masked(present) : function;
    }

    List<Expr> inSi() {
        return RoutineContext.inSi(sensor.channels(), values);
    }

    /** The reading less a value of the channels. */
    Matrix minus(List<Expr> predicted) {
        Tape tape = frame.tape();
        List<Expr> residual = channels.minus(inSi(), predicted);
        return Matrix.of(
                tape,
                residual.size(),
                1,
                (i, j) -> present.get(i).select(residual.get(i), tape.graph().zero()));
    }

    /** About a Gaussian, for a filter whose estimate is that Gaussian. */
    Linearised at(List<Expr> mean, Transform.Factor factor) {
        RandomFunction function = function(mean);
        Moments moments = method.moments(function, factor);
        Matrix innovation = minus(channels.plus(function.centre(), moments.meanOffset()));
        return new Linearised(
                moments,
                innovation.named("innovation").stage("innovation", "Compare the reading with its prediction."),
                moments.whitenedJacobian().columns());
    }

    /** About another Gaussian than the estimate, whose mean is at this offset from it. */
    Linearised linearisedAbout(Matrix offset, Transform.Factor factor) {
        Linearised there = at(frame.states().plus(frame.mean(), offset.column(0)), factor);
        Matrix jacobian =
                there.moments().wholeJacobian(factor).times(frame.states().tangent(offset));
        return new Linearised(
                there.moments().withJacobian(jacobian),
                there.innovation()
                        .plus(jacobian.times(offset))
                        .stage("extrapolate", "Follow that line back to the estimate."),
                there.sampledAxes());
    }

    /** A quaternion needs all four numbers. */
    private List<Expr> presence() {
        Graph graph = frame.tape().graph();
        return channels.each(values, (i, part) -> {
            List<Expr> notNan = part.stream()
                    .map(value -> graph.apply(Op.EQUAL, value, value))
                    .toList();
            return sensor.channels().get(i).type().kind() == Type.Kind.QUATERNION
                    ? Collections.nCopies(3, graph.all(notNan))
                    : notNan;
        });
    }
}
