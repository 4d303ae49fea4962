package sigmaforge.workbench.replay;

import sigmaforge.modeldsl.model.Model;
import sigmaforge.runtime.filter.Stepping;

/** The steps that a model declares, in the runtime's terms. */
public final class ModelStepping {
    private ModelStepping() {}

    /** A flow is given its substeps, although a Gaussian recipe takes a linear one in a single exact step. */
    public static Stepping of(Model model) {
        if (model.step().period().isPresent()) {
            return Stepping.fixed(model.step().period().getAsDouble());
        }
        return model.step()
                .flow()
                .map(flow -> Stepping.substeps(flow.substep(), flow.maxSubsteps()))
                .orElse(Stepping.WHOLE_INTERVAL);
    }
}
