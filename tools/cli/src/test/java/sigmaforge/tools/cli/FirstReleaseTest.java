package sigmaforge.tools.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** A script that was written for the first release must still parse. */
class FirstReleaseTest {
    private static final String REQUIRED = " required";

    @Test
    void everyCommandAndFlagIsStillThere() throws IOException {
        assertThat(surface().map(FirstReleaseTest::optional))
                .containsAll(firstReleaseSurface().stream()
                        .map(FirstReleaseTest::optional)
                        .toList());
    }

    @Test
    void noCommandAsksForMoreThanItDid() throws IOException {
        List<String> released = firstReleaseSurface();
        assertThat(surface().filter(line -> line.endsWith(REQUIRED) && released.contains(line.replaceFirst(":.*", ""))))
                .isNotEmpty()
                .isSubsetOf(released);
    }

    /** A line for each command, each name of an option and each positional parameter. */
    static Stream<String> surface() {
        return Commands.all()
                .map(CommandLine::getCommandSpec)
                .flatMap(command -> Stream.concat(
                        Stream.of(command.qualifiedName()),
                        command.args().stream().flatMap(each -> lines(command, each))));
    }

    private static Stream<String> lines(CommandSpec command, ArgSpec argument) {
        Stream<String> names = argument instanceof OptionSpec option
                ? Stream.of(option.names())
                : Stream.of("position " + ((PositionalParamSpec) argument).index());
        return names.map(name -> command.qualifiedName() + ": " + name + " takes " + argument.arity()
                + (argument.isMultiValue() ? " repeatedly" : "") + (argument.required() ? REQUIRED : ""));
    }

    private static String optional(String line) {
        return line.replace(REQUIRED, "");
    }

    private static List<String> firstReleaseSurface() throws IOException {
        try (InputStream list = FirstReleaseTest.class.getResourceAsStream("commands-0.1.0.txt")) {
            return new String(list.readAllBytes(), UTF_8).lines().toList();
        }
    }
}
