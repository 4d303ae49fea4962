package sigmaforge.filters.methods;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sigmaforge.testing.Filters.compiled;
import static sigmaforge.testing.Filters.forEach;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.linear.ArrayRealVector;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import sigmaforge.codegen.algorithm.filter.Design;
import sigmaforge.codegen.algorithm.rule.Point;
import sigmaforge.codegen.algorithm.rule.PointSet;
import sigmaforge.codegen.algorithm.rule.Profile;
import sigmaforge.codegen.recipe.Catalogue;
import sigmaforge.modeldsl.ModelReader;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.testing.Filters;
import sigmaforge.testing.Recipes;
import sigmaforge.testing.Tier;
import sigmaforge.testing.gallery.Drives;
import sigmaforge.testing.gallery.Gallery;
import sigmaforge.testing.textbook.Lockstep;

/**
 * What holds of every method. Nothing here names one: the recipes come from the catalogue, and what to expect from their
 * profiles. The same filters are in the gallery, where the promises of generated code are tested.
 */
class CatalogueTest {
    /** The condition hides from the optimiser that this is linear, so that the points are really used. */
    private static final String LINEAR = """
            model Linear
            state x : vector(3) = [1, -2, 0.5] cov [[1, 0.3, 0], [0.3, 2, -0.4], [0, -0.4, 0.5]]
            fn hidden(v) = if(v[2] < 1e9, v, 0 * v)
            step { next x = hidden(x + dt * [[0, 1, 0], [-2, -0.1, 1], [0.5, 0, -1]] * x)   psd 0.2 }
            sensor pair { z : vector(2) = [[1, 0, 2], [0, -1, 1]] * hidden(x)   cov [[0.5, 0.2], [0.2, 0.3]] }
            """;

    static List<String> recipes() {
        return Recipes.CATALOGUE;
    }

    /** A rule is exact for all monomials of a degree just when it is for that power along a direction in general position. */
    @ParameterizedTest
    @MethodSource("recipes")
    void itsPointsMatchItsProfile(String recipe) {
        Design design = design(recipe);
        Profile profile = design.method().orElseThrow().profile();
        if (!profile.hasPoints()) {
            assertThat(design.method().orElseThrow().points(3)).isEmpty();
            return;
        }
        Random random = new Random(1);
        for (int n = 1; n <= 10; n++) {
            int dimension = n;
            if (!profile.allows(n)) {
                assertThatThrownBy(() -> design.points(dimension))
                        .isInstanceOf(BadInputException.class)
                        .hasMessageMatching("(?s).*(exists in \\d|past the limit of \\d).*");
                continue;
            }
            if (profile.size().applyAsDouble(n) > 5000 && !Recipes.DEFAULTS.contains(recipe)) {
                continue;
            }
            PointSet set = design.points(n);
            assertThat((double) set.points().size())
                    .isBetween(1.0, profile.size().applyAsDouble(n));
            List<Point> places =
                    set.points().stream().map(point -> new Point(point.at(), 1)).toList();
            assertThat(PointSet.merged(n, places).points())
                    .as("distinct places")
                    .hasSameSizeAs(places);
            if (profile.alwaysPositive() && profile.note().isEmpty()) {
                assertThat(set.hasNegativeWeights()).isFalse();
            }
            assertThat(IntStream.range(0, 3)
                            .map(trial -> degree(set, random))
                            .min()
                            .orElseThrow())
                    .as("the degree in %d dimensions", n)
                    .isEqualTo(profile.degree().applyAsInt(n));
        }
    }

    @ParameterizedTest
    @MethodSource("recipes")
    void itsCountIsMetInSomeDimension(String recipe) {
        Design design = design(recipe);
        Profile profile = design.method().orElseThrow().profile();
        if (profile.hasPoints() && !profile.count().endsWith("or more")) {
            assertThat(IntStream.rangeClosed(1, 6).filter(profile::allows))
                    .anyMatch(n ->
                            design.points(n).points().size() == profile.size().applyAsDouble(n));
        }
    }

    @TestFactory
    Stream<DynamicTest> itIsTheKalmanFilterOnALinearModel() {
        List<double[]> calls = Drives.ordinary(Filters.model(LINEAR));
        return forEach(
                compiled(LINEAR, Recipes.DEFAULTS),
                filter -> Drives.follow(calls, new Lockstep(List.of(filter), "kf")));
    }

    @TestFactory
    Stream<DynamicTest> itIsTheTextbookFilterInEachFormOnANonlinearModel() {
        return asTheTextbookFilter("pendulum", Tier.quickOrLong(defaultsAndPublished(), recipes()));
    }

    /** Here points merge, noise is appended, a gain depends on the state, and a reading's channels go missing. */
    @TestFactory
    Stream<DynamicTest> theShortcutsLeaveItsResultUnchanged() {
        return asTheTextbookFilter(
                "crane",
                defaultsAndPublished().stream()
                        .filter(recipe -> {
                            Profile profile =
                                    design(recipe).method().orElseThrow().profile();
                            return profile.hasPoints()
                                    && profile.allows(5)
                                    && profile.size().applyAsDouble(5) <= 300;
                        })
                        .toList());
    }

    private static List<String> defaultsAndPublished() {
        return recipes().stream()
                .filter(recipe -> Recipes.DEFAULTS.contains(recipe) || recipe.contains("published=true"))
                .toList();
    }

    private static Stream<DynamicTest> asTheTextbookFilter(String model, List<String> recipes) {
        List<String> methods = recipes.stream().filter(Recipes::drawsNothing).toList();
        List<CompiledFilter> filters =
                compiled(Gallery.text(model), Recipes.inEachForm(methods.toArray(String[]::new)));
        List<double[]> calls =
                Drives.ordinary(filters.get(0).generated().model()).subList(0, 18);
        return forEach(
                IntStream.range(0, methods.size())
                        .mapToObj(i -> filters.get(2 * i))
                        .toList(),
                filter -> {
                    int first = filters.indexOf(filter);
                    Drives.follow(calls, new Lockstep(filters.subList(first, first + 2)));
                });
    }

    private static Design design(String recipe) {
        return Catalogue.resolve(ModelReader.recipe(recipe)).design();
    }

    private static int degree(PointSet set, Random random) {
        double[] direction = new ArrayRealVector(DoubleStream.generate(random::nextGaussian)
                        .limit(set.dimension())
                        .toArray())
                .unitVector()
                .toArray();
        double[] along = new double[set.points().size()];
        for (int j = 0; j < along.length; j++) {
            for (int i = 0; i < direction.length; i++) {
                along[j] += direction[i] * set.points().get(j).at().get(i);
            }
        }
        double[] terms = set.points().stream().mapToDouble(Point::weight).toArray();
        double normal = 1;
        for (int power = 0; ; power++) {
            double error = Arrays.stream(terms).sum() - (power % 2 == 0 ? normal : 0);
            if (Math.abs(error) > 1e-11 * Arrays.stream(terms).map(Math::abs).sum()) {
                return power - 1;
            }
            normal *= power % 2 == 0 ? power + 1 : 1;
            Arrays.setAll(terms, j -> terms[j] * along[j]);
        }
    }
}
