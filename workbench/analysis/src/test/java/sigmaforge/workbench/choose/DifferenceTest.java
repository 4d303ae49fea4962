package sigmaforge.workbench.choose;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import sigmaforge.workbench.choose.dataset.Dataset;

class DifferenceTest {
    private static List<ReplicateScore> replicates(double... losses) {
        return Arrays.stream(losses)
                .mapToObj(loss -> {
                    ReplicateScore score = new ReplicateScore(1);
                    score.losses[0] = loss;
                    score.counts[0] = 1;
                    return score;
                })
                .toList();
    }

    /** Student's (1908) data on two soporifics, for which t is 4.0621 and the two-sided chance 0.002833. */
    @Test
    void likelihoodsAreComparedByThePairedTTest() {
        Difference difference = Difference.of(
                Dataset.Criterion.LIKELIHOOD,
                replicates(1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4),
                replicates(0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0.0, 2.0, 99));
        assertThat(difference.value() / difference.error()).isCloseTo(4.0621, within(1e-4));
        assertThat(difference.jackknife()).isCloseTo(difference.error(), within(1e-12));
        assertThat(2 * difference.pValue(difference.error())).isCloseTo(0.002833, within(1e-6));
    }

    @Test
    void oneDivergedReplicateIsSignificantButNotClear() {
        Difference difference = Difference.of(
                Dataset.Criterion.ERROR, replicates(1, 2, 1, 3, 1, 2, 1, 1e12), replicates(1, 2, 1, 3, 1, 2, 1, 1));
        assertThat(difference.value()).isCloseTo(Math.log(1e12 / 12) / 2, within(1e-9));
        assertThat(difference.pValue(difference.error())).isLessThan(1e-4);
        assertThat(difference.pValue(difference.jackknife())).isGreaterThan(0.1);
    }

    @Test
    void skippedReadingsCountOnlyWhereTheTwoSkipDifferently() {
        List<ReplicateScore> one = replicates(1, 1);
        List<ReplicateScore> other = replicates(1, 4);
        for (ReplicateScore skipping : List.of(one.get(0), one.get(1), other.get(0))) {
            skipping.skippedCount = 1;
        }
        one.get(0).skippedLoss = 500;
        one.get(1).skippedLoss = 9;
        other.get(1).counts[0] = 2;
        assertThat(Difference.of(Dataset.Criterion.LIKELIHOOD, one, other).value())
                .isEqualTo((1 + 9 - 4) / 3.0);
    }

    @Test
    void onlyTheReplicatesThatOneAloneLosesCount() {
        List<ReplicateScore> one = replicates(new double[20]);
        List<ReplicateScore> other = replicates(new double[20]);
        one.subList(0, 15).forEach(replicate -> replicate.lost = true);
        other.subList(9, 16).forEach(replicate -> replicate.lost = true);
        assertThat(Difference.of(Dataset.Criterion.ERROR, one, other).pValueOfMoreLosses())
                .isCloseTo(11.0 / 1024, within(1e-12));
        assertThat(Difference.of(Dataset.Criterion.ERROR, other, one).pValueOfMoreLosses())
                .isEqualTo(1);
    }

    /** The scale of each run varies far more than the two recipes differ. */
    @Test
    void equalRecipesAreCalledDifferentAsOftenAsTheLevelSays() {
        Random random = new Random(1);
        int alarms = 0;
        for (int trial = 0; trial < 2000; trial++) {
            double[] scales = random.doubles(64, 1, 10).toArray();
            Supplier<List<ReplicateScore>> recipe = () -> replicates(Arrays.stream(scales)
                    .map(scale -> scale * (1 + 0.1 * random.nextDouble()))
                    .toArray());
            Difference difference = Difference.of(Dataset.Criterion.ERROR, recipe.get(), recipe.get());
            alarms += difference.pValue(difference.error()) < 0.05 ? 1 : 0;
        }
        assertThat(alarms).isBetween(70, 130);
    }
}
