package sigmaforge.filters.behaviour;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static sigmaforge.testing.Estimates.assertEstimate;
import static sigmaforge.testing.Estimates.ok;
import static sigmaforge.testing.Estimates.state;
import static sigmaforge.testing.Estimates.values;
import static sigmaforge.testing.Filters.underEach;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import sigmaforge.runtime.Status;

/** A step with a period, counted by a state that gains 1 with each. */
class FixedStepTest {
    private static final String COUNTER = """
            model Counter
            param limit = 1e30
            state steps = 0 var 0
            state start = 0 var 0
            step every 0.01 [s] {
              next steps = steps + 1 + 1e-30 * sqrt(limit - steps) / sqrt(limit)   var 1e-12
              next start = t
            }
            """;

    private static final List<String> RECIPES = List.of("ekf", "ckf + sqrt");

    @TestFactory
    Stream<DynamicTest> intervalsTakeTheNearestWholeNumberOfStepsWithoutDrift() {
        return underEach(RECIPES, COUNTER, filter -> {
            for (int call = 1; call <= 3000; call++) {
                ok(filter.predict(call % 2 == 0 ? 0.0031 : 0.0142));
                assertThat(filter.state(0)).isCloseTo(filter.time() / 0.01, within(0.5 + 1e-6));
            }
            assertThat(filter.time()).isCloseTo(25.95, within(1e-9));
            assertThat(state(filter)).containsExactly(values(2595, 25.94), within(1e-6));
        });
    }

    @TestFactory
    Stream<DynamicTest> anIntervalIsTakenWholeOrNotAtAll() {
        return underEach(RECIPES, COUNTER, filter -> {
            assertThat(filter.predict(1e12)).isEqualTo(Status.STEP_TOO_LONG);
            ok(filter.setParam(0, 4.5));
            assertThat(filter.predict(0.1)).isEqualTo(Status.UNDEFINED);
            assertEstimate(filter, values(0, 0), 0, 0, 0, 0);
            ok(filter.predict(0.03));
            assertThat(state(filter)).containsExactly(values(3, 0.02), within(1e-9));
        });
    }
}
