package sigmaforge.workbench.compare;

import java.util.Arrays;
import java.util.List;
import sigmaforge.modeldsl.model.Component;
import sigmaforge.targets.host.compile.Compilation;
import sigmaforge.workbench.bound.CramerRao;
import sigmaforge.workbench.bound.NoBoundException;

/**
 * The posterior Cramér-Rao bound on the RMSE, in declared units. A shard file stores it under these names.
 *
 * @param rmse for each state and span; empty if there is no bound
 * @param remark how it was found, or why it was not
 */
record Bound(List<List<Double>> rmse, String remark) {
    static final Bound NOT_SOUGHT = new Bound(List.of(), "");

    static Bound none(NoBoundException reason) {
        return new Bound(List.of(), "There is no Cramér-Rao bound here: " + reason.getMessage() + ".");
    }

    static Bound of(CramerRao bound, Plan plan, List<Component> components, Compilation compilation) {
        double[][] variances = new double[components.size()][plan.spans()];
        bound.compute(compilation, plan.seed(), (tick, i, variance) -> {
            int span = plan.spanOf(tick);
            double scale = components.get(i).scale();
            variances[i][span] += variance / (scale * scale * (double) plan.ticksIn(span));
        });
        String remark = "The posterior Cramér-Rao bound is "
                + (bound.runs() == 1 ? "exact" : "estimated from " + bound.runs() + " truths")
                + (plan.fixedStart()
                        ? ". It is for a start drawn from the prior; this scenario fixes the start, so a filter may beat it."
                        : ".");
        List<List<Double>> rmse = Arrays.stream(variances)
                .map(spans -> Arrays.stream(spans).map(Math::sqrt).boxed().toList())
                .toList();
        return new Bound(rmse, remark);
    }

    /** Averaged over time as the filters' RMSE is; NaN if there is no bound. */
    double mean(Plan plan, int state) {
        if (rmse.isEmpty()) {
            return Double.NaN;
        }
        double sum = 0;
        for (int span = 0; span < plan.spans(); span++) {
            sum += rmse.get(state).get(span) * (double) plan.ticksIn(span);
        }
        return sum / (double) plan.ticks();
    }
}
