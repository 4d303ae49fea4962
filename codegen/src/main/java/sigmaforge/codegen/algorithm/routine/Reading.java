package sigmaforge.codegen.algorithm.routine;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.codegen.program.Memory;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.runtime.Status;

/** A sensor's reading as one routine sees it, with the absent channels masked out. */
public final class Reading {
    private final RoutineContext context;
    private final Sensor sensor;
    private final Manifold channels;
    private final List<Expr> values;
    private final List<Expr> present;

    /** A {@code partial} reading may have absent channels. The routine is refused if all are. */
    public Reading(RoutineContext context, Sensor sensor, boolean partial) {
        this.context = context;
        this.sensor = sensor;
        channels = new Manifold(sensor.channels());
        context.bind(sensor.inputs(), Memory.READING);
        List<Expr> declared = context.load(sensor.channels(), Memory.READING.from(Variable.size(sensor.inputs())));
        values = channels.inSi(declared);
        present = partial
                ? channels.presence(declared)
                : Collections.nCopies(
                        channels.errorSize(), context.tape().graph().one());
        context.tape().require(count().greaterThan(0), Status.NO_READING);
    }

    public RoutineContext context() {
        return context;
    }

    public Sensor sensor() {
        return sensor;
    }

    public Manifold channels() {
        return channels;
    }

    /** The channels in SI. One that is absent is NaN. */
    public List<Expr> values() {
        return values;
    }

    /** For each component of the innovation, the condition that it was read. */
    public List<Expr> present() {
        return present;
    }

    /** How many components were read. */
    public Expr count() {
        Graph graph = context.tape().graph();
        return graph.sum(
                present.stream().map(is -> is.select(graph.one(), graph.zero())).toList());
    }

    /** The reading less a predicted one, and 0 where it is absent. */
    public Matrix minus(List<Expr> predicted) {
        Tape tape = context.tape();
        List<Expr> residual = channels.minus(values, predicted);
        return Matrix.of(
                tape,
                residual.size(),
                1,
                (i, j) -> present.get(i).select(residual.get(i), tape.graph().zero()));
    }

    /** A value of the channels, with another in place of the components that were not read. */
    public List<Expr> orElse(List<Expr> value, List<Expr> other) {
        List<Expr> chosen = new ArrayList<>();
        int row = 0;
        for (Variable channel : sensor.channels()) {
            int errors = channel.type().errorSize();
            for (int i = 0; i < channel.type().size(); i++) {
                Expr isRead = present.get(row + Math.min(i, errors - 1));
                chosen.add(isRead.select(value.get(chosen.size()), other.get(chosen.size())));
            }
            row += errors;
        }
        return chosen;
    }
}
