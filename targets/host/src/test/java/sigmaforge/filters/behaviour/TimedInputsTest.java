package sigmaforge.filters.behaviour;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.testing.Filters;

/** Averaged, accumulated and stale inputs as a caller of a generated filter meets them. */
class TimedInputsTest {

    private static final String REEL = """
            model Reel
            input wound accumulated
            input grip = 1
            state x = 0 var 1
            step { next x = x + wound * sqrt(grip)   var 0.25 }
            sensor vague {
              seen = x   sd 1e9
              late up to 5 [s]
            }
            """;

    private static final List<String> RECIPES = List.of("kf", "ckf + sqrt");
    private static final double[] READING = {0};

    private static void assertEstimate(Estimator filter, double mean, double variance) {
        assertThat(filter.state(0)).isCloseTo(mean, within(1e-9));
        assertThat(filter.covariance(0, 0)).isCloseTo(variance, within(1e-9));
    }

    @TestFactory
    Stream<DynamicTest> anAmountIsSpentOnceThroughLateReadingsRefusalsAndSnapshots() {
        return Filters.underEach(RECIPES, REEL, filter -> {
            assertThat(filter.inputSize()).isEqualTo(2);
            assertThat(filter.setInput(2, 0)).isEqualTo(Status.BAD_INDEX);
            filter.setInput(0, 3);
            filter.predict(2);
            filter.predict(1);
            assertThat(filter.updateLate(0, 2.2, READING, 0)).isEqualTo(Status.OK);
            assertThat(filter.updateLate(0, 1.4, READING, 0)).isEqualTo(Status.OK);
            assertEstimate(filter, 3, 1.5);

            filter.setInput(0, 5);
            filter.setInput(1, -1);
            assertThat(filter.predict(1)).isEqualTo(Status.UNDEFINED);
            filter.setInput(1, 1);
            double[] snapshot = new double[filter.snapshotSize()];
            filter.save(snapshot, 0);
            filter.reset();
            assertThat(filter.restore(snapshot, 0)).isEqualTo(Status.OK);
            filter.predict(1);
            assertEstimate(filter, 8, 1.75);
        });
    }

    @TestFactory
    Stream<DynamicTest> predictionsShareAnIntervalThatWasBegun() {
        return Filters.underEach(RECIPES, REEL, filter -> {
            filter.setInput(0, 8);
            assertThat(filter.beginInterval(-1)).isEqualTo(Status.NEGATIVE_STEP);
            assertThat(filter.beginInterval(2)).isEqualTo(Status.OK);
            filter.predict(0.5);
            assertEstimate(filter, 2, 1 + 0.25 / 4);
            assertThat(filter.predict(1.6)).isEqualTo(Status.OUT_OF_RANGE);
            filter.predict(1.5);
            filter.predict(1);
            assertEstimate(filter, 8, 1.5);
        });
    }

    /** The expected variances are those of whole steps: 0.5² × 2², 0.1² × 6², and 3 × (1 - 1/e²). */
    @TestFactory
    Stream<DynamicTest> aCutSharesOutEachKindOfNoiseInANonlinearModel() {
        String model = """
                model Noises
                input rate averaged
                input moved accumulated
                state a = 0 var 0
                state b = 0 var 0
                state c = 0 var 0
                state d = 0 var 0
                state e = 0 var 0
                step {
                  noise jitter sd 0.5
                  noise slip sd 0.1
                  noise gust var 3
                  noise knock ~ uniform(0, 6)
                  next a = a + (rate + jitter) * dt
                  next b = b + moved * (1 + slip)
                  next c = c * exp(-dt / 2) + sqrt(1 - exp(-dt)) * gust
                  next d = d + knock * dt
                  next e ~ normal(e + moved, sd = 0.1 * moved)
                }
                sensor vague {
                  seen = a   sd 1e9
                  late up to 5 [s]
                }
                """;
        return Filters.underEach(List.of("ekf"), model, filter -> {
            filter.setInput(0, 1.5);
            filter.setInput(1, 6);
            filter.predict(2);
            assertThat(filter.updateLate(0, 1.3, READING, 0)).isEqualTo(Status.OK);
            double[] means = {3, 6, 0, 6, 6};
            double[] variances = {1, 0.36, 3 * (1 - Math.exp(-2)), 12, 0.36};
            for (int i = 0; i < means.length; i++) {
                assertThat(filter.state(i)).as("mean %d", i).isCloseTo(means[i], within(1e-9));
                assertThat(filter.covariance(i, i)).as("variance %d", i).isCloseTo(variances[i], within(1e-9));
            }
        });
    }

    @Test
    void aHeldInputIsTrustedFromWhenItIsSet() throws ReflectiveOperationException {
        Estimator filter = Filters.estimator("""
                model Fan
                input push : vector(2) = [0.5, 0] stale after 0.75 [s]
                state x = 0 var 1
                step { next x = x + (push[0] + push[1]) * dt   var 0.25 }
                sensor vague {
                  seen = x   sd 1e9
                  late up to 5 [s]
                }
                """, "kf");
        filter.predict(2);
        filter.getClass().getMethod("setPush", double.class, double.class).invoke(filter, 1, 3);
        filter.predict(0.5);
        assertThat(filter.getClass().getMethod("pushStale").invoke(filter)).isEqualTo(false);
        filter.predict(1.25);
        assertThat(filter.getClass().getMethod("pushStale").invoke(filter)).isEqualTo(true);
        assertThat(filter.input(0)).isEqualTo(0.5);
        assertEstimate(filter, 2 * 0.5 + 0.75 * 4 + 0.5, 1.75);
        assertThat(filter.updateLate(0, 1.1, READING, 0)).isEqualTo(Status.OK);
        assertThat(filter.state(0)).isCloseTo(4.5, within(1e-9));
    }
}
