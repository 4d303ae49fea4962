package sigmaforge.hil.suite.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import sigmaforge.testing.Project;

/** The files that are kept from release 0.1.0, and the comparison with the results that it gave. */
public final class FirstRelease {
    /** A release may reorder its arithmetic. These runs are short and well conditioned, so little error builds up. */
    private static final double ROUNDING = 1e-9;

    private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?([eE][-+]?\\d+)?");

    private FirstRelease() {}

    public static Path file(String name) {
        return Project.root()
                .resolve("hil-tests/suite/src/test/resources/compatibility/0.1.0")
                .resolve(name);
    }

    /** All but empty lines and comments. */
    public static List<String> lines(String name) {
        List<String> lines = Project.text(file(name))
                .lines()
                .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                .toList();
        assertThat(lines).isNotEmpty();
        return lines;
    }

    /** Numbers must agree up to rounding, and any other words exactly. */
    public static void assertSame(String place, List<String> now, List<String> then) {
        assertThat(now).as(place).hasSameSizeAs(then);
        for (int i = 0; i < then.size(); i++) {
            assertSame(place + ", value " + i, now.get(i), then.get(i));
        }
    }

    public static void assertSame(String place, String now, String then) {
        if (NUMBER.matcher(then).matches() && NUMBER.matcher(now).matches()) {
            double expected = Double.parseDouble(then);
            assertThat(Double.parseDouble(now))
                    .as(place)
                    .isCloseTo(expected, within(ROUNDING * (1 + Math.abs(expected))));
        } else {
            assertThat(now).as(place).isEqualTo(then);
        }
    }
}
