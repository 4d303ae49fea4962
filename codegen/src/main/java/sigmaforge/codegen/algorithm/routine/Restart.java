package sigmaforge.codegen.algorithm.routine;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algorithm.form.Uncertainty;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.codegen.program.Memory;
import sigmaforge.codegen.program.Routine;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Quaternion;
import sigmaforge.modeldsl.model.Type;
import sigmaforge.runtime.Status;

/** A Gaussian that replaces the estimate without a step or a reading. */
public record Restart(Cause cause, List<Expr> mean, Uncertainty uncertainty) {
    /** Why the estimate is replaced. Each cause has a routine, which overrides a method of the runtime. */
    public enum Cause {
        PRIOR("runPrior", "Sets the estimate to the prior."),
        SET_STATE("runStagedState", "Takes the state from the staging buffer."),
        SET_COVARIANCE("runStagedCovariance", "Takes the covariance from the staging buffer.");

        private final String method;
        private final String description;

        Cause(String method, String description) {
            this.method = method;
            this.description = description;
        }
    }

    /**
     * The routines for all the causes.
     *
     * @param completion checks and stores the Gaussian, with whatever else the filter derives from it
     */
    public static <C extends RoutineContext> List<FilterProgram.Part> hooks(
            Function<Tape.Goal, C> contexts, BiFunction<C, Restart, Routine> completion) {
        List<FilterProgram.Part> hooks = new ArrayList<>();
        for (Cause cause : Cause.values()) {
            C context = contexts.apply(Tape.Goal.SIZE);
            hooks.add(new FilterProgram.Hook(
                    cause.method, cause.description, completion.apply(context, of(cause, context)), false));
        }
        return hooks;
    }

    public boolean isPrior() {
        return cause == Cause.PRIOR;
    }

    private static Restart of(Cause cause, RoutineContext context) {
        return switch (cause) {
            case PRIOR -> new Restart(cause, context.priorMean(), context.form().start(context.priorCovariance()));
            case SET_STATE -> new Restart(cause, stagedMean(context.tape(), context.states()), context.uncertainty());
            case SET_COVARIANCE ->
                new Restart(
                        cause,
                        context.mean(),
                        context.form()
                                .of(stagedCovariance(
                                        context.tape(), context.states().errorSize())));
        };
    }

    /** In canonical form. The routine is refused if it has none. */
    private static List<Expr> stagedMean(Tape tape, Manifold states) {
        List<Expr> canonical = states.each(Memory.STAGING.from(0).load(tape, states.size()), (i, part) -> {
            Type type = states.variables().get(i).type();
            if (type.kind() == Type.Kind.QUATERNION) {
                // A square that overflows or underflows would scale the quaternion to another length than 1.
                Expr square = Quaternion.of(part).squaredNorm();
                tape.require(RoutineContext.isModerate(square.plus(square.reciprocal())), Status.OUT_OF_RANGE);
            }
            return type.canonical(part);
        });
        tape.require(RoutineContext.isModerate(tape.graph().sum(canonical).abs()), Status.OUT_OF_RANGE);
        return canonical;
    }

    private static Matrix stagedCovariance(Tape tape, int n) {
        Matrix covariance = Matrix.in(tape, Memory.STAGING, n, n);
        tape.require(covariance.isPositiveSemidefinite(), Status.NEGATIVE_SPREAD);
        return covariance;
    }
}
