package sigmaforge.codegen.algorithm.filter;

import java.util.List;
import java.util.Optional;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algorithm.flow.Substep;
import sigmaforge.codegen.algorithm.form.Uncertainty;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.codegen.algorithm.function.RandomFunction;
import sigmaforge.codegen.algorithm.moments.Moments;
import sigmaforge.codegen.algorithm.smoothing.AffineTransition;
import sigmaforge.codegen.algorithm.smoothing.Gaussian;
import sigmaforge.codegen.algorithm.smoothing.Observation;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.model.Block;
import sigmaforge.modeldsl.model.Flow;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.modeldsl.model.Variable;

/**
 * The recipe's methods without its filter, for smoothers on the ground. Each instance records one routine about the
 * Gaussian that is in the place of the estimate.
 */
public final class Regressor {
    /**
     * A reading against its regression.
     *
     * @param channels how many of them were read
     */
    public record Sensed(List<Observation> observations, Expr channels) {}

    private final Model model;
    private final Design design;
    private final RoutineContext frame;

    public Regressor(Model model, Design design) {
        this.model = model;
        this.design = design;
        frame = new RoutineContext(model, design, Tape.Goal.SPEED);
    }

    public Tape tape() {
        return frame.tape();
    }

    public List<Expr> mean() {
        return frame.mean();
    }

    public Uncertainty uncertainty() {
        return frame.uncertainty();
    }

    /** How many numbers the recipe keeps. */
    public int auxiliary() {
        return frame.auxiliary().size();
    }

    /** Where the newest step back is among them. */
    public int backwardTransitionStart() {
        return frame.auxiliary().lagStart();
    }

    /** Whether a generator of random numbers is at their end. */
    public boolean draws() {
        return frame.auxiliary().draws();
    }

    /** Whether the runtime cuts the model's flow into substeps. */
    public Optional<Flow> inSubsteps() {
        return FlowStep.inSubsteps(model, design);
    }

    /** One step or substep, anchored at the mean. */
    public AffineTransition step() {
        Block block = model.step().flow().map(Flow::drift).orElse(model.step().block());
        BlockMethod method = new BlockMethod(model, design, block);
        Substep step = model.step()
                .flow()
                .map(flow -> FlowStep.substep(model, design, flow, frame, method))
                .orElseGet(() -> {
                    RandomFunction dynamics = frame.function(block);
                    Moments moments = method.moments(dynamics, uncertainty());
                    return new Substep(frame.states().plus(dynamics.centre(), moments.meanOffset()), moments);
                });
        Matrix noise = step.moments().residual().columns().triangularised().factor();
        return new AffineTransition(
                Gaussian.about(frame.states(), frame.states().canonical(step.mean()), noise),
                step.moments().wholeJacobian(uncertainty()),
                mean());
    }

    /** The reading that is in its array. A channel that is absent is mere unit noise. */
    public Sensed sensed(Sensor sensor) {
        BlockMethod method = new BlockMethod(model, design, sensor.block());
        Reading reading = new Reading(frame, sensor, method, Variable.size(sensor.channels()) > 1);
        Reading.Linearised line = reading.at(mean(), uncertainty());
        // The noise of a quaternion is a turn from the value at the states, and not from that at the mean.
        Matrix turn = new Manifold(sensor.channels())
                .tangent(line.innovation().times(tape().graph().constant(-1)));
        return new Sensed(
                Observation.of(
                        line.innovation(),
                        line.moments().wholeJacobian(uncertainty()),
                        line.moments().residual().through(turn)),
                reading.count());
    }
}
