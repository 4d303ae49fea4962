package sigmaforge.codegen.algorithm.filter;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algorithm.form.Uncertainty;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.codegen.algorithm.function.RandomFunction;
import sigmaforge.codegen.algorithm.modifier.Discretisation;
import sigmaforge.codegen.algorithm.modifier.FixedLag;
import sigmaforge.codegen.algorithm.modifier.Recovery;
import sigmaforge.codegen.algorithm.modifier.Risk;
import sigmaforge.codegen.algorithm.moments.Moments;
import sigmaforge.codegen.algorithm.rule.UnsuitableException;
import sigmaforge.codegen.algorithm.smoothing.AffineTransition;
import sigmaforge.codegen.algorithm.smoothing.BackwardRoutines;
import sigmaforge.codegen.passes.optimise.Optimiser;
import sigmaforge.codegen.program.Routine;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.runtime.Status;

/** Runs the filter on symbols, once for each of its routines. */
final class GaussianFilter {
    private final Model model;
    private final Design design;

    private GaussianFilter(Model model, Design design) {
        this.model = model;
        this.design = design;
    }

    static FilterProgram program(Model model, Design design) {
        Priors.requireModerate(model);
        try {
            return new GaussianFilter(model, design).program();
        } catch (UnsuitableException e) {
            throw new BadInputException(e.at(design.at()));
        }
    }

    private FilterProgram program() {
        List<FilterProgram.Update> updates = IntStream.range(0, model.sensors().size())
                .mapToObj(sensor -> new SensorUpdate(model, design, sensor).routines())
                .toList();
        AuxiliaryState auxiliary = new AuxiliaryState(model, design);
        return new FilterProgram(
                model,
                design.form(),
                auxiliary.size(),
                design.modifier(FixedLag.class)
                        .map(lag -> new FilterProgram.Lag(lag.steps(), auxiliary.lagStart()))
                        .orElse(FilterProgram.Lag.NONE),
                FlowStep.inSubsteps(model, design),
                step(),
                updates,
                hooks());
    }

    private FilterProgram.Pass step() {
        if (model.step().flow().isPresent()) {
            return FlowStep.pass(model, design, model.step().flow().get());
        }
        if (design.modifier(Discretisation.class).isPresent()) {
            throw new UnsuitableException(
                    "discretised makes steps of a flow, and the model has no flow", "leave it out");
        }
        RoutineContext frame = new RoutineContext(model, design, Tape.Goal.SPEED);
        RandomFunction dynamics = frame.function(model.step().block());
        BlockMethod method = new BlockMethod(model, design, model.step().block());
        Moments moments = method.moments(dynamics, frame.uncertainty());

        Manifold states = frame.states();
        List<Expr> mean = frame.named("next", states.canonical(states.plus(dynamics.centre(), moments.meanOffset())));
        frame.tape().stage("mean", "Predict the mean.", mean);
        Routine routine = frame.commitStep(mean, moments, FlowStep.repeats(model, design));
        return method.pass(routine, dynamics);
    }

    private List<FilterProgram.Hook> hooks() {
        List<FilterProgram.Hook> hooks = new ArrayList<>();
        design.modifier(Risk.class)
                .ifPresent(risk -> hooks.add(new FilterProgram.Hook(
                        "runRiskStep",
                        "Enlarges the predicted covariance to inv(inv(P) - 2 mu I), if that exists.",
                        riskStep(risk),
                        true)));
        if (model.sensors().stream().anyMatch(SensorUpdate::recovers)) {
            hooks.add(new FilterProgram.Hook(
                    "runInflation", "Scales the covariance, to end a gate's lock-out.", inflation(), false));
        }
        hooks.add(new FilterProgram.Hook("runPrior", "Sets the estimate to the prior.", prior(), false));
        hooks.add(
                new FilterProgram.Hook("runStagedState", "Takes the state that the caller gave.", givenState(), false));
        hooks.add(new FilterProgram.Hook(
                "runStagedCovariance", "Takes the covariance that the caller gave.", givenCovariance(), false));
        if (design.modifier(FixedLag.class).isPresent()) {
            hooks.addAll(lagHooks());
        }
        return hooks;
    }

    private List<FilterProgram.Hook> lagHooks() {
        RoutineContext opening = new RoutineContext(model, design, Tape.Goal.SPEED);
        AffineTransition.identity(opening.tape(), opening.states(), opening.mean())
                .write(opening.auxiliary().backwardTransition(opening.tape()));
        RoutineContext present = new RoutineContext(model, design, Tape.Goal.SPEED);
        BackwardRoutines way = new BackwardRoutines(present.states());
        return List.of(
                new FilterProgram.Hook(
                        "runLagOpening",
                        "Starts the step back through a prediction.",
                        opening.end("open", "Start with the step that goes nowhere."),
                        true),
                new FilterProgram.Hook(
                        "runLagStart",
                        "Starts the way back to the lagged estimate.",
                        way.start(present.tape(), present.mean(), present.uncertainty()),
                        false),
                new FilterProgram.Hook("runLagStep", "Goes back through one prediction.", way.step(), false),
                new FilterProgram.Hook("runLagEnd", "Finds the lagged mean.", way.end(), false));
    }

    private Routine riskStep(Risk risk) {
        RoutineContext frame = new RoutineContext(model, design, Tape.Goal.SPEED);
        return frame.commitStep(frame.mean(), risk.widening(frame.uncertainty()), true);
    }

    private Routine inflation() {
        RoutineContext frame = new RoutineContext(model, design, Tape.Goal.SIZE);
        Expr factor = frame.tape().load(Memory.INFLATION);
        Uncertainty inflated = Recovery.inflated(frame.uncertainty(), frame.states(), factor);
        frame.check(frame.mean(), inflated);
        frame.noteWidening(factor);
        return frame.store(frame.mean(), inflated);
    }

    private Routine prior() {
        RoutineContext frame = new RoutineContext(model, design, Tape.Goal.SIZE);
        List<Expr> mean = frame.scope()
                .resolve(model.states().stream()
                        .flatMap(state -> state.mean().stream())
                        .toList());
        frame.auxiliary().seedGenerator(frame.tape());
        return frame.commit(frame.states().canonical(mean), design.form().start(frame.prior()));
    }

    private Routine givenState() {
        RoutineContext frame = new RoutineContext(model, design, Tape.Goal.SIZE);
        Tape tape = frame.tape();
        List<Expr> mean = frame.givenMean();
        frame.auxiliary().storePrediction(tape, mean, frame.uncertainty());
        tape.store(Memory.STATE, 0, mean);
        return Optimiser.optimise(tape.routine());
    }

    private Routine givenCovariance() {
        RoutineContext frame = new RoutineContext(model, design, Tape.Goal.SIZE);
        int n = frame.states().errorSize();
        Matrix covariance = Matrix.in(frame.tape(), Memory.STAGING, n, n);
        frame.tape().require(covariance.isPositiveSemidefinite(), Status.NEGATIVE_SPREAD);
        return frame.commit(frame.mean(), design.form().of(covariance));
    }
}
