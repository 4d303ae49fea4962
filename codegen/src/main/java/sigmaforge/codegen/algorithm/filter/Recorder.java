package sigmaforge.codegen.algorithm.filter;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.algorithm.form.Correction;
import sigmaforge.codegen.algorithm.form.Form;
import sigmaforge.codegen.algorithm.function.Bindings;
import sigmaforge.codegen.algorithm.modifier.Recovery;
import sigmaforge.codegen.algorithm.moments.Moments;
import sigmaforge.codegen.program.Routine;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.runtime.Status;

/** What a {@link Family} records one routine with: the model bound to the filter's memory, the checks and the gate. */
public final class Recorder {
    /** The Gaussian that a caller, a gate's recovery or the prior puts in place of the estimate. */
    public record Start(List<Expr> mean, Matrix covariance, boolean isPrior) {}

    /** A reading against what was expected of it. */
    public record Surprise(List<Expr> report) {}

    private final RoutineContext frame;

    public Recorder(Model model, Design design, Tape.Goal goal) {
        this(new RoutineContext(model, design, goal));
    }

    private Recorder(RoutineContext frame) {
        this.frame = frame;
    }

    /**
     * The program of a filter that stores its covariance as it is, and follows a flow by Euler-Maruyama substeps.
     *
     * @param auxiliary how many numbers it keeps beside the estimate
     * @param points how many it evaluates the model at
     */
    public static FilterProgram program(
            Model model,
            Design design,
            int auxiliary,
            int points,
            Function<Recorder, Routine> step,
            Function<Sensed, Routine> update,
            List<FilterProgram.Hook> hooks) {
        List<FilterProgram.Update> updates = new ArrayList<>();
        for (Sensor sensor : model.sensors()) {
            SensorUpdate shared = new SensorUpdate(model, design, updates.size());
            Function<Boolean, Routine> routine =
                    partial -> update.apply(new Sensed(sensor, shared, shared.reading(partial)));
            updates.add(new FilterProgram.Update(
                    sensor,
                    new FilterProgram.Pass(routine.apply(false), points, List.of()),
                    Variable.size(sensor.channels()) > 1 ? Optional.of(routine.apply(true)) : Optional.empty()));
        }
        FilterProgram.Pass stepping =
                new FilterProgram.Pass(step.apply(new Recorder(model, design, Tape.Goal.SPEED)), points, List.of());
        return new FilterProgram(model, Form.COVARIANCE, auxiliary, model.step().flow(), stepping, updates, hooks);
    }

    /** The hooks that set the estimate from outside, each completed by the same function. */
    public static List<FilterProgram.Hook> restarts(
            Model model, Design design, BiFunction<Recorder, Start, Routine> rest) {
        Function<Function<RoutineContext, Start>, Routine> from = start -> {
            RoutineContext frame = new RoutineContext(model, design, Tape.Goal.SIZE);
            return rest.apply(new Recorder(frame), start.apply(frame));
        };
        List<FilterProgram.Hook> hooks = new ArrayList<>();
        if (model.sensors().stream().anyMatch(SensorUpdate::recovers)) {
            hooks.add(new FilterProgram.Hook(
                    "runInflation",
                    "Starts again, wider, to end a gate's lock-out.",
                    from.apply(Recorder::inflated),
                    false));
        }
        List<Expr> mean =
                model.states().stream().flatMap(state -> state.mean().stream()).toList();
        Routine prior = from.apply(
                frame -> new Start(frame.states().canonical(frame.scope().resolve(mean)), frame.prior(), true));
        hooks.add(new FilterProgram.Hook("runPrior", "Starts from the prior.", prior, false));
        hooks.add(new FilterProgram.Hook(
                "runStagedState",
                "Starts again from the state that the caller gave.",
                from.apply(Recorder::givenState),
                false));
        hooks.add(new FilterProgram.Hook(
                "runStagedCovariance",
                "Starts again from the covariance that the caller gave.",
                from.apply(Recorder::givenCovariance),
                false));
        return hooks;
    }

    private static Start inflated(RoutineContext frame) {
        Expr factor = frame.tape().load(Memory.INFLATION);
        return new Start(
                frame.mean(),
                Recovery.inflated(frame.uncertainty(), frame.states(), factor).covariance(),
                false);
    }

