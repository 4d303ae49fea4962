package sigmaforge.tools.cli.usage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import sigmaforge.testing.Project;

/** Reads a command as the manual prints it. */
abstract class ManualFixture extends CommandFixture {
    private static final Pattern WORD = Pattern.compile("'([^']*)'|\\S+");
    private static final Pattern FILE = Pattern.compile("[^-=][^=]*\\.(ssm|csv|html|map)");
    private static final List<String> BEFORE_A_PATH = List.of("-o", "--image");

    /** The command runs in this process, so its files are given their folders. */
    List<String> words(String command) {
        List<String> words = new ArrayList<>();
        for (Matcher match = WORD.matcher(command); match.find(); ) {
            String word = match.group(1) == null ? match.group() : match.group(1);
            boolean isPath = FILE.matcher(word).matches()
                    || (!words.isEmpty() && BEFORE_A_PATH.contains(words.get(words.size() - 1)) && !word.equals("-"));
            Path base = word.startsWith("examples/") ? Project.root() : folder;
            words.add(isPath ? base.resolve(word).toString() : word);
        }
        return words;
    }
}
