package sigmaforge.codegen.algorithm.modifier;

import java.util.List;
import sigmaforge.codegen.algebra.Packing;
import sigmaforge.codegen.algorithm.filter.GaussianContext;
import sigmaforge.codegen.algorithm.filter.GaussianFilter;
import sigmaforge.codegen.algorithm.filter.Modifier;
import sigmaforge.codegen.algorithm.function.Bound;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.codegen.algorithm.moments.Moments;
import sigmaforge.codegen.algorithm.routine.FilterProgram;
import sigmaforge.codegen.algorithm.smoothing.AffineTransition;
import sigmaforge.codegen.algorithm.smoothing.BackwardRoutines;
import sigmaforge.codegen.program.Region;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.runtime.filter.FixedLagSmoother;

/**
 * Keeps the backward transitions that smooth the estimate of so many predictions ago. The filter's own estimate stays as
 * it is. These routines maintain the newest transition, and {@link FixedLagSmoother} the older ones.
 */
public record FixedLag(int steps) implements Modifier.Listener {
    @Override
    public int memorySize(Model model) {
        return 1 + steps * (1 + AffineTransition.size(new Manifold(model.stateVariables())));
    }

    @Override
    public List<FilterProgram.Part> parts(GaussianFilter filter) {
        GaussianContext opening = filter.context(Tape.Goal.SPEED);
        AffineTransition.identity(opening.tape(), opening.states(), opening.mean())
                .write(newest(opening));
        GaussianContext present = filter.context(Tape.Goal.SPEED);
        BackwardRoutines backward = new BackwardRoutines(present.states());
        return List.of(
                new FilterProgram.Lag(steps, filter.memoryOf(this).start()),
                new FilterProgram.Hook(
                        "runLagOpening",
                        "Sets the newest backward transition to the identity.",
                        opening.end("open", "Store the identity."),
                        true),
                new FilterProgram.Hook(
                        "runLagStart",
                        "Starts the smoother at the present estimate.",
                        backward.start(present.tape(), present.mean(), present.uncertainty()),
                        false),
                new FilterProgram.Hook("runLagStep", "Smooths back through one prediction.", backward.step(), false),
                new FilterProgram.Hook(
                        "runLagEnd", "Finds the lagged mean.", backward.end(Bound.of(filter.model()), true), false));
    }

    @Override
    public void stepped(GaussianContext context, List<Expr> mean, Moments step, boolean continues) {
        AffineTransition back =
                AffineTransition.back(context.states(), context.mean(), context.uncertainty(), step, mean);
        (continues ? composed(context, back) : back).checked().write(newest(context));
        context.tape().stage("reverse", "Store the step's backward transition.", List.of());
    }

    @Override
    public void inflated(GaussianContext context, Expr factor) {
        composed(
                        context,
                        AffineTransition.backFromWidening(
                                context.states(), context.mean(), context.uncertainty(), factor))
                .write(newest(context));
    }

    private AffineTransition composed(GaussianContext context, AffineTransition later) {
        return AffineTransition.read(context.states(), newest(context)).of(later);
    }

    private Packing newest(GaussianContext context) {
        Region memory = context.filter().memoryOf(this);
        return new Packing(context.tape(), memory.array(), memory.start());
    }
}
