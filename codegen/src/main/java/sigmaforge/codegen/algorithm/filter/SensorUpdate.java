package sigmaforge.codegen.algorithm.filter;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.hipparchus.distribution.continuous.ChiSquaredDistribution;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algorithm.form.Correction;
import sigmaforge.codegen.algorithm.form.Uncertainty;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.codegen.algorithm.function.RandomFunction;
import sigmaforge.codegen.algorithm.modifier.AdditiveFusion;
import sigmaforge.codegen.algorithm.modifier.Iteration;
import sigmaforge.codegen.algorithm.modifier.Recovery;
import sigmaforge.codegen.algorithm.modifier.Rounding;
import sigmaforge.codegen.algorithm.modifier.Scoring;
import sigmaforge.codegen.algorithm.modifier.StrongTracking;
import sigmaforge.codegen.algorithm.modifier.Student;
import sigmaforge.codegen.algorithm.moments.Moments;
import sigmaforge.codegen.program.Routine;
import sigmaforge.codegen.program.Slot;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.runtime.Status;

/** The update with one sensor: linearise it, weigh the reading, and then report, gate and store the outcome. */
final class SensorUpdate {
    /**
     * A checked update that is not stored yet.
     *
     * @param report the NIS, the innovation in SI and, if the gate recovers, the inflation that it would take
     * @param auxiliary what the sensor remembers, if the reading is accepted, and after that any fading factor that a lag needs
     */
    record Outcome(List<Expr> shift, Uncertainty posterior, List<Expr> report, List<Expr> auxiliary) {}

    private final Model model;
    private final Design design;
    private final Sensor sensor;
    private final BlockMethod method;
    private final Manifold channels;
    private final List<Slot> auxiliarySlots;

    /** Where the sensor's NIS, and then its innovation, are kept for the caller. */
    private final int reportOffset;

    SensorUpdate(Model model, Design design, int index) {
        this.model = model;
        this.design = design;
        sensor = model.sensors().get(index);
        method = new BlockMethod(model, design, sensor.block());
        channels = new Manifold(sensor.channels());
        auxiliarySlots = new AuxiliaryState(model, design).fading(sensor);
        reportOffset = model.sensors().stream()
                .limit(index)
                .mapToInt(s -> 1 + Variable.errorSize(s.channels()))
                .sum();
    }

    static boolean recovers(Sensor sensor) {
        return sensor.gate().filter(gate -> gate.recoverAfter().isPresent()).isPresent();
    }

    /** A whole reading has a routine of its own, so that it pays nothing for the masks of a partial one. */
    FilterProgram.Update routines() {
        Reading probe = reading(false);
        RandomFunction function = probe.function(probe.frame().mean());
        boolean linear = function.isAffine();
        Optional<Routine> partial = channels.size() > 1 ? Optional.of(update(true, linear)) : Optional.empty();
        return new FilterProgram.Update(sensor, method.pass(update(false, linear), function), partial);
    }

    /** A linear sensor is the same wherever it is linearised, so it pays for no search for a better place. */
    private Routine update(boolean partial, boolean linear) {
        Optional<Iteration> iteration = design.modifier(Iteration.class).filter(any -> !linear);
        if (iteration.isPresent()) {
            iteration.get().requireSuits(design.in(sensor.block()).transform());
            return new IteratedUpdate(this, iteration.get(), design.form(), partial).routine();
        }
        Optional<Rounding> rounding = design.modifier(Rounding.class).filter(shift -> shift.published() || !linear);
        if (rounding.isPresent()) {
            return new RoundedUpdate(this, rounding.get(), design.form(), partial).routine();
        }
        Reading reading = reading(partial);
        RoutineContext frame = reading.frame();
        Reading.Linearised linearised = frame.auxiliary().hasPrediction() && !linear
                ? aboutThePrediction(reading)
                : reading.at(frame.mean(), frame.uncertainty());
        return concluded(reading, frame.mean(), weighed(reading, frame.mean(), frame.uncertainty(), linearised));
    }

    private static Reading.Linearised aboutThePrediction(Reading reading) {
        RoutineContext frame = reading.frame();
        Tape tape = frame.tape();
        List<Expr> offset = frame.states().minus(frame.auxiliary().predictedMean(tape), frame.mean());
        return reading.linearisedAbout(
                Matrix.vector(tape, offset), frame.auxiliary().predictedUncertainty(tape));
    }

    /** Starts a routine. */
    Reading reading(boolean partial) {
        return new Reading(
                new RoutineContext(model, design, partial ? Tape.Goal.SIZE : Tape.Goal.SPEED), sensor, method, partial);
    }

