package sigmaforge.codegen.offline.density;

import java.util.List;
import java.util.stream.IntStream;
import sigmaforge.codegen.JavaSource;
import sigmaforge.codegen.algebra.Ldl;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.algorithm.form.Form;
import sigmaforge.codegen.algorithm.function.Bindings;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.codegen.algorithm.function.RandomFunction;
import sigmaforge.codegen.algorithm.moments.Extended;
import sigmaforge.codegen.algorithm.moments.Moments;
import sigmaforge.codegen.algorithm.moments.SigmaPoints;
import sigmaforge.codegen.algorithm.moments.Transform;
import sigmaforge.codegen.algorithm.rule.axial.CubatureQuadrature;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.graph.Op;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Sensor;

/**
 * The Gaussian that any filter's mean and covariance predict for a reading. All filters are scored by this one
 * function, since their own innovations differ in meaning: an iterated filter's has seen the reading.
 */
public final class Forecast {
    private final OfflineFunction arguments;
    private final Tape tape;
    private final Graph graph;

    private Forecast(OfflineFunction arguments) {
        this.arguments = arguments;
        tape = arguments.tape();
        graph = tape.graph();
    }

    /**
     * A function of t, dt, the params, the inputs, the sensor's inputs and channels, the estimate and its covariance, in
     * their declared units. It gives the NIS and the log of the determinant of the innovation's covariance.
     */
    public static JavaSource generate(Model model, Sensor sensor, String packageName, String className) {
        return OfflineFunction.generate(packageName, className, function -> new Forecast(function).of(model, sensor));
    }

    private List<Expr> of(Model model, Sensor sensor) {
        Manifold states = new Manifold(model.stateVariables());
        Manifold channels = new Manifold(sensor.channels());
        Bindings bindings = arguments.bound(arguments.bindings(model), sensor.inputs());
        List<Expr> reading = arguments.inSi(sensor.channels());
        List<Expr> mean = arguments.inSi(states.variables());
        Transform.Factor factor = Form.COVARIANCE.of(covariance(states));

        List<Expr> present = channels.presence(reading);
        RandomFunction function =
                RandomFunction.of(sensor.block(), bindings, states, mean, false).masked(present);
        Moments moments = method(model).moments(function, factor);
        Ldl innovationCovariance = Scatter.ofFactor(moments.onFactor(factor.leadingColumns(moments.observedColumns())))
                .plus(moments.residual())
                .covariance()
                .decomposed();
        List<Expr> residual = channels.minus(reading, channels.plus(function.centre(), moments.meanOffset()));
        Matrix innovation =
                Matrix.of(tape, residual.size(), 1, (i, j) -> present.get(i).select(residual.get(i), graph.zero()));
        List<Expr> squares = innovationCovariance.decorrelated(innovation).column(0).stream()
                .map(Expr::squared)
                .toList();
        return List.of(
                graph.dot(squares, innovationCovariance.inversePivots()),
                graph.sum(innovationCovariance.pivots().stream()
                        .map(p -> p.apply(Op.LOG))
                        .toList()));
    }

    /** Cubature points could leave the values that a discrete or bounded state may have. */
    private static Transform method(Model model) {
        return model.states().stream().anyMatch(state -> state.discrete() || state.isBounded())
                ? new Extended()
                : new SigmaPoints(new CubatureQuadrature(1));
    }

    private Matrix covariance(Manifold states) {
        int n = states.errorSize();
        List<Double> units = states.errorUnits();
        List<Expr> entries = arguments.next(n * n);
        List<Expr> inSi = IntStream.range(0, n * n)
                .mapToObj(k -> entries.get(k).times(units.get(k / n) * units.get(k % n)))
                .toList();
        return Matrix.of(tape, n, n, (i, j) -> inSi.get(Math.max(i, j) * n + Math.min(i, j)));
    }
}
