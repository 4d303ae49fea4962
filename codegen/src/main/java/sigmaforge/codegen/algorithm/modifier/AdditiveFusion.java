package sigmaforge.codegen.algorithm.modifier;

import java.util.List;
import java.util.function.Supplier;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algorithm.filter.GaussianContext;
import sigmaforge.codegen.algorithm.filter.Modifier;
import sigmaforge.codegen.algorithm.filter.SensorUpdate;
import sigmaforge.codegen.algorithm.form.Uncertainty;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.codegen.algorithm.moments.Moments;
import sigmaforge.codegen.algorithm.routine.EstimateRegion;
import sigmaforge.codegen.program.Routine;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.model.Model;

/**
 * Linearises all the readings between two steps about the same prediction, so that their information adds up and their
 * order does not matter (Liu, Wörgötter and Markelić). It keeps that prediction.
 */
public record AdditiveFusion() implements Modifier.LinearisationStage, Modifier.Listener {
    /** Leaves out the linearisation error, as the paper does. That is overconfident. */
    public record AsPublished() implements Modifier.CorrectionStage {
        @Override
        public Moments sensorMoments(Moments linearised) {
            return linearised.withoutLinearisationError();
        }
    }

    @Override
    public int memorySize(Model model) {
        return EstimateRegion.size(model);
    }

    @Override
    public void replaced(GaussianContext context, List<Expr> mean, Uncertainty uncertainty) {
        prediction(context).store(context.tape(), mean, uncertainty);
    }

    @Override
    public Routine update(Supplier<SensorUpdate> routines) {
        SensorUpdate update = routines.get();
        GaussianContext context = update.context();
        Tape tape = context.tape();
        Manifold states = context.states();
        List<Expr> offset = states.minus(prediction(context).mean().load(tape, states.size()), context.mean());
        Uncertainty predicted = context.form().load(tape, prediction(context).uncertainty(), states.errorSize());
        return update.commit(update.linearisedAbout(Matrix.vector(tape, offset), predicted));
    }

    private EstimateRegion prediction(GaussianContext context) {
        return EstimateRegion.in(context.filter().memoryOf(this), context.model());
    }
}
