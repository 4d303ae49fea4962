package sigmaforge.tools.cli.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import sigmaforge.codegen.FilterGenerator;
import sigmaforge.codegen.GeneratedFilter;
import sigmaforge.modeldsl.CheckedModel;
import sigmaforge.modeldsl.ModelReader;
import sigmaforge.modeldsl.diagnostics.Limit;
import sigmaforge.modeldsl.values.Functions;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.testing.Estimates;
import sigmaforge.testing.Project;

class ManualTest {
    private static final Pattern FENCED = Pattern.compile("(?ms)^```(\\w*)\\R(.*?)^```");
    private static final Pattern MODEL_LINE = Pattern.compile("(?m)^model \\S+\\s*(#.*)?$");
    private static final String LANGUAGE = Project.text(Project.root().resolve("docs/language.md"));

    /** A snippet is a block that is marked ssm or has a model line. It may leave out only that line. */
    @Test
    void everySnippetBecomesAFilterThatRuns() throws IOException {
        List<GeneratedFilter> filters = new ArrayList<>();
        for (Path page : pages()) {
            Matcher block = FENCED.matcher(Project.text(page));
            while (block.find()) {
                boolean named = MODEL_LINE.matcher(block.group(2)).find();
                if (named || block.group(1).equals("ssm")) {
                    String text = block.group(2) + (named ? "" : "model Snippet");
                    CheckedModel checked = ModelReader.read("a snippet of " + page.getFileName(), text, List.of());
                    filters.add(FilterGenerator.generate(
                            checked.model(), checked.model().recipe(), "snippet" + filters.size()));
                }
            }
        }
        assertThat(filters).hasSizeGreaterThan(5);
        CompiledFilter.all(filters)
                .forEach(filter -> Estimates.ok(filter.newInstance().predict(0.1)));
    }

    @Test
    void theReferenceHasEveryFunctionAndLimit() {
        assertThat(Functions.names()).allSatisfy(name -> assertThat(LANGUAGE).containsPattern("[` ]" + name + "[` (]"));
        assertThat(Limit.values())
                .allSatisfy(limit ->
                        assertThat(LANGUAGE).contains(limit.toString().replaceFirst("the limit of (\\S+)", "| $1 |")));
    }

    @Test
    void theErrorInTheReferenceIsTheOneThatUsersSee() {
        String text = Project.text(Examples.file("robot")).replace("slip) * cos(heading)", "slip) * cos(headng)");
        assertThatThrownBy(() -> ModelReader.read("robot.ssm", text, List.of()))
                .satisfies(error -> assertThat(LANGUAGE).contains(error.getMessage()));
    }

    private static List<Path> pages() throws IOException {
        try (Stream<Path> top = Files.list(Project.root());
                Stream<Path> docs = Files.walk(Project.root().resolve("docs"))) {
            return Stream.concat(top, docs)
                    .filter(file -> file.toString().endsWith(".md"))
                    .sorted()
                    .toList();
        }
    }
}
