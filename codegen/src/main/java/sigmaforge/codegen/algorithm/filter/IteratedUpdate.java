package sigmaforge.codegen.algorithm.filter;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algorithm.form.Form;
import sigmaforge.codegen.algorithm.form.Uncertainty;
import sigmaforge.codegen.algorithm.modifier.Iteration;
import sigmaforge.codegen.program.Routine;
import sigmaforge.codegen.program.Statement;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.runtime.Status;

/**
 * An update that one routine, the turn, makes over and over from the same prediction. A turn that is refused leaves the
 * outcome of the last good one. Only the first turn's refusal is the reading's.
 */
final class IteratedUpdate {
    // Where to linearise next, where the last good turn did, and where it leads. All are offsets from the prediction.
    private static final Passed TRIAL = new Passed("trial");
    private static final Passed BASE = new Passed("base");
    private static final Passed TARGET = new Passed("target");

    // The rest of the last good turn's outcome.
    private static final Passed POSTERIOR = new Passed("trialSpread");
    private static final Passed REPORT = new Passed("trialReport");
    private static final Passed AUXILIARY = new Passed("trialKept");
    private static final Passed COST = new Passed("cost");
    private static final Passed SETTLED = new Passed("settled");

    /** Whether the latest turn was good. */
    private static final Passed ACCEPTED = new Passed("accepted");

    private static final Passed CAUTION = new Passed("caution");

    /** A direction whose spread has shrunk to this share has too little of it left for points to find a slope. */
    private static final double COLLAPSED = 1e-12;

    private final SensorUpdate update;
    private final Iteration iteration;
    private final Form form;
    private final boolean partial;

    IteratedUpdate(SensorUpdate update, Iteration iteration, Form form, boolean partial) {
        this.update = update;
        this.iteration = iteration;
        this.form = form;
        this.partial = partial;
    }

    Routine routine() {
        Reading inTurn = update.reading(partial);
        SensorUpdate.Outcome recorded = turn(inTurn);
        Statement.Phase turn = new Statement.Phase(
                "turn",
                "Linearises the sensor at the trial, and updates the prediction with that.",
                inTurn.frame().end("hold", "Hold the outcome for the next turn."));
        Statement loop = new Statement.Iterate(
                List.of(new Statement.Phase("start", "Makes the prediction the first trial.", start()), turn),
                iteration.repeats(),
                new Statement.Phase("propose", "Chooses the next trial, or ends the iteration.", propose()),
                Optional.of(turn));

        Reading reading = update.reading(partial);
        RoutineContext frame = reading.frame();
        SensorUpdate.Outcome last = new SensorUpdate.Outcome(
                (iteration.isDamped() ? BASE : TARGET).offset(frame).column(0),
                POSTERIOR.uncertainty(frame, form),
                REPORT.load(frame.tape(), recorded.report().size()),
                AUXILIARY.load(frame.tape(), recorded.auxiliary().size()));
        return update.concluded(reading, frame.mean(), last).after(loop);
    }

    private Routine start() {
        RoutineContext frame = update.reading(partial).frame();
        Graph graph = frame.tape().graph();
        TRIAL.setOffset(Matrix.zero(frame.tape(), frame.states().errorSize(), 1));
        POSTERIOR.setUncertainty(frame, frame.uncertainty());
        if (iteration.isDamped()) {
            COST.setNumber(frame, graph.constant(Double.POSITIVE_INFINITY));
            CAUTION.setNumber(frame, graph.zero());
        }
        return frame.end("start", "Start from the prediction.");
    }

    private SensorUpdate.Outcome turn(Reading reading) {
        RoutineContext frame = reading.frame();
        Tape tape = frame.tape();
        Uncertainty prior = frame.uncertainty();
        Matrix trial = TRIAL.offset(frame);
        Uncertainty around = POSTERIOR.uncertainty(frame, form);
        Reading.Linearised linearised = reading.linearisedAbout(trial, around);
        requireSpread(around, prior, linearised.sampledAxes());
        SensorUpdate.Outcome outcome = update.weighed(reading, frame.mean(), prior, linearised);

        if (iteration.isDamped()) {
            Matrix residual = linearised
                    .innovation()
                    .minus(linearised.moments().jacobian().times(trial));
            Expr cost = Iteration.cost(prior, trial, linearised.moments().residual(), residual);
            tape.require(tape.name("cost", cost).atMost(COST.number(frame)), Status.REJECTED);
            tape.stage("cost", "Refuse a trial that is less probable than the last good one.", List.of());
            COST.setNumber(frame, cost);
            BASE.setOffset(trial);
        }
        Matrix target = Matrix.vector(tape, outcome.shift());
        if (iteration.tolerance() > 0) {
            SETTLED.setNumber(frame, iteration.isSettled(target.minus(trial), around, outcome.posterior()));
        }
        TARGET.setOffset(target);
        POSTERIOR.setUncertainty(frame, outcome.posterior());
        REPORT.store(tape, outcome.report());
        AUXILIARY.store(tape, outcome.auxiliary());
        ACCEPTED.setNumber(frame, tape.graph().one());
        return outcome;
    }

    private Routine propose() {
        RoutineContext frame = update.reading(partial).frame();
        Tape tape = frame.tape();
        Expr accepted = ACCEPTED.number(frame).greaterThan(0);
        if (iteration.tolerance() > 0) {
            tape.require(SETTLED.number(frame).lessThan(1), Status.REJECTED);
        }
        if (iteration.isDamped()) {
            Expr caution = tape.name("caution", iteration.caution(CAUTION.number(frame), accepted));
            Matrix base = BASE.offset(frame);
            Matrix step = TARGET.offset(frame).minus(base);
            TRIAL.setOffset(base.plus(iteration.damped(step, POSTERIOR.uncertainty(frame, form), caution)));
            CAUTION.setNumber(frame, caution);
        } else {
            tape.require(accepted, Status.REJECTED);
            TRIAL.setOffset(TARGET.offset(frame));
        }
        ACCEPTED.setNumber(frame, tape.graph().zero());
        return frame.end("propose", "Step on from the last good turn.");
    }

    /** An exact reading can leave no spread in a direction that had some, and points would see no slope there. */
    private static void requireSpread(Uncertainty around, Uncertainty prior, int columns) {
        Matrix now = around.leadingColumns(columns);
        Matrix before = prior.leadingColumns(columns);
        List<Expr> conditions = new ArrayList<>();
        for (int i = 0; i < columns; i++) {
            conditions.add(
                    now.get(i, i).lessThan(before.get(i, i).times(COLLAPSED)).not());
        }
        now.tape().require(now.tape().graph().all(conditions), Status.NOT_POSITIVE_DEFINITE);
    }
}
