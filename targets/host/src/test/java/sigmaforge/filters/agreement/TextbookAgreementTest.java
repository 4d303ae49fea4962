package sigmaforge.filters.agreement;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import sigmaforge.codegen.FilterGenerator;
import sigmaforge.codegen.GeneratedFilter;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.testing.Estimates;
import sigmaforge.testing.Filters;
import sigmaforge.testing.Project;
import sigmaforge.testing.gallery.Drives;
import sigmaforge.testing.gallery.Gallery;
import sigmaforge.testing.textbook.Lockstep;

/** Short, varied sequences of calls. Whole simulated logs are in the replay module, which can simulate them. */
class TextbookAgreementTest {

    @TestFactory
    Stream<DynamicTest> withEveryFeatureAndWithLoops() {
        return Filters.forEach(
                Gallery.likeTheTextbook(),
                filter -> Drives.follow(Drives.ordinary(filter.generated().model()), new Lockstep(filter)));
    }

    @TestFactory
    Stream<DynamicTest> onTheExamplesUnderTheirOwnRecipes() throws IOException {
        try (Stream<Path> files = Files.list(Project.root().resolve("examples"))) {
            List<GeneratedFilter> filters = files.filter(file -> file.toString().endsWith(".ssm"))
                    .sorted()
                    .map(file -> Filters.model(Project.text(file)))
                    // The textbook filter takes discrete steps. Flows have references of their own.
                    .filter(model -> model.step().flow().isEmpty())
                    // Nor does it let an input go stale, or keep the tank's depth within its bounds.
                    .filter(model -> model.inputs().stream()
                            .allMatch(input -> input.stale().isEmpty()))
                    .map(model -> FilterGenerator.generate(model, model.recipe(), "filters"))
                    .toList();
            return Filters.forEach(
                    CompiledFilter.all(filters),
                    filter -> Drives.follow(Drives.ordinary(filter.generated().model()), new Lockstep(filter)));
        }
    }

    @Test
    void aDifferenceOfOnePartInAMillionIsNoticed() {
        Lockstep filters = new Lockstep(Gallery.of("reactor").get(0));
        filters.predict(0.1);
        double[] covariance = Arrays.stream(Estimates.covariance(filters.generated()))
                .map(p -> p * 1.000001)
                .toArray();
        Estimates.ok(filters.generated().setCovariance(covariance, 0));
        assertThatThrownBy(() -> filters.predict(0.1)).hasMessageContaining("differs from the textbook's");
    }
}
