package sigmaforge.tools.cli.usage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sigmaforge.targets.host.sources.ModelFolder;
import sigmaforge.targets.host.sources.SourceRoot;
import sigmaforge.testing.gallery.Gallery;

/** What {@code generate --standalone} writes, against the files that javac itself finds a filter to need. */
class StandaloneTest extends CommandFixture {
    private static final String PARTICLES = "particle(count=4)";

    @ParameterizedTest(name = "{0} under {1}")
    @CsvSource(delimiter = ':', textBlock = """
            tracker: kf
            rover: ekf + information + iterated + fixed_lag(steps=2)
            attitude: ukf + sqrt
            pendulum: sif(draws=2) + student
            pendulum: mckf(samples=20)
            pendulum: enkf(members=12)
            tracker: particle(count=4, variant=rao_blackwellised)
            shocks: particle(count=4)
            modes: hmm
            lag: kf
            watched: ukf + inverse
            watched: rkhs(centres=3)
            """)
    void writesJustTheFilesThatJavacNeeds(String model, String recipe) throws IOException {
        Path filter = generate(Gallery.text(model), recipe);
        assertThat(compile(List.of(filter))).isEqualTo(files(root(), ".java"));
    }

    @Test
    void commentsInTheModelAddNoFile() throws IOException {
        generate(WALK, PARTICLES, folder.resolve("other"));
        generate(WALK, "kf");
        List<String> plain = files(root(), ".java");
        List<String> others = new ArrayList<>(files(folder.resolve("other"), ".java"));
        others.removeAll(plain);
        assertThat(others).isNotEmpty();
        generate("# \" " + String.join(" ", others).replace('/', '.') + "\n" + WALK, "kf");
        assertThat(files(root(), ".java")).isEqualTo(plain);
    }

    @Test
    void aSharedFolderKeepsWhatItsOtherFiltersNeed() throws IOException {
        Path other = generate(WALK.replace("Walk", "Other"), PARTICLES);
        generate(WALK, PARTICLES);
        Path walk = generate(WALK, "kf");
        assertThat(compile(List.of(other, walk))).isEqualTo(files(root(), ".java"));
    }

    @Test
    void runtimeFilesOfAnotherReleaseAreReplacedEvenIfThisFilterNeedsNoneOfThem() throws IOException {
        Path other = generate(WALK.replace("Walk", "Other"), PARTICLES);
        for (String name : files(root().resolve("sigmaforge"), ".java")) {
            Files.writeString(root().resolve("sigmaforge").resolve(name + ".java"), "out of date");
        }
        assertThat(compile(List.of(other, generate(WALK, "kf")))).isEqualTo(files(root(), ".java"));
    }

    @Test
    void aRuntimeFileThatThisReleaseLacksIsReportedAndLeftAlone() throws IOException {
        Path stale = Files.createDirectories(root().resolve("sigmaforge/runtime/filter"))
                .resolve("Retired.java");
        Files.writeString(stale, "out of date");
        for (int run = 0; run < 2; run++) {
            assertThat(run("generate", model(WALK), "--standalone", "-o", root())
                            .err()
                            .lines())
                    .singleElement()
                    .asString()
                    .startsWith("warning: " + stale);
        }
        assertThat(stale).hasContent("out of date");
    }

    @Test
    void aBuildThatSharesTheFolderRemovesOnlyItsOwnFilters() throws IOException {
        generate(WALK, PARTICLES);
        List<String> standalone = files(root(), ".java");
        Path models = Files.createDirectory(folder.resolve("models"));
        Path model = Files.writeString(models.resolve("other.ssm"), WALK.replace("Walk", "Other"));
        SourceRoot build = new SourceRoot(root(), folder.resolve("ledger.json"));
        for (String recipe : List.of(PARTICLES, "kf")) {
            ModelFolder settings = new ModelFolder(models, "filters", Optional.of(recipe), List.of());
            assertThat(build.update(settings, List.of()).generated()).hasSize(1);
        }
        Files.delete(model);
        build.update(new ModelFolder(models, "filters", Optional.empty(), List.of()), List.of());
        assertThat(files(root(), ".java")).isEqualTo(standalone);
    }

    private Path root() {
        return folder.resolve("src");
    }

    private Path generate(String text, String recipe) throws IOException {
        return generate(text, recipe, root());
    }

    private Path generate(String text, String recipe, Path root) throws IOException {
        return Path.of(run("generate", model(text), "--filter", recipe, "--standalone", "-o", root)
                .out()
                .strip());
    }

    /** Compiles the filters with nothing but the source root, and lists the top-level classes that this took. */
    private List<String> compile(List<Path> filters) throws IOException {
        Path classes = Files.createDirectory(folder.resolve("classes"));
        List<String> arguments = new ArrayList<>(List.of("-proc:none", "-Xlint:all", "-Werror", "-encoding", "ascii"));
        arguments.addAll(List.of("-cp", classes.toString(), "-d", classes.toString()));
        arguments.addAll(List.of("-sourcepath", root().toString()));
        filters.forEach(filter -> arguments.add(filter.toString()));
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        int status = ToolProvider.getSystemJavaCompiler().run(null, errors, errors, arguments.toArray(String[]::new));
        assertThat(status).as(errors.toString(UTF_8)).isZero();
        return files(classes, ".class").stream()
                .filter(name -> !name.contains("$"))
                .toList();
    }

    /** The paths within a folder, without their ending. */
    private static List<String> files(Path root, String ending) throws IOException {
        try (Stream<Path> files = Files.walk(root)) {
            return files.filter(Files::isRegularFile)
                    .map(file -> root.relativize(file).toString().replace(ending, ""))
                    .sorted()
                    .toList();
        }
    }
}
