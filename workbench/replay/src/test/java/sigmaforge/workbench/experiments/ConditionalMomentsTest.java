package sigmaforge.workbench.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sigmaforge.testing.Estimates.assertEstimate;
import static sigmaforge.testing.Estimates.held;
import static sigmaforge.testing.Estimates.ok;
import static sigmaforge.testing.Estimates.read;
import static sigmaforge.testing.Estimates.values;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.testing.Filters;
import sigmaforge.testing.Project;
import sigmaforge.workbench.simulate.Runs;

/** The Gaussian filters take a distribution by its conditional mean and variance. */
class ConditionalMomentsTest {
    private static final String START = "model M\nstate x = 2 var 0.25\n";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            z ~ normal(x, 2)                                        | 0 | 4
            z ~ student(dof=6, mean=x, scale=2)                     | 0 | 6
            z ~ uniform(x - 1, x + 5)                               | 2 | 3
            z ~ mixture(3: normal(x, var=1), 1: normal(x + 4, sd=3)) | 1 | 6
            noise w ~ poisson(3); z = x + w                         | 3 | 3
            noise w ~ bernoulli(0.25); z = x + 4 * w   var 1        | 1 | 4
            """)
    void aConstantDistributionIsAGaussianOfItsMoments(String lines, double offset, double variance) {
        String model = START + "sensor s {\n" + lines.replace(';', '\n') + "\n}";
        for (CompiledFilter compiled : Filters.compiled(model, List.of("kf", "ckf + sqrt + augmented"))) {
            Estimator filter = compiled.newInstance();
            ok(read(filter, 7));
            assertUpdate(filter, 7 - 2 - offset, 0.25, 0.25 + variance);
        }
    }

    /** With λ = exp(x) lognormal: Var y = E λ + Var λ, and Cov(x, y) = P E λ. */
    @TestFactory
    Stream<DynamicTest> aFineRuleGivesTheStatisticallyLinearisedFilter() {
        double rate = Math.exp(2 + 0.125);
        return Filters.underEach(
                List.of("ghf(order=12)", "ghf(order=12) + sqrt", "ghf(order=12) + information"),
                START + "sensor s { z ~ poisson(exp(x)) }",
                filter -> {
                    ok(read(filter, 11));
                    assertUpdate(filter, 11 - rate, 0.25 * rate, rate + rate * rate * Math.expm1(0.25));
                });
    }

    @Test
    void theExtendedFilterTakesTheVarianceAtTheMean() {
        Estimator filter = Filters.estimator(START + "sensor s { z ~ poisson(x^2) }", "ekf");
        ok(read(filter, 7));
        assertUpdate(filter, 3, 1, 4 + 4);
    }

    /** A value of 0 or 1 with mean p has variance p (1 - p), whatever the variance of the state. */
    @TestFactory
    Stream<DynamicTest> anAbsentChannelLeavesTheOthersVariance() {
        return Filters.underEach(
                List.of("ckf", "ukf + sqrt"),
                START + "sensor s { z : vector(2) ~ bernoulli([x / 8, x / 9]) }",
                filter -> {
                    ok(read(filter, 1, Double.NaN));
                    assertUpdate(filter, 0.75, 0.25 / 8, 0.25 * 0.75);
                });
    }

    /** Half of x survives, as a count: the variance is E[x / 2] + Var[x / 2]. */
    @TestFactory
    Stream<DynamicTest> aNextLineMayBeADistribution() {
        return Filters.underEach(
                List.of("ckf", "ukf + sqrt", "ghf + augmented"), START + "step { next x ~ poisson(x / 2) }", filter -> {
                    ok(filter.predict(1));
                    assertEstimate(filter, values(1), 1 + 0.0625);
                });
    }

    @Test
    void anArgumentOutOfRangeRefusesTheReading() {
        Estimator filter = Filters.estimator(START + "sensor s {\n input k\n z ~ poisson(k * x)\n}", "ckf");
        double[] before = held(filter);
        assertThat(read(filter, -1, 3)).isEqualTo(Status.NEGATIVE_SPREAD);
        assertThat(held(filter)).isEqualTo(before);
    }

    @Test
    void aNoiseWithoutAVarianceIsRefused() {
        assertThatThrownBy(() -> Filters.generated(START + "sensor s { z ~ student(2, x, 1) }", "ckf"))
                .hasMessageContaining("3:16")
                .hasMessageContaining("dof of 2 or less");
    }

    /** An independent calculation gives 0.087 to 0.091 and 0.081 to 0.085 over ten seeds of 500 runs. */
    @ParameterizedTest
    @CsvSource({"ckf, 0.087, 0.091", "ghf(order=20), 0.081, 0.085"})
    void thePoissonExampleMeetsTheTextbook(String recipe, double least, double most) {
        String model = Project.text(Project.root().resolve("examples/papers/poisson-counts.ssm"));
        DoubleStream errors = new Runs(model, "season").meanSquareErrors(Filters.estimator(model, recipe), 5000, 1);
        assertThat(Math.sqrt(errors.average().orElseThrow())).isBetween(least, most);
    }

    private static void assertUpdate(Estimator filter, double innovation, double cross, double variance) {
        assertEstimate(filter, values(2 + cross / variance * innovation), 0.25 - cross * cross / variance);
    }
}
