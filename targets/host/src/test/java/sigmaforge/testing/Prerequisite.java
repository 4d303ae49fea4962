package sigmaforge.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Something outside the project that a few tests need. Without it they skip and say why, unless the environment
 * variable {@value #VARIABLE} names it, as in {@code SIGMAFORGE_REQUIRE=shared,qemu}. Then they fail.
 */
public enum Prerequisite {
    /** Other people's data, in {@code ../shared}. */
    SHARED,
    QEMU,
    /** The JDK modules of the ARM targets. */
    ARM,
    SOCAT,
    PYTHON,
    CHROMIUM,
    /** A JDK of another release than the one that runs the tests. */
    JDK;

    static final String VARIABLE = "SIGMAFORGE_REQUIRE";

    /** Returns only if it is available. */
    public void check(boolean available, String whyNot) {
        check(available, whyNot, System.getenv().getOrDefault(VARIABLE, ""));
    }

    void check(boolean available, String whyNot, String required) {
        if (parse(required).contains(word())) {
            assertThat(available)
                    .withFailMessage("%s, and %s asks for %s", whyNot, VARIABLE, word())
                    .isTrue();
        } else if (!available) {
            // Maven prints the number of skipped tests, but not their reasons.
            System.err.println("Skipped: " + whyNot);
        }
        assumeTrue(available, whyNot);
    }

    /** A misspelt word is refused, since it would let tests skip unnoticed. */
    private static Set<String> parse(String required) {
        Set<String> words = Stream.of(required.split("[,\\s]+"))
                .filter(word -> !word.isEmpty())
                .collect(Collectors.toSet());
        List<String> known = Stream.of(values()).map(Prerequisite::word).toList();
        assertThat(words).as(VARIABLE).isSubsetOf(known);
        return words;
    }

    private String word() {
        return name().toLowerCase(Locale.ROOT);
    }
}
