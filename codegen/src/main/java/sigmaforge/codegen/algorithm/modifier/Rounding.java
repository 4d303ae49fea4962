package sigmaforge.codegen.algorithm.modifier;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import sigmaforge.codegen.algebra.Ldl;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.algebra.Whitening;
import sigmaforge.codegen.algorithm.filter.Modifier;
import sigmaforge.codegen.algorithm.filter.SensorUpdate;
import sigmaforge.codegen.algorithm.form.Uncertainty;
import sigmaforge.codegen.algorithm.function.RandomFunction;
import sigmaforge.codegen.algorithm.moments.Moments;
import sigmaforge.codegen.algorithm.routine.RoutineContext;
import sigmaforge.codegen.program.Routine;
import sigmaforge.codegen.program.Statement;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.runtime.Status;

/**
 * The "rounding error" of Zhang and Wen (2024): before an update, a centre moves towards the reading by least squares,
 * a level at a time.
 *
 * @param published whether the centre then replaces the prediction, which uses the reading twice; otherwise it is only
 *     the place to linearise
 */
public record Rounding(int levels, double epsilon, double tolerance, boolean published)
        implements Modifier.LinearisationStage {
    /** The sum of the levels' corrections. */
    private static final Scratch CENTRE = new Scratch("centre");

    /** In the published form, the prediction's covariance plus the square of each correction. */
    private static final Scratch WIDENED = new Scratch("centreUncertainty");
    /** A pivot below this share of its diagonal entry is rounding error. */
    private static final double SINGULAR = 1e-12;

    @Override
    public boolean changesLinearSensors() {
        return published;
    }

    /** A level that is refused is the last, and moves nothing. */
    @Override
    public Routine update(Supplier<SensorUpdate> routines) {
        return finish(routines.get())
                .after(new Statement.Iterate(
                        List.of(new Statement.Phase(
                                "start",
                                "Puts the centre at the prediction.",
                                start(routines.get().context()))),
                        levels,
                        new Statement.Phase(
                                "level",
                                "Moves the centre towards the reading, or ends the levels.",
                                level(routines.get())),
                        Optional.empty()));
    }

    private Routine start(RoutineContext context) {
        CENTRE.setOffset(Matrix.zero(context.tape(), context.states().errorSize(), 1));
        if (published) {
            WIDENED.setUncertainty(context, context.uncertainty());
        }
        return context.end("start", "Start from the prediction.");
    }

    private Routine level(SensorUpdate update) {
        RoutineContext context = update.context();
        Matrix centre = CENTRE.offset(context);
        int n = centre.rows();
        RandomFunction function = update.function(context.states().plus(context.mean(), centre.column(0)));
        Matrix jacobian = function.jacobian(function.smoothOutputs())
                .columns(0, n)
                .times(context.states().tangent(centre));
        Matrix correction = fit(
                jacobian,
                update.reading().minus(function.centre()),
                update.reading().present());
        if (published) {
            Uncertainty widened = WIDENED.uncertainty(context)
                    .propagated(Moments.affine(Matrix.identity(context.tape(), n), Scatter.ofFactor(correction)));
            context.check(correction.column(0), widened);
            WIDENED.setUncertainty(context, widened);
            CENTRE.setOffset(centre.plus(correction));
        } else {
            // Points find no Jacobian where the prediction has no variance, so the centre must not move there.
            Matrix factor = context.uncertainty().leadingColumns(n);
            Matrix possible = factor.times(Whitening.of(factor).applied(correction));
            context.check(possible.column(0), context.uncertainty());
            CENTRE.setOffset(centre.plus(possible));
        }
        return context.end("move", "Move the centre.");
    }

    private Routine finish(SensorUpdate update) {
        RoutineContext context = update.context();
        Matrix centre = CENTRE.offset(context);
        if (!published) {
            return update.commit(update.linearisedAbout(centre, context.uncertainty()));
        }
        List<Expr> mean = context.states().plus(context.mean(), centre.column(0));
        Uncertainty widened = WIDENED.uncertainty(context);
        return update.commit(mean, update.updated(mean, widened, update.linearised(mean, widened)));
    }

    /** ξ = Hᵀ (H Hᵀ + εI)⁻¹ (y - h(c)). The routine ends if there is none, or if it is negligible. */
    private Matrix fit(Matrix jacobian, Matrix residual, List<Expr> present) {
        Tape tape = jacobian.tape();
        Graph graph = tape.graph();
        List<Expr> guard = present.stream()
                .map(is -> is.select(graph.constant(epsilon), graph.one()))
                .toList();
        Matrix normal = jacobian.timesSymmetric(jacobian.transposed()).plus(Matrix.diagonal(tape, guard));
        Ldl parts = normal.decomposed();
        for (int i = 0; i < normal.rows(); i++) {
            tape.require(
                    normal.get(i, i).times(SINGULAR).lessThan(parts.pivots().get(i)), Status.NOT_POSITIVE_DEFINITE);
        }
        Matrix step = jacobian.transposed()
                .overTransposed(parts.lower())
                .timesDiagonal(parts.inversePivots())
                .times(parts.decorrelated(residual))
                .named("roundingError");
        tape.require(graph.dot(step.column(0), step.column(0)).atLeast(tolerance * tolerance), Status.REJECTED);
        return step.stage("fit", "Fit the reading by damped least squares.");
    }
}
