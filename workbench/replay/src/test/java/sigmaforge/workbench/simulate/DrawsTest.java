package sigmaforge.workbench.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sigmaforge.workbench.simulate.Runs.assertMean;

import java.util.Arrays;
import java.util.List;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.hipparchus.distribution.continuous.TDistribution;
import org.hipparchus.distribution.discrete.PoissonDistribution;
import org.junit.jupiter.api.Test;

/** The simulator draws from the distribution itself, and not from a Gaussian of its moments. */
class DrawsTest {
    private static final String SCENARIO = "\nscenario s {\n duration 1\n every 1\n}";
    private static final List<double[]> ROWS = new Runs("""
            model M
            state x = 3 sd 0
            sensor s {
              noise hit ~ bernoulli(x / 10)
              cauchy ~ student(dof=1, mean=x, scale=2)
              heavy [cm] ~ student(dof=x, scale=2)
              few ~ poisson(x)
              many ~ poisson(100 * x)
              huge ~ poisson(1e12)
              flat ~ uniform(-1, x)
              flag = if(hit == 1, 7, 0)
              cluttered ~ mixture(0.5: normal(sin(x), var=0.1),
                                  0.5: uniform(low=-2, high=2))
              pair : vector(2) ~ normal([0, x], cov=[[4, 2], [2, x]])
            }""" + SCENARIO, "s").lastRows(20_000);

    @Test
    void studentHasItsTails() {
        for (double k : new double[] {-8, -1, 0.5, 4}) {
            assertShareBelow(0, 3 + 2 * k, new TDistribution(1).cumulativeProbability(k));
            assertShareBelow(1, 2 * k, new TDistribution(3).cumulativeProbability(k));
        }
    }

    @Test
    void countsAreWholeAndPoisson() {
        assertThat(ROWS.stream()
                        .flatMapToDouble(row -> Arrays.stream(row, 2, 5))
                        .allMatch(count -> count == Math.rint(count)))
                .isTrue();
        for (int k : new int[] {0, 2, 7}) {
            assertShareBelow(2, k, new PoissonDistribution(3).cumulativeProbability(k));
            assertShareBelow(3, 280 + 7 * k, new PoissonDistribution(300).cumulativeProbability(280 + 7 * k));
        }
        assertMean(ROWS, row -> Math.pow(row[4] - 1e12, 2), 1e12);
    }

    @Test
    void uniformAndBernoulliKeepToTheirValues() {
        assertThat(ROWS.stream().allMatch(row -> row[5] >= -1 && row[5] < 3)).isTrue();
        assertShareBelow(5, 0, 0.25);
        assertShareBelow(6, 0, 0.7);
    }

    @Test
    void aMixtureDrawsFromOnePart() {
        NormalDistribution seen = new NormalDistribution(Math.sin(3), Math.sqrt(0.1));
        for (double y : new double[] {-1.5, 0, 0.4, 1.5}) {
            assertShareBelow(7, y, 0.5 * seen.cumulativeProbability(y) + (y + 2) / 8);
        }
    }

    @Test
    void aNormalHasItsCovariance() {
        assertMean(ROWS, row -> row[8] * (row[9] - 3), 2);
        assertMean(ROWS, row -> Math.pow(row[9] - 3, 2), 3);
    }

    @Test
    void anArgumentOutOfRangeEndsTheSimulation() {
        Runs runs = new Runs("model M\nstate x = 3 sd 0\nsensor s { z ~ bernoulli(x) }" + SCENARIO, "s");
        assertThatThrownBy(() -> runs.lastRows(1)).hasMessageContaining("no finite value at t = 1");
    }

    private static void assertShareBelow(int column, double limit, double expected) {
        assertMean(ROWS, row -> row[column] <= limit ? 1 : 0, expected);
    }
}
