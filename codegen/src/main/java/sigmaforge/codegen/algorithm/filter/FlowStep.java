package sigmaforge.codegen.algorithm.filter;

import java.util.List;
import java.util.Optional;
import sigmaforge.codegen.algorithm.flow.Discretised;
import sigmaforge.codegen.algorithm.flow.MomentEquations;
import sigmaforge.codegen.algorithm.flow.Substep;
import sigmaforge.codegen.algorithm.flow.VectorField;
import sigmaforge.codegen.algorithm.function.RandomFunction;
import sigmaforge.codegen.algorithm.modifier.Discretisation;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.model.Flow;
import sigmaforge.modeldsl.model.Model;

/** The routine that takes the estimate through one substep of a flow or, if that is linear, through any interval. */
final class FlowStep {
    private FlowStep() {}

    /** The flow, if the runtime must cut its intervals into substeps. */
    static Optional<Flow> inSubsteps(Model model, Design design) {
        return model.step()
                .flow()
                .filter(flow -> !flow.linear()
                        || design.modifier(Discretisation.class)
                                .filter(scheme -> !scheme.equals(Discretised.EXACT_IF_LINEAR))
                                .isPresent());
    }

    /** Whether one prediction may take several steps. */
    static boolean repeats(Model model, Design design) {
        return model.step().period().isPresent() || inSubsteps(model, design).isPresent();
    }

    static FilterProgram.Pass pass(Model model, Design design, Flow flow) {
        RoutineContext frame = new RoutineContext(model, design, Tape.Goal.SPEED);
        RandomFunction drift = frame.function(flow.drift());
        BlockMethod method = new BlockMethod(model, design, flow.drift());
        Substep substep = substep(model, design, flow, frame, method);
        List<Expr> mean = frame.named("next", frame.states().canonical(substep.mean()));
        frame.tape().stage("mean", "Predict the mean.", mean);
        return method.pass(frame.commitStep(mean, substep.moments(), repeats(model, design)), drift);
    }

    static Substep substep(Model model, Design design, Flow flow, RoutineContext frame, BlockMethod method) {
        VectorField field = new VectorField(flow, frame.scope(), frame.states(), model.time(), method::moments);
        Expr h = frame.tape().load(Memory.DT);
        return design.modifier(Discretisation.class)
                .or(() -> Optional.of(Discretised.EXACT_IF_LINEAR).filter(scheme -> flow.linear()))
                .map(scheme -> Discretised.substep(field, scheme, frame.mean(), frame.uncertainty(), h))
                .orElseGet(() -> MomentEquations.substep(field, frame.mean(), frame.uncertainty(), h));
    }
}
