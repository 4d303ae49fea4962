package sigmaforge.filters.modifiers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static sigmaforge.testing.Estimates.covariance;
import static sigmaforge.testing.Estimates.ok;
import static sigmaforge.testing.Estimates.state;
import static sigmaforge.testing.Estimates.values;
import static sigmaforge.testing.Filters.underEach;
import static sigmaforge.testing.Recipes.inEachForm;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.testing.Filters;

/** Every draw of the stochastic rule has degree 3, and the mean of many is exact. */
class StochasticRuleTest {
    private static final String MODEL = """
            model Four
            state x : vector(4) = 0 var 1
            step { next x = %s   var [100, 100, 0, 0] }
            """;

    @TestFactory
    Stream<DynamicTest> eachDrawIsExactForCubics() {
        String cubic = MODEL.formatted("[x[0]^2 + x[1]^3, x[0] * x[1] + x[2] * x[3]^2, x[2], x[3]]")
                .replace("100", "1e6");
        return underEach(
                inEachForm("sif(draws=1)", "sif(draws=7, seed=3) + student(dof=30, scales=false)"), cubic, filter -> {
                    double[] prior = covariance(filter);
                    for (int draw = 0; draw < 20; draw++) {
                        restart(filter, prior);
                        ok(filter.predict(1));
                        assertThat(state(filter)).containsExactly(values(1, 0, 0, 0), within(1e-12));
                        assertThat(filter.covariance(3, 3)).isCloseTo(1, within(1e-12));
                    }
                });
    }

    /** E cos x is exp(-1/2) for the normal distribution, and (1 + a + a²/3) exp(-a) with a = √5 for t with 5 dof.
     * The standard deviations of one estimate are from an independent calculation. */
    @ParameterizedTest
    @CsvSource({
        "sif(draws=10), 0.606530660, 0.0192",
        "sif(draws=1) + student, 0.523994109, 0.22",
        "sif(draws=10) + student, 0.523994109, 0.072",
        "sif + student, 0.523994109, 0.022",
        "sif(draws=10) + student(dof=3), 0.483357725, 0.151"
    })
    void theMeanIsUnbiased(String recipe, double expected, double sd) {
        Estimator filter = Filters.estimator(MODEL.formatted("[cos(x[0]), x[1], x[2], x[3]]"), recipe);
        double[] prior = covariance(filter);
        double[] estimates = new double[5000];
        for (int i = 0; i < estimates.length; i++) {
            restart(filter, prior);
            ok(filter.predict(1));
            estimates[i] = filter.state(0);
        }
        double mean = Arrays.stream(estimates).average().orElseThrow();
        double scatter = Math.sqrt(Arrays.stream(estimates)
                .map(x -> Math.pow(x - mean, 2))
                .average()
                .orElseThrow());
        assertThat(mean).isCloseTo(expected, within(4 * sd / Math.sqrt(estimates.length)));
        assertThat(scatter).isCloseTo(sd, withinPercentage(10));
    }

    /** x + x² + x³ has the variance 1 + 2 + 15 + 6, and the covariance 4 with x. */
    @TestFactory
    Stream<DynamicTest> manyDrawsGiveTheTrueCovariance() {
        return underEach(
                inEachForm("sif(draws=5000)"),
                MODEL.formatted("[x[2] + x[2]^2 + x[2]^3, x[1], x[2], x[3]]"),
                filter -> {
                    ok(filter.predict(1));
                    assertThat(filter.covariance(0, 0) - 100).isCloseTo(24, withinPercentage(10));
                    assertThat(filter.covariance(0, 2)).isCloseTo(4, withinPercentage(5));
                });
    }

    @Test
    void anUnluckyDrawIsRefusedAndTheSeedDecidesTheDraws() {
        String model = "model M\nstate x = 0 var 1\nstep { next x = x^2 }";
        List<List<Status>> outcomes = Stream.of(1, 1, 2)
                .map(seed -> Filters.estimator(model, "sif(draws=1, seed=" + seed + ") + sqrt"))
                .map(filter -> Stream.generate(() -> {
                            restart(filter, values(1));
                            return filter.predict(1);
                        })
                        .limit(100)
                        .toList())
                .toList();
        assertThat(outcomes.get(0))
                .containsOnly(Status.OK, Status.NOT_POSITIVE_DEFINITE)
                .isEqualTo(outcomes.get(1))
                .isNotEqualTo(outcomes.get(2));
    }

    /** Unlike a reset, this lets the generator run on. */
    private static void restart(Estimator filter, double[] covariance) {
        ok(filter.setState(new double[filter.stateSize()], 0));
        ok(filter.setCovariance(covariance, 0));
    }
}
