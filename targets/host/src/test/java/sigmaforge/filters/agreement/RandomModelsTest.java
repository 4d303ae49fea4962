package sigmaforge.filters.agreement;

import static org.assertj.core.api.Assertions.assertThatCode;

import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.testing.Filters;
import sigmaforge.testing.Filters.Request;
import sigmaforge.testing.Recipes;
import sigmaforge.testing.gallery.Drives;
import sigmaforge.testing.textbook.Lockstep;

class RandomModelsTest {
    private static final int BATCH = 14;

    /** A negative weight may rightly be refused on functions with jumps, so those recipes are left out. */
    @Provide
    Arbitrary<List<Request>> batches() {
        List<String> recipes =
                Recipes.ALL.stream().filter(recipe -> !recipe.contains("alpha")).toList();
        return Arbitraries.randomValue(random ->
                        new Request(RandomModel.text(random.nextLong()), recipes.get(random.nextInt(recipes.size()))))
                .list()
                .ofSize(BATCH);
    }

    @Property(tries = 3, seed = "1", shrinking = ShrinkingMode.OFF, edgeCases = EdgeCasesMode.NONE)
    void theOptimisedFilterGivesTheNumbersOfPlainEvaluation(@ForAll("batches") List<Request> batch) {
        List<CompiledFilter> filters = Filters.compiled(batch);
        for (int i = 0; i < batch.size(); i++) {
            CompiledFilter filter = filters.get(i);
            assertThatCode(() ->
                            Drives.follow(Drives.ordinary(filter.generated().model()), new Lockstep(filter)))
                    .as("%s%nfilter %s", batch.get(i).text(), batch.get(i).recipe())
                    .doesNotThrowAnyException();
        }
    }
}
