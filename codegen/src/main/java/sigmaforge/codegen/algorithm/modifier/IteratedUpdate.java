package sigmaforge.codegen.algorithm.modifier;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algorithm.filter.SensorUpdate;
import sigmaforge.codegen.algorithm.form.Uncertainty;
import sigmaforge.codegen.algorithm.routine.RoutineContext;
import sigmaforge.codegen.program.Routine;
import sigmaforge.codegen.program.Statement;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.runtime.Status;

/**
 * The routines of an {@link Iteration}. An iteration that is refused leaves the outcome of the last good one, so only a
 * refusal of the first is the reading's.
 */
record IteratedUpdate(Iteration settings, Supplier<SensorUpdate> routines) {
    // Where to linearise next, where the last good iteration did, and its result. All are offsets from the prediction.
    private static final Scratch TRIAL = new Scratch("trial");
    private static final Scratch BASE = new Scratch("base");
    private static final Scratch TARGET = new Scratch("target");

    // The rest of the last good iteration's outcome.
    private static final Scratch POSTERIOR = new Scratch("trialUncertainty");
    private static final Scratch REPORT = new Scratch("trialReport");
    private static final Scratch COST = new Scratch("cost");
    private static final Scratch CONVERGED = new Scratch("converged");

    /** Whether the latest iteration was good. */
    private static final Scratch ACCEPTED = new Scratch("accepted");

    private static final Scratch DAMPING = new Scratch("damping");

    /** Points find no Jacobian in a direction whose standard deviation has shrunk to this fraction. */
    private static final double COLLAPSED = 1e-12;

    Routine routine() {
        SensorUpdate iterating = routines.get();
        settings.requireSuits(iterating.transform());
        SensorUpdate.Outcome recorded = iterate(iterating);
        Statement.Phase iteration = new Statement.Phase(
                "trial",
                "Linearises the sensor about the trial, and updates the prediction with that.",
                iterating.context().end("hold", "Hold the outcome for the next iteration."));
        Statement loop = new Statement.Iterate(
                List.of(new Statement.Phase("start", "Makes the prediction the first trial.", start()), iteration),
                settings.repeats(),
                new Statement.Phase("propose", "Chooses the next trial, or ends the iteration.", propose()),
                Optional.of(iteration));

        SensorUpdate update = routines.get();
        RoutineContext context = update.context();
        Iterator<Expr> held =
                REPORT.load(context.tape(), reportAndEffects(recorded).size()).iterator();
        SensorUpdate.Outcome last = new SensorUpdate.Outcome(
                (settings.isDamped() ? BASE : TARGET).offset(context).column(0),
                POSTERIOR.uncertainty(context),
                recorded.report().map(value -> held.next()),
                recorded.effects().map(value -> held.next()));
        return update.commit(context.mean(), last).after(loop);
    }

    private static List<Expr> reportAndEffects(SensorUpdate.Outcome outcome) {
        List<Expr> values = new ArrayList<>();
        UnaryOperator<Expr> collect = value -> {
            values.add(value);
            return value;
        };
        outcome.report().map(collect);
        outcome.effects().map(collect);
        return values;
    }

    private Routine start() {
        RoutineContext context = routines.get().context();
        Graph graph = context.tape().graph();
        TRIAL.setOffset(Matrix.zero(context.tape(), context.states().errorSize(), 1));
        POSTERIOR.setUncertainty(context, context.uncertainty());
        if (settings.isDamped()) {
            COST.setNumber(context, graph.constant(Double.POSITIVE_INFINITY));
            DAMPING.setNumber(context, graph.zero());
        }
        return context.end("start", "Start from the prediction.");
    }

    private SensorUpdate.Outcome iterate(SensorUpdate update) {
        RoutineContext context = update.context();
        Tape tape = context.tape();
        Uncertainty prior = context.uncertainty();
        Matrix trial = TRIAL.offset(context);
        Uncertainty around = POSTERIOR.uncertainty(context);
        SensorUpdate.Linearised linearised = update.linearisedAbout(trial, around);
        requireVariance(around, prior, linearised.sampledAxes());
        SensorUpdate.Outcome outcome = update.updated(context.mean(), prior, linearised);

        if (settings.isDamped()) {
            Matrix residual = linearised
                    .innovation()
                    .minus(linearised.moments().jacobian().times(trial));
            Expr cost = Iteration.cost(prior, trial, linearised.moments().residual(), residual);
            tape.require(tape.name("cost", cost).atMost(COST.number(context)), Status.REJECTED);
            tape.stage("cost", "Refuse a trial that is less probable than the last good one.", List.of());
            COST.setNumber(context, cost);
            BASE.setOffset(trial);
        }
        Matrix target = Matrix.vector(tape, outcome.meanCorrection());
        if (settings.tolerance() > 0) {
            CONVERGED.setNumber(context, settings.hasConverged(target.minus(trial), around, outcome.posterior()));
        }
        TARGET.setOffset(target);
        POSTERIOR.setUncertainty(context, outcome.posterior());
        REPORT.store(tape, reportAndEffects(outcome));
        ACCEPTED.setNumber(context, tape.graph().one());
        return outcome;
    }

    private Routine propose() {
        RoutineContext context = routines.get().context();
        Tape tape = context.tape();
        Expr accepted = ACCEPTED.number(context).greaterThan(0);
        if (settings.tolerance() > 0) {
            tape.require(CONVERGED.number(context).lessThan(1), Status.REJECTED);
        }
        if (settings.isDamped()) {
            Expr damping = tape.name("damping", settings.nextDamping(DAMPING.number(context), accepted));
            Matrix base = BASE.offset(context);
            Matrix step = TARGET.offset(context).minus(base);
            TRIAL.setOffset(base.plus(settings.damped(step, POSTERIOR.uncertainty(context), damping)));
            DAMPING.setNumber(context, damping);
        } else {
            tape.require(accepted, Status.REJECTED);
            TRIAL.setOffset(TARGET.offset(context));
        }
        ACCEPTED.setNumber(context, tape.graph().zero());
        return context.end("propose", "Step on from the last good iteration.");
    }

    /** An exact reading can leave no variance in a direction that had some, and points would find no Jacobian there. */
    private static void requireVariance(Uncertainty around, Uncertainty prior, int columns) {
        Matrix now = around.leadingColumns(columns);
        Matrix before = prior.leadingColumns(columns);
        List<Expr> conditions = IntStream.range(0, columns)
                .mapToObj(i -> now.get(i, i)
                        .lessThan(before.get(i, i).times(COLLAPSED))
                        .not())
                .toList();
        now.tape().require(now.tape().graph().all(conditions), Status.NOT_POSITIVE_DEFINITE);
    }
}
