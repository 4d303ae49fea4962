package sigmaforge.codegen.algorithm.filter;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algorithm.form.Correction;
import sigmaforge.codegen.algorithm.form.Uncertainty;
import sigmaforge.codegen.algorithm.function.RandomFunction;
import sigmaforge.codegen.algorithm.moments.Moments;
import sigmaforge.codegen.algorithm.moments.Transform;
import sigmaforge.codegen.algorithm.routine.FilterProgram;
import sigmaforge.codegen.algorithm.routine.InnovationReport;
import sigmaforge.codegen.algorithm.routine.Reading;
import sigmaforge.codegen.program.Routine;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.runtime.Status;

/** One routine of the update with a sensor: linearise it, correct the prior, gate the reading, and store the result. */
public final class SensorUpdate {
    /**
     * The sensor as an affine function of the estimate's error, and the reading less that function's value at 0.
     *
     * @param sampledAxes along how many columns of the covariance's factor the Jacobian was found from points
     */
    public record Linearised(Moments moments, Matrix innovation, int sampledAxes) {}

    /** An update that is checked, and neither gated nor stored. */
    public record Outcome(
            List<Expr> meanCorrection, Uncertainty posterior, InnovationReport report, PendingUpdate.Effects effects) {}

    private final GaussianContext context;
    private final Reading reading;
    private final BlockMethod method;
    private final boolean partial;

    SensorUpdate(GaussianContext context, Sensor sensor, BlockMethod method, boolean partial) {
        this.context = context;
        this.method = method;
        this.partial = partial;
        reading = new Reading(context, sensor, partial);
    }

    static FilterProgram.Update routines(GaussianFilter filter, Sensor sensor) {
        BlockMethod method = new BlockMethod(filter.model(), filter.design(), sensor.block());
        Function<Boolean, SensorUpdate> start = general -> new SensorUpdate(
                filter.context(general ? Tape.Goal.SIZE : Tape.Goal.COMMON_CASE),
                sensor,
                method,
                general && Variable.size(sensor.channels()) > 1);
        SensorUpdate probe = start.apply(false);
        RandomFunction function = probe.function(probe.context.mean());
        Modifier.LinearisationStage stage = filter.design()
                .modifiers(Modifier.LinearisationStage.class)
                .filter(modifier -> modifier.changesLinearSensors() || !function.isAffine())
                .findFirst()
                .orElse(routines -> routines.get().aboutEstimate());
        return FilterProgram.Update.of(
                sensor,
                method.pass(stage.update(() -> start.apply(false)), function),
                () -> stage.update(() -> start.apply(true)));
    }

    private Routine aboutEstimate() {
        return commit(linearised(context.mean(), context.uncertainty()));
    }

    public GaussianContext context() {
        return context;
    }

    public Reading reading() {
        return reading;
    }

    /** The method that the recipe, or the sensor's own, names. */
    public Transform transform() {
        return context.filter().design().in(reading.sensor().block()).transform();
    }

    /** The sensor's function about any value of the states. */
    public RandomFunction function(List<Expr> centre) {
        RandomFunction function = context.function(reading.sensor().block(), Modifier.NoiseStage.Source.SENSOR, centre);
        return partial ? function.masked(reading.present()) : function;
    }

    /** Linearises about a Gaussian, for an update of that same Gaussian. */
    public Linearised linearised(List<Expr> mean, Transform.Factor factor) {
        RandomFunction function = function(mean);
        Moments moments = method.moments(function, factor);
        Matrix innovation = reading.minus(reading.channels().plus(function.centre(), moments.meanOffset()));
        return new Linearised(
                moments,
                innovation.named("innovation").stage("innovation", "Compare the reading with its prediction."),
                moments.whitenedJacobian().columns());
    }

    /**
     * Linearises about another Gaussian, whose mean is at this offset from the estimate, for an update of the estimate. A
     * rotation about some axis of the world stays the same rotation at both means, so what one cannot observe, neither can.
     */
    public Linearised linearisedAbout(Matrix wanted, Transform.Factor factor) {
        Matrix offset = context.bindings().withinBounds(context.mean(), wanted);
        Linearised there = linearised(context.states().plus(context.mean(), offset.column(0)), factor);
        Matrix jacobian =
                there.moments().wholeJacobian(factor).times(context.states().transport(offset));
        Matrix innovation = there.innovation().plus(jacobian.times(offset));
        return new Linearised(
                there.moments().withJacobian(jacobian),
                innovation.stage("extrapolate", "Extrapolate the linearisation to the estimate."),
                there.sampledAxes());
    }

    /** The Kalman update of a prior, as the modifiers revise it. The routine is refused unless the result is valid. */
    public Outcome updated(List<Expr> mean, Uncertainty prior, Linearised linearised) {
        List<Modifier.CorrectionStage> stages = context.filter()
                .design()
                .modifiers(Modifier.CorrectionStage.class)
                .toList();
        Moments moments = linearised.moments();
        for (Modifier.CorrectionStage stage : stages) {
            moments = stage.sensorMoments(moments);
        }
        Correction plain = context.form().corrected(prior, moments, linearised.innovation());
        PendingUpdate update = new PendingUpdate(this, prior, moments, linearised.innovation(), plain);
        stages.forEach(stage -> stage.revise(update));
        Correction correction = update.correction();
        Uncertainty posterior = correction
                .posterior()
                .carried(context.states(), Matrix.vector(context.tape(), correction.meanCorrection()));
        // The gate and the caller get the plain NIS, since a modifier may make every reading look plausible.
        InnovationReport report = InnovationReport.of(linearised.innovation(), plain);

        List<Expr> stored =
                new ArrayList<>(context.asNextMean(context.states().plus(mean, correction.meanCorrection())));
        stored.add(report.nis());
        update.effects().ifAccepted().forEach(store -> stored.add(store.value()));
        context.tape().require(plain.solvable(), Status.NOT_POSITIVE_DEFINITE);
        context.check(stored, posterior);
        update.effects().ifAccepted().addAll(context.tape().takeCounts());
        return new Outcome(correction.meanCorrection(), posterior, report, update.effects());
    }

    /** Updates the estimate, stores the result if the gate allows, and ends the routine. */
    public Routine commit(Linearised linearised) {
        return commit(context.mean(), updated(context.mean(), context.uncertainty(), linearised));
    }

    /** The same for an update that has been made, of a prior with this mean. */
    public Routine commit(List<Expr> mean, Outcome outcome) {
        Tape tape = context.tape();
        outcome.effects().always().forEach(tape::add);
        outcome.report().storeAndGate(reading);
        outcome.effects().ifAccepted().forEach(tape::add);
        outcome.effects().inflations().forEach(factor -> context.tell(listener -> listener.inflated(context, factor)));
        context.filter().advanceGenerator(tape);
        return context.store(
                context.asNextMean(context.states().plus(mean, outcome.meanCorrection())), outcome.posterior());
    }
}
