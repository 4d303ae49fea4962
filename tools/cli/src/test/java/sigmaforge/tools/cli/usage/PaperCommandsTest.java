package sigmaforge.tools.cli.usage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import sigmaforge.testing.Project;
import sigmaforge.testing.Tier;

/**
 * Runs the commands of {@code docs/papers.md}. Comparisons are slow, so they run as printed only in the long tier.
 * Otherwise the scenario is simulated once, and each recipe generated.
 */
class PaperCommandsTest extends ManualFixture {
    private static final Pattern ROW = Pattern.compile("(?m)^\\| \\[[^]]+]\\(([^)]+)\\)");
    private static final Pattern COMMAND = Pattern.compile("(?m)^ *\\./sigmaforge (.*)$");

    private final String page = Project.text(Project.root().resolve("docs/papers.md"));

    @Test
    void theTableHasARowForEachSection() {
        assertThat(ROW.matcher(page).results().map(row -> row.group(1)))
                .hasSizeGreaterThanOrEqualTo(23)
                .containsExactlyInAnyOrderElementsOf(
                        sections().map(PaperCommandsTest::anchor).toList());
    }

    @TestFactory
    Stream<DynamicTest> eachSectionHasCommandsThatRun() {
        return sections()
                .map(section -> dynamicTest(anchor(section), () -> {
                    List<String> lines = COMMAND.matcher(
                                    section.replaceAll("\\\\\\R", "").replace("$seed", "1"))
                            .results()
                            .map(line -> line.group(1))
                            .toList();
                    assertThat(lines).isNotEmpty();
                    for (String line : lines) {
                        runPipeline(line);
                    }
                }));
    }

    private Stream<String> sections() {
        return Stream.of(page.split("(?m)^## ")).skip(1);
    }

    private static String anchor(String section) {
        String title = section.lines().findFirst().orElseThrow().toLowerCase(Locale.ROOT);
        return "#" + title.replaceAll("[^\\p{L}\\d -]", "").replace(' ', '-');
    }

    private void runPipeline(String line) throws IOException {
        String piped = "";
        for (String command : line.split(" \\| \\./sigmaforge ", -1)) {
            List<String> words = new ArrayList<>(words(command));
            if (words.contains("-")) {
                words.set(words.indexOf("-"), log(piped).toString());
            }
            if (words.get(0).equals("compare") && !Tier.isLong()) {
                run("simulate", words.get(1), options(words, "--scenario"));
                options(words, "--filter").forEach(recipe -> run("check", words.get(1), recipe));
            } else {
                piped = run(words).out();
            }
        }
    }

    private static List<String> options(List<String> words, String name) {
        return IntStream.range(1, words.size())
                .filter(i -> words.get(i - 1).equals(name))
                .mapToObj(i -> name + "=" + words.get(i))
                .toList();
    }
}
