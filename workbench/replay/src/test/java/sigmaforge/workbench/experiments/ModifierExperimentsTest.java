package sigmaforge.workbench.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static sigmaforge.workbench.experiments.Experiment.meanSquare;
import static sigmaforge.workbench.experiments.Experiment.rmse;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sigmaforge.workbench.experiments.Experiment.Run;

/** The papers on modifiers, each with its own score, against figures from an independent calculation. */
class ModifierExperimentsTest {
    @Test
    void strongTrackingFollowsAManoeuvre() {
        double third = rmse(runs("manoeuvre", "paper", 200, "ckf + strong_tracking"), 0, 0, 2)
                .value();
        double fifth = rmse(runs("manoeuvre", "paper", 200, "stroud5 + strong_tracking"), 0, 0, 2)
                .value();
        assertThat(rmse(runs("manoeuvre", "paper", 200, "ckf"), 0, 0, 2).value())
                .isBetween(365.0, 380.0);
        assertThat(fifth).isBetween(17.5, 19.5).isCloseTo(third, withinPercentage(0.5));
    }

    /** The runs' standard deviation is 0.0007 and 0.0004, and the reference has 40 runs too. */
    @ParameterizedTest
    @ValueSource(strings = {"cdkf + sqrt + information(published=true)", "ukf + information"})
    void aSecondRadarAddsItsInformation(String recipe) {
        assertThat(meanOfRmses(runs("two-radars", "one", 40, recipe))).isCloseTo(0.0084, within(0.0004));
        assertThat(meanOfRmses(runs("two-radars", "both", 40, recipe))).isCloseTo(0.0060, within(0.00025));
    }

    /** The tolerances are three standard errors of the difference. */
    @ParameterizedTest
    @CsvSource({
        "first,  ckf,                            0.0871, 0.1316, 0.002",
        "first,  ckf + rounding,                 0.0847, 0.1307, 0.002",
        "first,  ckf + rounding(published=true), 0.0919, 0.1357, 0.002",
        "second, ckf,                            0.0991, 0.0806, 0.002",
        "second, ckf + rounding,                 0.0968, 0.0807, 0.002",
        "second, ckf + rounding(published=true), 0.130,  0.116,  0.004"
    })
    void roundingHelpsALittleOnceRepairedAndHarmsAsPublished(
            String scenario, String recipe, double firstState, double secondState, double tolerance) {
        List<Run> runs = runs("coupled-sines", scenario, 1000, recipe);
        assertThat(rmse(runs, 0, 0).value()).isCloseTo(firstState, within(tolerance));
        assertThat(rmse(runs, 0, 1).value()).isCloseTo(secondState, within(tolerance));
    }

    @Test
    void theStochasticRuleBeatsCubatureUnderHeavyTails() {
        assertThat(rmse(runs("heavy-tails", "paper", 100, "sif + student"), 0, 0, 1)
                        .value())
                .isLessThan(rmse(runs("heavy-tails", "paper", 100, "ckf + student"), 0, 0, 1)
                        .value());
    }

    /** No prediction may be refused. */
    private static List<Run> runs(String model, String scenario, int count, String recipe) {
        List<Run> runs = new Experiment(model, scenario, count).under(recipe, Experiment.Start.PRIOR);
        assertThat(runs).as(recipe).allMatch(run -> run.refusedPredictions() == 0);
        return runs;
    }

    /** The mean over runs of each one's RMSE in the first two states. */
    private static double meanOfRmses(List<Run> runs) {
        return runs.stream()
                .mapToDouble(run -> Math.sqrt(meanSquare(run, 0, 0, 1)))
                .average()
                .orElseThrow();
    }
}
