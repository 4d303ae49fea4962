package sigmaforge.filters.behaviour;

import static sigmaforge.testing.Estimates.assertEstimate;
import static sigmaforge.testing.Estimates.ok;
import static sigmaforge.testing.Estimates.read;
import static sigmaforge.testing.Estimates.values;
import static sigmaforge.testing.Filters.underEach;
import static sigmaforge.testing.Recipes.KALMAN;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import sigmaforge.testing.Recipes;

/** Each way in which noise can enter, against its moments. The state starts at N(2, 1/4) and the noise is N(0, 1/100). */
class NoiseTest {
    private static final String MODEL = """
            model Noisy
            state x = 2 var 0.25
            step {
              noise w var 0.01
              next x = %s
            }
            """;

    private static final List<String> LINEARISED = Recipes.inEachForm("ekf");
    private static final List<String> SAMPLED = Recipes.inEachForm("ukf", "ckf", "cqkf(order=2)");

    @TestFactory
    Stream<DynamicTest> aConstantGainAddsItsSquare() {
        return predicts(KALMAN, "x + 3 * w   var 0.5", 2, 0.25 + 0.09 + 0.5);
    }

    @TestFactory
    Stream<DynamicTest> aGainThatDependsOnTheStateIsAveragedByTheRule() {
        return Stream.concat(
                predicts(LINEARISED, "x + x * w", 2, 0.25 + 4 * 0.01),
                predicts(SAMPLED, "x + x * w", 2, 0.25 + 4.25 * 0.01));
    }

    /** No point of a rule on the axes moves both the state and the noise, so the 1/4 in E[x²] is not seen. */
    @TestFactory
    Stream<DynamicTest> augmentedAppendsEvenLinearNoise() {
        return predicts(Recipes.inEachForm("ckf + augmented"), "x + x * w", 2, 0.25 + 4 * 0.01);
    }

    /** In two dimensions the cubature rule takes E[w⁴] as 2σ⁴, and the second-order rule as 4σ⁴. */
    @TestFactory
    Stream<DynamicTest> otherNoiseIsAppendedToTheState() {
        return Stream.of(
                        predicts(LINEARISED, "x + w^2", 2, 0.25),
                        predicts(Recipes.inEachForm("ckf"), "x + w^2", 2.01, 0.25 + 1e-4),
                        predicts(Recipes.inEachForm("cqkf(order=2)"), "x + w^2", 2.01, 0.25 + 3e-4))
                .flatMap(tests -> tests);
    }

    /** Three dimensions make E[w⁴] = 3σ⁴. */
    @TestFactory
    Stream<DynamicTest> augmentedAppendsTrailingSpreads() {
        return Stream.concat(
                predicts(List.of("ckf"), "x + w^2   var 0.5", 2.01, 0.75 + 1e-4),
                predicts(List.of("ckf + augmented"), "x + w^2   var 0.5", 2.01, 0.75 + 2e-4));
    }

    /** The difference of the channels has no noise at all, so it gives the state exactly. */
    @TestFactory
    Stream<DynamicTest> noiseThatTwoChannelsShareCancels() {
        String model = "model Shared\nstate x = 2 var 0.25\nsensor pair {\n noise w var 1\n a = x + w\n b = w\n}\n";
        return underEach(KALMAN, model, filter -> {
            ok(read(filter, 3.5, 0.5));
            assertEstimate(filter, values(3), 0);
        });
    }

    private static Stream<DynamicTest> predicts(List<String> recipes, String next, double mean, double variance) {
        return underEach(recipes, MODEL.formatted(next), filter -> {
            ok(filter.predict(1));
            assertEstimate(filter, values(mean), variance);
        });
    }
}