    /** What the reading makes of a prior. The routine is refused unless that is sound. */
    Outcome weighed(Reading reading, List<Expr> mean, Uncertainty prior, Reading.Linearised linearised) {
        RoutineContext frame = reading.frame();
        Tape tape = frame.tape();
        Matrix innovation = linearised.innovation();
        Moments moments = design.modifier(AdditiveFusion.class)
                .map(fusion -> fusion.weighed(linearised.moments()))
                .orElse(linearised.moments());
        Optional<StrongTracking.Fading> fading = design.modifier(StrongTracking.class)
                .map(tracking -> tracking.fading(
                        prior,
                        moments,
                        innovation,
                        reading.present(),
                        auxiliarySlots.stream().map(tape::load).toList()));
        Correction plain = design.form().corrected(prior, moments, innovation);
        Correction gaussian = fading.map(fade -> fade.applied(design.form(), prior, moments, innovation))
                .orElse(plain);
        Correction correction = design.modifier(Student.class)
                .map(student -> student.tempered(gaussian, reading.count()))
                .orElse(gaussian);

        // The gate and the caller get the plain NIS, since fading makes every reading look plausible.
        Expr nis = tape.name("nis", plain.nis());
        List<Expr> auxiliary =
                new ArrayList<>(fading.map(StrongTracking.Fading::kept).orElse(List.of()));
        fading.filter(any -> frame.auxiliary().lags()).ifPresent(fade -> auxiliary.add(fade.factor()));
        List<Expr> next = moved(frame, mean, correction.meanCorrection());
        tape.require(plain.solvable(), Status.NOT_POSITIVE_DEFINITE);
        frame.check(
                Stream.of(next, List.of(nis), auxiliary).flatMap(List::stream).toList(), correction.posterior());

        List<Expr> report = new ArrayList<>(List.of(nis));
        report.addAll(innovation.column(0));
        if (recovers(sensor)) {
            report.add(Recovery.inflation(plain, moments, reading.count()));
        }
        design.modifier(Scoring.class)
                .ifPresent(scoring ->
                        report.addAll(Scoring.terms(design.form(), Memory.UNCERTAINTY, prior, moments, innovation)));
        return new Outcome(correction.meanCorrection(), correction.posterior(), report, auxiliary);
    }

    /** Reports the outcome, and stores it if the gate allows. */
    Routine concluded(Reading reading, List<Expr> mean, Outcome outcome) {
        RoutineContext frame = reading.frame();
        Tape tape = frame.tape();
        judge(reading, outcome.report());
        for (int i = 0; i < auxiliarySlots.size(); i++) {
            tape.store(auxiliarySlots.get(i), outcome.auxiliary().get(i));
        }
        outcome.auxiliary().stream().skip(auxiliarySlots.size()).forEach(frame::noteWidening);
        return frame.storeCorrected(moved(frame, mean, outcome.shift()), outcome.posterior());
    }

    /** Stores an {@link Outcome#report}, and leaves the routine if the gate rejects the reading. */
    void judge(Reading reading, List<Expr> report) {
        Tape tape = reading.frame().tape();
        Expr nis = report.get(0);
        tape.store(Memory.INNOVATIONS.at(reportOffset), nis);
        List<Double> units = channels.errorUnits();
        for (int i = 1; i <= units.size(); i++) {
            tape.store(Memory.INNOVATIONS.at(reportOffset + i), report.get(i).times(1 / units.get(i - 1)));
        }
        if (recovers(sensor)) {
            tape.store(Memory.INFLATION, report.get(1 + units.size()));
        }
        Optional<Expr> plausible = sensor.gate().map(gate -> nis.atMost(limit(gate, reading.count())));
        if (design.modifier(Scoring.class).isPresent()) {
            List<Expr> terms = report.subList(1 + units.size() + (recovers(sensor) ? 1 : 0), report.size());
            int index = model.sensors().indexOf(sensor);
            tape.store(Scoring.TERMS, Scoring.start(model, index), terms);
            plausible = plausible.map(own -> Scoring.overruled(tape, index, own, Memory.GATE_OPEN));
        }
        plausible.ifPresent(condition ->
                tape.require(condition.or(tape.load(Memory.GATE_OPEN).greaterThan(0)), Status.REJECTED));
        tape.stage(
                "judge",
                sensor.gate().isPresent() ? "Report the innovation, and apply the gate." : "Report the innovation.",
                List.of());
    }

    private static List<Expr> moved(RoutineContext frame, List<Expr> mean, List<Expr> shift) {
        return frame.named("next", frame.states().canonical(frame.states().plus(mean, shift)));
    }

    /** The χ² quantile for as many degrees of freedom as there are channels present. */
    private Expr limit(Sensor.Gate gate, Expr freedom) {
        Graph graph = freedom.graph();
        Expr limit = graph.zero();
        for (int count = 1; count <= channels.errorSize(); count++) {
            double quantile = new ChiSquaredDistribution(count, 1e-13).inverseCumulativeProbability(gate.probability());
            limit = freedom.atLeast(count).select(graph.constant(quantile), limit);
        }
        return limit;
    }
}
