package sigmaforge.workbench.tune;

import java.util.List;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.workbench.tune.objective.Fit;

/**
 * What to tune, and how.
 *
 * @param params the names of the params; with none, those that have bounds
 * @param priors texts such as {@code gain=normal(1, 0.1)}
 * @param samples how many draws Metropolis keeps
 */
public record TuningSettings(List<String> params, List<String> priors, Fit fit, Method method, int samples, long seed) {
    private static final int FEWEST_SAMPLES = 100;
    private static final int MAX_SAMPLES = 1_000_000;

    /** A way to find the params. */
    public enum Method {
        /** The peak of the filter's likelihood, or with priors that of the posterior. */
        ML,
        /** The same peak, by expectation-maximisation. */
        EM,
        /** The peak of the likelihood at the iterated smoother's fixed point. */
        ITERATED,
        /** The posterior's mean, from adaptive Metropolis. */
        METROPOLIS
    }

    public TuningSettings {
        if (samples < FEWEST_SAMPLES || samples > MAX_SAMPLES) {
            throw new BadInputException(
                    "--samples must be from " + FEWEST_SAMPLES + " to " + Numbers.count(MAX_SAMPLES));
        }
        if (fit != Fit.READINGS && method != Method.ML) {
            throw new BadInputException(
                    "only --method ml fits to the truth; the others need the likelihood of the readings");
        }
    }
}
