package sigmaforge.filters.promises;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sigmaforge.testing.Filters;
import sigmaforge.testing.Project;

/**
 * A few generated filters are kept as text, so that a change to the generator is reviewed as a diff. This shows what
 * changed, and other tests whether it is right.
 */
class ExpectedSourceTest {
    private static final String REWRITE = "sigmaforge.rewrite";
    private static final Path FOLDER = Project.root().resolve("targets/host/src/test/resources/expected");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ekf       | ekf
            sqrt-cqkf | cqkf(order=2) + sqrt
            modifiers | ekf + risk(mu=0.01) + student + fixed_lag(steps=2)
            particle  | particle(count=100)
            """)
    void theSourceIsTheExpectedText(String name, String recipe) throws IOException {
        String source = Filters.generated(Project.text(FOLDER.resolve("cart.ssm")), recipe)
                .source()
                .text();
        Path expected = FOLDER.resolve(name + ".java.txt");
        if (Boolean.getBoolean(REWRITE)) {
            Files.writeString(expected, source);
        }
        assertThat(expected)
                .as("if the change is meant, run this test with -D%s and review the diff", REWRITE)
                .usingCharset("UTF-8")
                .hasContent(source);
    }
}
