package sigmaforge.filters.agreement;

import static org.assertj.core.api.Assertions.assertThatCode;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.testing.Filters;
import sigmaforge.testing.Filters.Request;
import sigmaforge.testing.Recipes;
import sigmaforge.testing.gallery.Drives;
import sigmaforge.testing.textbook.Lockstep;

/** On random models, the optimised filter gives the numbers of the textbook filter, which evaluates them as written. */
class RandomModelsTest {
    private static final String SEED = "sigmaforge.seed";

    /** A negative weight may rightly be refused on functions with jumps, so those recipes are left out. */
    private static final List<String> RECIPES =
            Recipes.ALL.stream().filter(recipe -> !recipe.contains("alpha")).toList();

    @Test
    void fromAFixedSeed() {
        agreeOn(1, 2);
    }

    @Test
    @Tag("long")
    void fromAFreshSeed() {
        long seed = Long.parseLong(System.getProperty(SEED, String.valueOf(new Random().nextLong())));
        System.out.println("Random models: -D" + SEED + "=" + seed);
        agreeOn(seed, 20);
    }

    /** A round is one call of javac, on a new model for each recipe. */
    private static void agreeOn(long seed, int rounds) {
        Random random = new Random(seed);
        for (int round = 0; round < rounds; round++) {
            List<Request> requests = RECIPES.stream()
                    .map(recipe -> new Request(RandomModel.text(random.nextLong()), recipe))
                    .toList();
            List<CompiledFilter> filters = Filters.compiled(requests);
            for (int i = 0; i < requests.size(); i++) {
                CompiledFilter filter = filters.get(i);
                assertThatCode(() ->
                                Drives.follow(Drives.ordinary(filter.generated().model()), new Lockstep(filter)))
                        .as(
                                "-D%s=%d gives%n%s%nfilter %s",
                                SEED,
                                seed,
                                requests.get(i).text(),
                                requests.get(i).recipe())
                        .doesNotThrowAnyException();
            }
        }
    }
}
