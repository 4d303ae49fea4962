package sigmaforge.filters.agreement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.testing.Filters;
import sigmaforge.testing.Filters.Request;
import sigmaforge.testing.Recipes;

/** In a random model, a state that nothing ties to a sensor is untouched by it, through rejections and recoveries. */
class BystanderTest {
    /** Points that are not symmetric in each axis find a little correlation where there is none. */
    private static final List<String> SYMMETRIC = Recipes.FAMILIES.stream()
            .filter(recipe -> !List.of("oscl", "sif").contains(recipe))
            .toList();

    @TestFactory
    Stream<DynamicTest> underEachFamily() {
        return untouched(SYMMETRIC, 1);
    }

    @TestFactory
    @Tag("long")
    Stream<DynamicTest> onMoreModelsAndRules() {
        List<String> recipes = Recipes.join(SYMMETRIC, List.of("ckf5", "houf", "axis"));
        return IntStream.range(2, 5).boxed().flatMap(seed -> untouched(recipes, seed));
    }

    private static Stream<DynamicTest> untouched(List<String> recipes, long seed) {
        Random random = new Random(seed);
        List<Request> requests = recipes.stream()
                .map(recipe -> new Request(withBystander(RandomModel.text(random.nextLong())), recipe))
                .toList();
        return Filters.forEach(Filters.compiled(requests), compiled -> drive(compiled.newInstance()));
    }

    /** It comes first, so that the rule has points on its axis. */
    private static String withBystander(String model) {
        return model.replaceFirst("\nstate ", "\nstate bystander = 7 var 3\nstate ")
                .replaceFirst("\nnext ", "\nnext bystander = bystander   psd 0.5\nnext ")
                .replaceAll("(sensor \\w+ \\{)", "$1\ngate 0.9 recover after 2");
    }

    private static void drive(Estimator filter) {
        Random random = new Random(0);
        long recoveries = 0;
        for (int step = 1; step <= 40; step++) {
            // On such wild readings a Taylor method's variance may overflow. A refused step must not touch it either.
            assertThat(filter.predict(0.1)).isIn(Status.OK, Status.UNDEFINED);
            for (int sensor = 0; sensor < filter.sensorCount(); sensor++) {
                filter.update(
                        sensor,
                        random.doubles(filter.readingSize(sensor), -2, 2).toArray(),
                        0);
                recoveries += filter.recoveriesOf(sensor);
            }
            assertThat(filter.state(0)).isCloseTo(7, within(1e-9));
            assertThat(filter.covariance(0, 0)).isCloseTo(3 + 0.5 * filter.time(), within(1e-9));
        }
        assertThat(recoveries).isPositive();
        assertThat(filter.time()).isGreaterThan(1);
    }
}
