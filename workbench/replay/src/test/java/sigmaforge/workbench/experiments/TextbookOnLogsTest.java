package sigmaforge.workbench.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static sigmaforge.testing.Tier.quickOrLong;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import sigmaforge.runtime.Status;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.testing.Filters;
import sigmaforge.testing.Project;
import sigmaforge.testing.Recipes;
import sigmaforge.testing.textbook.Lockstep;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.simulate.Simulation;

/** The speed benchmarks' filters agree with the textbook filter at every step of a simulated log. */
class TextbookOnLogsTest {
    private static final int WHOLE_LOG = 1000;

    @TestFactory
    Stream<DynamicTest> onTheLorenzAttractor() {
        return onASimulatedLog("lorenz3", Recipes.ALL, WHOLE_LOG);
    }

    @TestFactory
    Stream<DynamicTest> onARadarTrack() {
        return onASimulatedLog("turn5", Recipes.ALL, WHOLE_LOG);
    }

    /** The textbook filter is slow on 15 states. */
    @TestFactory
    Stream<DynamicTest> onInertialNavigation() {
        return onASimulatedLog("ins15", quickOrLong(Recipes.NONLINEAR, Recipes.ALL), quickOrLong(200, WHOLE_LOG));
    }

    /** The forms of one method share a run of the textbook filter. */
    private static Stream<DynamicTest> onASimulatedLog(String model, List<String> recipes, int steps) {
        Map<String, List<CompiledFilter>> forms =
                Filters.compiled(Project.text(Project.benchmark(model)), recipes).stream()
                        .collect(Collectors.groupingBy(
                                filter -> filter.generated().recipe().replace(" + sqrt", ""),
                                TreeMap::new,
                                Collectors.toList()));
        return forms.entrySet().stream()
                .map(entry -> DynamicTest.dynamicTest(entry.getKey(), () -> follow(entry.getValue(), steps)));
    }

    /** A row has the inputs, the one sensor's reading, and the truth. */
    private static void follow(List<CompiledFilter> forms, int steps) {
        Lockstep filters = new Lockstep(forms);
        int inputs = filters.generated().inputSize();
        int readingEnd = inputs + filters.generated().readingSize(0);
        try (Simulation log = Simulation.of(forms.get(0).generated().model(), null, 1)) {
            assertThat(log.next()).as("the row of the start").isTrue();
            double time = 0;
            for (int step = 0; step < steps; step++) {
                assertThat(log.next()).isTrue();
                Row row = log.row();
                for (int i = 0; i < inputs; i++) {
                    filters.setInput(i, row.values()[i]);
                }
                filters.predict(row.seconds() - time);
                assertThat(filters.update(0, Arrays.copyOfRange(row.values(), inputs, readingEnd)))
                        .isEqualTo(Status.OK);
                time = row.seconds();
            }
        }
    }
}
