package sigmaforge.codegen.algorithm.filter;

import java.util.List;
import java.util.Optional;
import sigmaforge.codegen.algorithm.flow.Discretisation;
import sigmaforge.codegen.algorithm.flow.MomentEquations;
import sigmaforge.codegen.algorithm.flow.Substep;
import sigmaforge.codegen.algorithm.flow.VectorField;
import sigmaforge.codegen.algorithm.function.RandomFunction;
import sigmaforge.codegen.algorithm.moments.Moments;
import sigmaforge.codegen.algorithm.rule.UnsuitableException;
import sigmaforge.codegen.program.Memory;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.model.Block;
import sigmaforge.modeldsl.model.Flow;
import sigmaforge.modeldsl.model.Model;

/**
 * What one step does to the estimate. For a flow that is one substep or, if the flow is linear, any interval.
 *
 * @param mean with angles not yet wrapped
 * @param moments of the new error as a function of the old
 */
record Prediction(List<Expr> mean, Moments moments, BlockMethod method, RandomFunction function) {
    /** The flow, if the runtime must cut its intervals into substeps. */
    static Optional<Flow> inSubsteps(Model model, GaussianDesign design) {
        return model.step()
                .flow()
                .filter(flow -> !flow.linear()
                        || design.discretisation()
                                .filter(scheme -> !scheme.equals(Discretisation.EXACT_IF_LINEAR))
                                .isPresent());
    }

    static Prediction of(GaussianContext context) {
        Model model = context.model();
        GaussianDesign design = context.filter().design();
        Optional<Flow> flow = model.step().flow();
        if (flow.isEmpty() && design.discretisation().isPresent()) {
            throw new UnsuitableException(
                    "discretised makes steps of a flow, and the model has no flow", "leave it out");
        }
        Block block = flow.map(Flow::drift).orElse(model.step().block());
        RandomFunction function = context.function(block, Modifier.NoiseStage.Source.STEP, context.mean());
        BlockMethod method = new BlockMethod(model, design, block);
        if (flow.isEmpty()) {
            Moments moments = method.moments(function, context.uncertainty());
            return new Prediction(
                    context.states().plus(function.centre(), moments.meanOffset()), moments, method, function);
        }
        VectorField field = new VectorField(
                flow.get(), context.bindings(), context.states(), context.mean(), model.time(), method::moments);
        Expr h = context.tape().load(Memory.DT);
        Substep substep = design.discretisation()
                .or(() -> Optional.of(Discretisation.EXACT_IF_LINEAR)
                        .filter(scheme -> flow.get().linear()))
                .map(scheme -> scheme.substep(field, context.mean(), context.uncertainty(), h))
                .orElseGet(() -> MomentEquations.substep(field, context.mean(), context.uncertainty(), h));
        return new Prediction(substep.mean(), substep.moments(), method, function);
    }
}
