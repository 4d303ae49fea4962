package sigmaforge.codegen.algorithm.particle;

import java.util.ArrayList;
import java.util.List;
import sigmaforge.codegen.algorithm.form.Form;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.codegen.algorithm.routine.FilterProgram;
import sigmaforge.codegen.algorithm.routine.Reading;
import sigmaforge.codegen.algorithm.routine.Recovery;
import sigmaforge.codegen.algorithm.routine.Restart;
import sigmaforge.codegen.algorithm.routine.RoutineContext;
import sigmaforge.codegen.program.Routine;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Sensor;

/** A filter that evaluates the model at so many points, stores its covariance as it is, and follows a flow by Euler-Maruyama substeps. */
abstract class SampleFilter {
    final Model model;
    final Manifold states;
    final int count;

    SampleFilter(Model model, int count) {
        this.model = model;
        this.count = count;
        states = new Manifold(model.stateVariables());
    }

    abstract int auxiliarySize();

    abstract Routine step(RoutineContext context);

    abstract Routine update(Reading reading);

    abstract Routine restart(RoutineContext context, Restart restart);

    /** The routines that only this filter has. */
    List<FilterProgram.Part> ownParts() {
        return List.of();
    }

    public final FilterProgram program() {
        int auxiliary = auxiliarySize();
        List<FilterProgram.Part> parts = new ArrayList<>(ownParts());
        parts.addAll(Recovery.hooks(
                model,
                this::context,
                (context, widening) -> restart(
                        context,
                        new Restart(
                                Restart.Cause.SET_COVARIANCE,
                                context.mean(),
                                context.uncertainty().propagated(widening)))));
        parts.addAll(Restart.hooks(this::context, this::restart));
        List<FilterProgram.Update> updates = model.sensors().stream()
                .map(sensor -> FilterProgram.Update.of(sensor, pass(update(sensor, false)), () -> update(sensor, true)))
                .toList();
        return new FilterProgram(
                model,
                Form.COVARIANCE,
                auxiliary,
                model.step().flow(),
                pass(step(context(Tape.Goal.SPEED))),
                updates,
                parts);
    }

    final RoutineContext context(Tape.Goal goal) {
        return new RoutineContext(model, goal);
    }

    private Routine update(Sensor sensor, boolean partial) {
        return update(new Reading(context(partial ? Tape.Goal.SIZE : Tape.Goal.SPEED), sensor, partial));
    }

    private FilterProgram.Pass pass(Routine routine) {
        return new FilterProgram.Pass(routine, count, List.of());
    }
}
