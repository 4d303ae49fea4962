package sigmaforge.codegen.algorithm.filter;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import sigmaforge.codegen.algorithm.function.RandomFunction;
import sigmaforge.codegen.algorithm.moments.Moments;
import sigmaforge.codegen.algorithm.moments.Transform;
import sigmaforge.codegen.algorithm.routine.FilterProgram;
import sigmaforge.codegen.algorithm.rule.PointSet;
import sigmaforge.codegen.algorithm.rule.UnsuitableException;
import sigmaforge.codegen.program.Routine;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.modeldsl.diagnostics.Diagnostic;
import sigmaforge.modeldsl.diagnostics.Location;
import sigmaforge.modeldsl.model.Block;
import sigmaforge.modeldsl.model.Model;

/** The method as it serves one block of the model. */
final class BlockMethod {
    private final Transform transform;
    private final Location at;

    BlockMethod(Model model, GaussianDesign design, Block block) {
        GaussianDesign own = design.in(block);
        Transform gaussian = own.transform().adaptedTo(new AtPrior(model, block, own.augmented()));
        OptionalDouble dof = design.degreesOfFreedom();
        transform = dof.isPresent() ? gaussian.underStudent(dof.getAsDouble()) : gaussian;
        at = own.at();
    }

    Moments moments(RandomFunction function, Transform.Factor factor) {
        try {
            return transform.moments(function, factor);
        } catch (UnsuitableException e) {
            throw new BadInputException(e.at(at));
        }
    }

    /** The routine that used the function's moments, with what there is to say of the method. */
    FilterProgram.Pass pass(Routine routine, RandomFunction function) {
        int dimension = function.variables().size();
        Optional<PointSet> points = transform.points(dimension);
        List<Diagnostic> warnings = new ArrayList<>();
        if (!transform.profile().alwaysPositive()
                && points.filter(PointSet::hasNegativeWeights).isPresent()) {
            warnings.add(
                    Diagnostic.warning(
                            at,
                            "this rule has negative weights in " + dimension + " dimensions",
                            "a step that would make the covariance indefinite is refused; ckf and cqkf have only positive weights"));
        }
        transform.warning(dimension).ifPresent(text -> warnings.add(Diagnostic.warning(at, text, "")));
        return new FilterProgram.Pass(
                routine, points.map(set -> set.points().size()).orElse(0), warnings);
    }
}
