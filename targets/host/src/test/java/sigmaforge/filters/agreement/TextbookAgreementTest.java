package sigmaforge.filters.agreement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import sigmaforge.codegen.FilterGenerator;
import sigmaforge.codegen.GeneratedFilter;
import sigmaforge.runtime.Status;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.testing.Estimates;
import sigmaforge.testing.Filters;
import sigmaforge.testing.Project;
import sigmaforge.testing.Recipes;
import sigmaforge.testing.Tables;
import sigmaforge.testing.gallery.Drives;
import sigmaforge.testing.gallery.Gallery;
import sigmaforge.testing.textbook.Lockstep;

class TextbookAgreementTest {
    private static final int WHOLE = 1000;

    @TestFactory
    Stream<DynamicTest> withEveryFeatureAndWithLoops() {
        return Filters.forEach(
                Gallery.plain(),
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
                    .map(model -> FilterGenerator.generate(model, model.recipe(), "filters"))
                    .toList();
            return Filters.forEach(
                    CompiledFilter.all(filters),
                    filter -> Drives.follow(Drives.ordinary(filter.generated().model()), new Lockstep(filter)));
        }
    }

    @TestFactory
    Stream<DynamicTest> onTheLorenzLog() {
        return onTheLog("lorenz3", Recipes.ALL, WHOLE);
    }

    @TestFactory
    Stream<DynamicTest> onTheRadarLog() {
        return onTheLog("turn5", Recipes.ALL, WHOLE);
    }

    /** The textbook filter is slow on 15 states, so the variants take only the first second. */
    @TestFactory
    Stream<DynamicTest> onTheInertialLog() {
        return Stream.concat(onTheLog("ins15", Recipes.NONLINEAR, WHOLE), onTheLog("ins15", Recipes.VARIANTS, 100));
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

    private static Stream<DynamicTest> onTheLog(String name, List<String> recipes, int length) {
        List<double[]> rows =
                Tables.rows(Project.shared("benchmarks/" + name + ".csv")).subList(0, length);
        List<CompiledFilter> compiled =
                Filters.compiled(Project.text(Project.shared("benchmarks/" + name + ".ssm")), recipes);
        Map<String, List<CompiledFilter>> forms = compiled.stream()
                .collect(Collectors.groupingBy(
                        filter -> filter.generated().recipe().replace(" + sqrt", ""),
                        TreeMap::new,
                        Collectors.toList()));
        return forms.entrySet().stream()
                .map(entry ->
                        DynamicTest.dynamicTest(entry.getKey(), () -> follow(rows, new Lockstep(entry.getValue()))));
    }

    private static void follow(List<double[]> rows, Lockstep filters) {
        int inputs = filters.generated().inputSize();
        double time = 0;
        for (double[] row : rows) {
            for (int i = 0; i < inputs; i++) {
                filters.setInput(i, row[1 + i]);
            }
            filters.predict(row[0] - time);
            assertThat(filters.update(0, Arrays.copyOfRange(row, 1 + inputs, row.length)))
                    .isEqualTo(Status.OK);
            time = row[0];
        }
    }
}
