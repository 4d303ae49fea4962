package sigmaforge.workbench.simulate;

import sigmaforge.codegen.support.ModelTiming;
import sigmaforge.runtime.filter.InputTiming;
import sigmaforge.workbench.rows.RowLayout;

/** Turns the averaged and accumulated inputs of each tick into those of the fixed steps that fall due in it. */
final class FixedStepInputs {

    private final InputTiming timing;

    /** Over the ticks since the last step. */
    private final double[] sums;

    private int ticks;

    FixedStepInputs(RowLayout layout) {
        timing = ModelTiming.of(layout.model());
        sums = new double[timing.hasSamples() ? layout.inputSize() : 0];
    }

    void reset() {
        ticks = 0;
    }

    /** Replaces the tick's inputs, which start the arguments, with those of each of so many steps. */
    void spread(double[] arguments, double steps) {
        ticks++;
        for (int i = 0; i < sums.length; i++) {
            if (timing.isSampled(i)) {
                sums[i] = arguments[i] + (ticks == 1 ? 0 : sums[i]);
                arguments[i] = sums[i] / (timing.isAmount(i) ? Math.max(1, steps) : ticks);
            }
        }
        ticks = steps == 0 ? ticks : 0;
    }

    /** Leaves the amounts as sensors see them, which is whole. */
    void gather(double[] arguments, double steps) {
        for (int i = 0; i < sums.length; i++) {
            arguments[i] *= timing.isAmount(i) ? Math.max(1, steps) : 1;
        }
    }
}
