package sigmaforge.filters.promises;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static sigmaforge.testing.Estimates.ok;
import static sigmaforge.testing.Estimates.read;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import sigmaforge.codegen.GeneratedFilter;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.testing.Filters;
import sigmaforge.testing.Jvm;
import sigmaforge.testing.gallery.Gallery;

/** The source is the same every time, and a reviewer can read it. */
class SourceTest {
    private static final List<String> MODELS =
            List.of("rover", "attitude", "functions", "tracker", "reactor", "dense24");
    private static final List<String> RECIPES = List.of("ekf + risk(mu=0.002)", "cqkf(order=2) + sqrt");

    /** Another process has other identity hashes, and another order in its immutable sets and maps. */
    @Test
    void anotherProcessWithAnotherLocaleWritesTheSameSource() throws IOException {
        List<String> options = List.of(
                "-XX:TieredStopAtLevel=1",
                "-Duser.language=tr",
                "-Duser.country=TR",
                "-Duser.timezone=Asia/Tokyo",
                "-Dline.separator=\r\n");
        assertThat(Jvm.findOther().orElse(Jvm.running()).run(options, Digests.class))
                .isEqualTo(Digests.all());
    }

    @Test
    void theFingerprintFollowsTheModelAndTheRecipeButNotTheLayout() {
        String text = Gallery.text("reactor");
        long fingerprint = Filters.generated(text, "cqkf").fingerprint();
        assertThat(Filters.generated("# More.\n\n" + text.replace(" = ", "  =  "), "cqkf(order=2)")
                        .fingerprint())
                .isEqualTo(fingerprint);
        assertThat(Filters.generated(text.replace("0.04", "0.05"), "cqkf").fingerprint())
                .isNotEqualTo(fingerprint);
        assertThat(Gallery.all())
                .allSatisfy(filter -> assertThat(filter.newInstance().fingerprint())
                        .isEqualTo(filter.generated().fingerprint()));
        assertThat(Gallery.all().stream().map(filter -> filter.generated().fingerprint()))
                .doesNotHaveDuplicates();
    }

    @TestFactory
    Stream<DynamicTest> theJavadocTellsWhatTheFilterIsAndWhatItCosts() {
        return Filters.forEach(Gallery.of("rover"), compiled -> {
            GeneratedFilter filter = compiled.generated();
            String source = filter.source().text();
            String header =
                    source.substring(0, source.indexOf("class RoverFilter")).replaceAll("\\s*\\n\\s*\\*\\s*", " ");
            assertThat(header)
                    .contains(
                            "Mixed units, angles that cross half a turn",
                            filter.recipe(),
                            "east",
                            "north",
                            "heading",
                            "ft",
                            "deg");
            assertThat(header.replace(",", "")).contains(String.valueOf(filter.memoryBytes()));
            filter.costs()
                    .forEach(cost -> assertThat(header.replace(",", "")).contains(String.valueOf(cost.arithmetic())));
            assertThat(source).contains("of the rear axle", "from the wheel encoders", "Sights a beacon.");
            assertThat(source)
                    .as("the modeller's name for an intermediate value")
                    .containsPattern("\\bdx\\w*\\b");
        });
    }

    @TestFactory
    Stream<DynamicTest> theModellersNamesAreMethods() {
        return Filters.forEach(Gallery.of("rover"), compiled -> {
            Estimator named = compiled.newInstance();
            Estimator indexed = compiled.newInstance();
            Class<?> type = named.getClass();
            type.getMethod("setTurnRate", double.class).invoke(named, 12);
            type.getMethod("setRangeSd", double.class).invoke(named, 30);
            ok(indexed.setInput(1, 12));
            ok(indexed.setParam(0, 30));
            ok(named.predict(0.1));
            ok(indexed.predict(0.1));
            ok((Status) type.getMethod("updateLaser", double.class, double.class, double.class)
                    .invoke(named, 1, 10, -168));
            ok(read(indexed, 1, 10, -168));
            assertThat(type.getMethod("north").invoke(named)).isEqualTo(indexed.state(1));
            assertThat((double) type.getMethod("headingSd").invoke(named))
                    .isCloseTo(Math.sqrt(indexed.covariance(2, 2)), within(1e-13));
        });
    }

    @Test
    void filtersCompileWithoutAWarningEvenInTheirJavadoc(@TempDir Path folder) throws IOException {
        List<String> arguments = new ArrayList<>(List.of(
                "-Xlint:all,-path",
                "-Xdoclint:all,-missing",
                "-Werror",
                "-proc:none",
                "-encoding",
                "US-ASCII",
                "-d",
                folder.toString(),
                "-cp",
                System.getProperty("java.class.path")));
        for (CompiledFilter filter : Gallery.sample()) {
            Path file = folder.resolve(filter.generated().source().path());
            Files.createDirectories(file.getParent());
            arguments.add(
                    Files.writeString(file, filter.generated().source().text()).toString());
        }
        ByteArrayOutputStream messages = new ByteArrayOutputStream();
        int status =
                ToolProvider.getSystemJavaCompiler().run(null, messages, messages, arguments.toArray(String[]::new));
        assertThat(messages.toString(StandardCharsets.UTF_8)).isEmpty();
        assertThat(status).isZero();
    }

    static final class Digests {
        private Digests() {}

        public static void main(String[] arguments) {
            all().forEach(System.out::println);
        }

        static List<String> all() {
            return MODELS.stream()
                    .flatMap(model ->
                            RECIPES.stream().map(recipe -> model + " under " + recipe + ": " + digest(model, recipe)))
                    .toList();
        }

        private static UUID digest(String model, String recipe) {
            return UUID.nameUUIDFromBytes(Filters.generated(Gallery.text(model), recipe)
                    .source()
                    .text()
                    .getBytes(StandardCharsets.UTF_8));
        }
    }
}
