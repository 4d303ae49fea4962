package sigmaforge.filters.behaviour;

import static org.assertj.core.api.Assertions.assertThat;
import static sigmaforge.testing.Estimates.ok;
import static sigmaforge.testing.Estimates.read;
import static sigmaforge.testing.Estimates.values;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import sigmaforge.runtime.Estimator;
import sigmaforge.testing.Estimates;
import sigmaforge.testing.Filters;

/** Whatever a modeller calls things or writes in comments, the filter compiles and is the same filter. */
class HostileTextTest {
    private static final String MODEL = """
            # %9$s
            model %1$s
            param %2$s = 1 in 0 .. 9   # %9$s
            input %3$s = 0.5   # %9$s
            # %9$s
            state %4$s = 0.3 sd 1   # %9$s
            state %5$s : vector(2) = 0.1 sd 1
            # %9$s
            step {
              let %10$s = sin(%4$s) * %3$s   # %9$s
              next %4$s = %4$s + %10$s * dt   psd 1
              next %5$s = %5$s * %10$s   psd 1
            }
            # %9$s
            sensor %6$s {
              input %7$s   # %9$s
              %8$s = %4$s^2 + %7$s * %5$s[1]   sd %2$s   # %9$s
              gate 0.9999
              late up to 1 [s]
            }
            """;

    private static final List<String> COMMENTS = List.of(
            "*/ int broken; /*",
            "\\u000a class Broken {",
            "\\u002a\\u002f ;",
            "\\uuuu000a \\u00",
            "\\\\u000a \\",
            "$L $T $S $$ $> $[ $",
            "%s %n {0}",
            "{@code",
            "} @deprecated @param",
            "<b> & </p> <!--",
            "\"\"\" ' `",
            "θ → 😀 \u2028 \u202e",
            "**/ /",
            "*");

    private static final List<String> NAMES = List.of(
            "class",
            "int",
            "new",
            "this",
            "super",
            "null",
            "default",
            "record",
            "yield",
            "_",
            "static",
            "return",
            "double",
            "reset",
            "hashCode",
            "toString",
            "getClass",
            "wait",
            "notify",
            "clone",
            "finalize",
            "equals",
            "Math",
            "Double",
            "System",
            "Object",
            "String",
            "Status",
            "Estimator",
            "PortableMath",
            "Override",
            "java",
            "sigmaforge",
            "filters",
            "state",
            "time",
            "predict",
            "update",
            "covariance",
            "save",
            "restore",
            "fingerprint",
            "nis",
            "count",
            "innovation",
            "late",
            "input",
            "param",
            "stateSize",
            "riskSkips",
            "values",
            "offset",
            "index",
            "status",
            "sensor",
            "value",
            "age",
            "i",
            "t0",
            "x0",
            "v1",
            "θ",
            "Ω",
            "速度",
            "ß",
            "𝑥",
            "length",
            "State",
            "Input",
            "Param",
            "Covariance",
            "Late");

    /** Names that differ in the model, but not once they are turned into Java's. */
    private static final List<List<String>> LOOK_ALIKES = List.of(
            List.of("Filter", "a_b", "aB", "x", "x_sd", "x_", "X", "xSd", "set_a_b"),
            List.of("Filter", "gain", "Gain", "set_gain", "setGain", "gps", "update_gps", "gps_nis", "gps_"),
            List.of("Filter", "p", "P", "gps_nis", "gps_rejection_streak", "gps", "a_b", "aB", "p_"));

    @TestFactory
    Stream<DynamicTest> namesAndCommentsAreHarmless() {
        List<List<String>> nameSets = new ArrayList<>(LOOK_ALIKES);
        // Strides of 2 through 9 roles put each name in four or five of them.
        for (int first = 0; first < NAMES.size(); first += 2) {
            int from = first;
            nameSets.add(IntStream.range(0, 9)
                    .mapToObj(role -> NAMES.get((from + role) % NAMES.size()))
                    .toList());
        }
        List<Filters.Request> requests = IntStream.range(0, nameSets.size())
                .mapToObj(i -> new Filters.Request(text(nameSets.get(i), COMMENTS.get(i % COMMENTS.size())), "ekf"))
                .toList();
        double[] expected =
                run(Filters.estimator(text(List.of("Plain", "a", "b", "c", "d", "e", "f", "g", "h"), "plain"), "ekf"));
        return Filters.forEach(Filters.compiled(requests), compiled -> {
            Estimator filter = compiled.newInstance();
            assertThat(run(filter)).isEqualTo(expected);
            assertThat(filter.getClass().getDeclaredFields())
                    .noneMatch(field -> field.getName().equals("broken"));
            assertThat(filter.toString()).isNotEmpty();
        });
    }

    private static String text(List<String> names, String comment) {
        List<String> arguments = new ArrayList<>(names);
        arguments.add(8, comment);
        return MODEL.formatted(arguments.toArray());
    }

    private static double[] run(Estimator filter) {
        ok(filter.setParam(0, 2));
        ok(filter.setInput(0, 0.7));
        ok(filter.predict(0.5));
        ok(read(filter, 0.4, 1));
        ok(filter.updateLate(0, 0.25, values(0.2, 0.5), 0));
        return Estimates.visible(filter);
    }
}
