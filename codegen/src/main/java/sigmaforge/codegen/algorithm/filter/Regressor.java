package sigmaforge.codegen.algorithm.filter;

import java.util.List;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algorithm.smoothing.AffineTransition;
import sigmaforge.codegen.algorithm.smoothing.Gaussian;
import sigmaforge.codegen.algorithm.smoothing.Observation;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.modeldsl.model.Variable;

/** A recipe's methods without its filter, for offline smoothers. Each instance records one routine about the Gaussian in the estimate's place. */
public final class Regressor {
    /**
     * A reading against its regression.
     *
     * @param channels how many of them were read
     */
    public record Sensed(List<Observation> observations, Expr channels) {}

    private final GaussianContext context;

    public Regressor(Model model, GaussianDesign design) {
        context = new GaussianFilter(model, design).context(Tape.Goal.SPEED);
    }

    public Tape tape() {
        return context.tape();
    }

    /** One step or substep, anchored at the mean. */
    public AffineTransition step() {
        Prediction step = Prediction.of(context);
        Matrix noise = step.moments().residual().columns().triangularised().factor();
        return new AffineTransition(
                Gaussian.about(context.states(), context.states().canonical(step.mean()), noise),
                step.moments().wholeJacobian(context.uncertainty()),
                context.mean());
    }

    /** The reading that is in its array. An absent channel becomes unit noise, which says nothing of the state. */
    public Sensed sensed(Sensor sensor) {
        BlockMethod method = new BlockMethod(context.model(), context.filter().design(), sensor.block());
        SensorUpdate update = new SensorUpdate(context, sensor, method, Variable.size(sensor.channels()) > 1);
        SensorUpdate.Linearised line = update.linearised(context.mean(), context.uncertainty());
        // A quaternion's noise is a rotation from its value at the true state, and not from that at the mean.
        Matrix rotation = update.reading()
                .channels()
                .tangent(line.innovation().times(tape().graph().constant(-1)));
        return new Sensed(
                Observation.of(
                        line.innovation(),
                        line.moments().wholeJacobian(context.uncertainty()),
                        line.moments().residual().through(rotation)),
                update.reading().count());
    }
}
