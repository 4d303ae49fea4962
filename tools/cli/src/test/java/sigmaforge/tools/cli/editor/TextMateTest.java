package sigmaforge.tools.cli.editor;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import sigmaforge.modeldsl.grammar.SsmLexer;
import sigmaforge.modeldsl.model.Type;
import sigmaforge.modeldsl.values.Functions;
import sigmaforge.testing.Project;

class TextMateTest {
    private static final Pattern ALTERNATIVES = Pattern.compile("\\((\\w+(?:\\|\\w+)+)\\)");

    private final JsonNode grammar;

    TextMateTest() throws IOException {
        Path bundle = Project.root().resolve("tools/textmate");
        ObjectMapper json = new ObjectMapper();
        JsonNode listed = json.readTree(bundle.resolve("package.json").toFile());
        grammar = json.readTree(
                bundle.resolve(listed.at("/contributes/grammars/0/path").asText())
                        .toFile());
    }

    @Test
    void itsKeywordsAreTheParsers() {
        List<String> keywords = IntStream.rangeClosed(1, SsmLexer.VOCABULARY.getMaxTokenType())
                .mapToObj(type -> String.valueOf(SsmLexer.VOCABULARY.getLiteralName(type)))
                .filter(literal -> literal.matches("'[a-z]+'"))
                .map(literal -> literal.replace("'", ""))
                .toList();
        assertThat(words("title", "declaration", "statement", "qualifier", "clause", "spread", "operator-word"))
                .hasSameElementsAs(keywords);
    }

    @Test
    void itsFunctionsAndTypesAreTheCheckers() {
        assertThat(words("function"))
                .hasSameElementsAs(
                        Stream.concat(Functions.names().stream(), Stream.of("error", "read", "stale", "started"))
                                .toList());
        assertThat(words("type"))
                .hasSameElementsAs(Stream.of(Type.Kind.values())
                        .map(kind -> kind.name().toLowerCase(Locale.ROOT))
                        .toList());
    }

    @Test
    void aKeywordThatServesAsANameIsNotMarked() {
        assertThat("  bias gps.east by 5").containsPattern(rule("statement")).containsPattern(rule("clause"));
        assertThat("  bias [m] = 2 * scale sd 1")
                .doesNotContainPattern(rule("statement"))
                .doesNotContainPattern(rule("clause"));
        assertThat("input u [m] averaged stale after 1 # wheel").containsPattern(rule("qualifier"));
        assertThat("param a = 2 * known").doesNotContainPattern(rule("qualifier"));
        assertThat("input known").doesNotContainPattern(rule("qualifier"));
        assertThat("step { next θ = θ }").containsPattern(rule("declaration"));
        assertThat("gps_sd * θsd").doesNotContainPattern(rule("spread"));
    }

    @Test
    void everyRuleIsUsed() {
        assertThat(grammar.get("repository").fieldNames())
                .toIterable()
                .map(name -> "#" + name)
                .isEqualTo(grammar.get("patterns").findValuesAsText("include"));
    }

    private Pattern rule(String name) {
        return Pattern.compile(grammar.at("/repository/" + name + "/match").asText());
    }

    private List<String> words(String... rules) {
        return Stream.of(rules)
                .flatMap(name -> ALTERNATIVES.matcher(rule(name).pattern()).results())
                .flatMap(group -> Stream.of(group.group(1).split("\\|")))
                .toList();
    }
}