    private static Start givenState(RoutineContext frame) {
        return new Start(frame.givenMean(), frame.uncertainty().covariance(), false);
    }

    private static Start givenCovariance(RoutineContext frame) {
        int n = frame.states().errorSize();
        Matrix covariance = Matrix.in(frame.tape(), Memory.STAGING, n, n);
        frame.tape().require(covariance.isPositiveSemidefinite(), Status.NEGATIVE_SPREAD);
        return new Start(frame.mean(), covariance, false);
    }

    public Tape tape() {
        return frame.tape();
    }

    /** Binds everything but the states and the noise. */
    public Bindings scope() {
        return frame.scope();
    }

    public List<Expr> mean() {
        return frame.mean();
    }

    public Matrix covariance() {
        return frame.uncertainty().covariance();
    }

    /** Refuses the routine unless the new estimate is sound. */
    public void check(List<Expr> mean, Matrix covariance) {
        frame.check(mean, Form.COVARIANCE.of(covariance));
    }

    /** Adds 1 to the risk steps that were skipped, if the condition holds. */
    public void countRiskSkip(Expr skipped) {
        Expr count = tape().load(Memory.RISK_SKIPS);
        tape().store(Memory.RISK_SKIPS, skipped.select(count.plus(1), count));
    }

    /** Stores the new estimate, which must have been checked, and ends the routine. */
    public Routine store(List<Expr> mean, Matrix covariance) {
        return frame.store(mean, Form.COVARIANCE.of(covariance));
    }

    /** The routine of one sensor, with its reading. */
    public static final class Sensed {
        private final Sensor sensor;
        private final SensorUpdate update;
        private final Reading reading;

        private Sensed(Sensor sensor, SensorUpdate update, Reading reading) {
            this.sensor = sensor;
            this.update = update;
            this.reading = reading;
        }

        public Recorder recorder() {
            return new Recorder(reading.frame());
        }

        public Sensor sensor() {
            return sensor;
        }

        /** The channels in SI. One that is absent is NaN. */
        public List<Expr> values() {
            return reading.inSi();
        }

        /** For each component of the innovation, the condition that it was read. */
        public List<Expr> present() {
            return reading.present();
        }

        /** The reading less a value of the channels, and 0 where it is absent. */
        public Matrix minus(List<Expr> predicted) {
            return reading.minus(predicted);
        }

        /** A value of the channels, with another in place of the components that were not read. */
        public List<Expr> orElse(List<Expr> value, List<Expr> other) {
            List<Expr> chosen = new ArrayList<>();
            int row = 0;
            for (Variable channel : sensor.channels()) {
                int errors = channel.type().errorSize();
                for (int i = 0; i < channel.type().size(); i++) {
                    Expr isRead = present().get(row + Math.min(i, errors - 1));
                    chosen.add(isRead.select(value.get(chosen.size()), other.get(chosen.size())));
                }
                row += errors;
            }
            return chosen;
        }

        /**
         * The NIS and the innovation. The routine is refused unless they are finite.
         *
         * @param spread the part of the innovation's covariance that is due to the state
         * @param noise the rest of it
         */
        public Surprise surprise(List<Expr> expected, Matrix spread, Matrix noise) {
            Tape tape = spread.tape();
            Matrix innovation = minus(expected).named("innovation");
            Moments itself = Moments.affine(Matrix.identity(tape, spread.rows()), new Scatter.Whole(noise));
            Correction correction = Form.COVARIANCE.of(spread).corrected(itself, innovation);
            List<Expr> report = new ArrayList<>(List.of(tape.name("nis", correction.nis())));
            report.addAll(innovation.column(0));
            tape.require(RoutineContext.isModerate(tape.graph().sum(report).abs()), Status.UNDEFINED);
            if (SensorUpdate.recovers(sensor)) {
                report.add(Recovery.inflation(correction, itself, reading.count()));
            }
            return new Surprise(report);
        }

        /** Reports the innovation, and leaves the routine if the gate rejects it. */
        public void judge(Surprise surprise) {
            update.judge(reading, surprise.report());
        }
    }
}
