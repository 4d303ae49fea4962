package sigmaforge.workbench.tune;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.workbench.replay.Consistency;
import sigmaforge.workbench.tune.objective.FilterObjective;
import sigmaforge.workbench.tune.objective.Fit;

/** What the user should know of the filter under its tuned params. */
final class TuningWarnings {
    private TuningWarnings() {}

    /** Of readings that the gates rejected, and calls that the filter refused. */
    static List<String> ofReadings(Model model, FilterObjective.Survey survey) {
        List<String> warnings = new ArrayList<>();
        for (int i = 0; i < model.sensors().size(); i++) {
            Sensor sensor = model.sensors().get(i);
            double share = survey.gatedShare(i);
            double usual = 1 - sensor.gate().map(Sensor.Gate::probability).orElse(1.0);
            if (survey.gates().open().get(i)) {
                warnings.add("the gate of '" + sensor.name()
                        + "' rejects over a third of its readings, so it was set aside and all of them count");
            } else if (share > 0.05 + 2 * usual) {
                warnings.add("the gate of '" + sensor.name() + "' rejects " + Numbers.rounded(100 * share, 2)
                        + " % of its readings, and the params fit only the rest");
            }
        }
        if (survey.refusals() > 0) {
            warnings.add("the filter refused " + Numbers.count(survey.refusals(), "call")
                    + ", which the fit leaves out; replay says why");
        }
        return warnings;
    }

    /** Of what tuning did to the NEES. */
    static Optional<String> ofHarm(Fit fit, Consistency before, Consistency after) {
        if (fit == Fit.ERROR) {
            if (after.mean() > 3 * after.expected() || after.mean() < after.expected() / 3) {
                return Optional.of(
                        "the error depends only on the ratios of the spreads, and the covariance is now far from it; use --fit truth for both");
            }
        } else if (after.mean() > 3 * Math.max(before.mean(), after.expected())) {
            return Optional.of(
                    "against the truth the tuned filter is less consistent, since it takes its params to be exact;"
                            + " leave out with --param those that you know better than the logs do");
        }
        return Optional.empty();
    }
}
