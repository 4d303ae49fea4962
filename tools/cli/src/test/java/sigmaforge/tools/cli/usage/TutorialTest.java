package sigmaforge.tools.cli.usage;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import sigmaforge.testing.Project;

/** Runs the commands that the README and the tutorial show, in their order. */
class TutorialTest extends ManualFixture {
    private static final Pattern FENCED = Pattern.compile("(?ms)^```(\\w*)\\R(.*?)^```");
    private static final Pattern COMMAND = Pattern.compile("(?m)^(?:\\./)?sigmaforge (.*?)\\s*(?:#.*)?$");
    private static final Pattern SAVED = Pattern.compile("Save this as `([^`]+)`");

    @Test
    void theReadmesCommandsSucceed() throws IOException {
        assertThat(follow("README.md")).contains("hil");
    }

    @Test
    void theTutorialGoesAsItSays() throws IOException {
        assertThat(follow("docs/tutorial.md"))
                .containsSubsequence("simulate", "replay", "tune", "smooth", "choose", "image", "hil");
        assertThat(folder.resolve("rough.html")).content().contains("overconfident");
        assertThat(folder.resolve("tuned.html")).content().doesNotContain("is overconfident");
    }

    /** A text block after commands holds lines that the last of them prints. Returns the commands' names. */
    private List<String> follow(String name) throws IOException {
        String page = Project.text(Project.root().resolve(name));
        List<String> commands = new ArrayList<>();
        String printed = "";
        Matcher saved = SAVED.matcher(page);
        for (Matcher block = FENCED.matcher(page); block.find(); ) {
            String text = block.group(2).replaceAll("\\\\\\R", "");
            if (block.group(1).equals("ssm") && saved.find()) {
                file(saved.group(1), text);
            } else if (block.group(1).equals("text") && !commands.isEmpty()) {
                assertThat(printed).contains(text.lines().toList());
            } else if (block.group(1).equals("sh")) {
                for (Matcher command = COMMAND.matcher(text); command.find(); ) {
                    List<String> words = words(command.group(1));
                    Outcome outcome = run(words);
                    printed = outcome.out() + outcome.err();
                    commands.add(words.get(0));
                }
            }
        }
        return commands;
    }
}
