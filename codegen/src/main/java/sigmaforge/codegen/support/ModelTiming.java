package sigmaforge.codegen.support;

import sigmaforge.modeldsl.model.Model;
import sigmaforge.runtime.filter.InputTiming;

/** The timing that a model declares for its inputs, in the runtime's terms. */
public final class ModelTiming {

    private ModelTiming() {}

    public static InputTiming of(Model model) {
        InputTiming timing = new InputTiming();
        int first = 0;
        for (Model.Input input : model.inputs()) {
            int size = input.initial().size();
            if (input.timing() == Model.Input.Timing.AVERAGED) {
                timing = timing.averaged(first, size);
            } else if (input.timing() == Model.Input.Timing.ACCUMULATED) {
                timing = timing.accumulated(first, size);
            }
            if (input.stale().isPresent()) {
                timing = timing.staleAfter(first, size, input.stale().get().after());
            }
            first += size;
        }
        return timing;
    }
}
