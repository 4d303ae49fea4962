package sigmaforge.workbench.tune.smoothed;

import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.runtime.Estimator;
import sigmaforge.workbench.rows.Records;
import sigmaforge.workbench.smooth.gaussian.Convergence;
import sigmaforge.workbench.smooth.gaussian.GaussianSmoother;
import sigmaforge.workbench.smooth.gaussian.IteratedSmoother;
import sigmaforge.workbench.smooth.gaussian.Schedule;
import sigmaforge.workbench.tune.objective.Recording;
import sigmaforge.workbench.tune.objective.TunedParam;

/** One recording under the iterated smoother, with the readings that the filter accepted under its first params. */
final class SmoothedRecording {
    /** A pass that moves no state by more standard deviations than this leaves an objective that is smooth to a search. */
    private static final double SETTLED = 1e-9;

    /** Where rounding keeps the passes from that, this will do. */
    private static final double NEARLY = 1e-4;

    private static final int MAX_PASSES = 200;

    private final Estimator filter;
    private final IteratedSmoother smoother;

    SmoothedRecording(GaussianSmoother own, Recording recording, double[] params) {
        filter = own.filter();
        TunedParam.setAll(filter, params);
        // Reading the rows again checks that their smoothing fits in memory.
        smoother = own.iterated(own.read(recording.rows().source()), done -> {});
    }

    Schedule schedule() {
        return smoother.schedule();
    }

    /** The factor and the mean that each node is linearised about. */
    Records linearisedAbout() {
        return smoother.linearisedAbout();
    }

    /** Iterates to the fixed point, and gives its negative log-likelihood. Without one, that is infinite and nothing changes. */
    double settle(double[] params) {
        Records before = Records.of(linearisedAbout().size(), linearisedAbout().width());
        copy(linearisedAbout(), before);
        double negativeLogLikelihood = TunedParam.setAll(filter, params) ? iterated() : Double.POSITIVE_INFINITY;
        if (!Double.isFinite(negativeLogLikelihood)) {
            copy(before, linearisedAbout());
        }
        return negativeLogLikelihood;
    }

    private double iterated() {
        try {
            Convergence.Pass last = smoother.pass();
            for (int passes = 1; passes < MAX_PASSES && last.change() > SETTLED; passes++) {
                double change = last.change();
                last = smoother.pass();
                if (last.change() < NEARLY * NEARLY * 100 && last.change() >= change) {
                    break;
                }
            }
            return last.change() < NEARLY ? -last.logLikelihood() : Double.POSITIVE_INFINITY;
        } catch (BadInputException refused) {
            return Double.POSITIVE_INFINITY;
        }
    }

    static void copy(Records from, Records to) {
        double[] record = new double[to.width()];
        for (int node = 0; node < from.size(); node++) {
            from.read(node, 0, record);
            to.write(node, 0, record);
        }
    }
}
