package sigmaforge.filters.behaviour;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static sigmaforge.testing.Estimates.assertEstimate;
import static sigmaforge.testing.Estimates.ok;
import static sigmaforge.testing.Estimates.read;
import static sigmaforge.testing.Estimates.state;
import static sigmaforge.testing.Estimates.values;
import static sigmaforge.testing.Filters.underEach;
import static sigmaforge.testing.Recipes.KALMAN;
import static sigmaforge.testing.Recipes.NONLINEAR;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.testing.Bytecode;
import sigmaforge.testing.Filters;
import sigmaforge.testing.Recipes;
import sigmaforge.testing.gallery.DenseModels;

/** Covariances and magnitudes that have broken other filter libraries. */
class HardNumbersTest {
    private static final String WALK = """
            model Walk
            param r = 1
            state x = 0 var 1
            step {
              next x = x   var 1
            }
            sensor meter {
              z = x   var r
            }
            """;

    private static final String PAIR = """
            model Pair
            state x : vector(2) = %s cov %s
            step {
              next x = [[1, 1], [0, 1]] * x   cov %s
            }
            sensor meter {
              z = x[0]   var %s
            }
            """;

    private static final String NO_NOISE = "[[0, 0], [0, 0]]";

    @TestFactory
    Stream<DynamicTest> stalePoints() {
        return underEach(KALMAN, WALK, filter -> {
            ok(filter.predict(1));
            ok(read(filter, 3));
            assertEstimate(filter, values(2), 2.0 / 3);
            ok(filter.setParam(0, 2));
            ok(read(filter, 4));
            assertEstimate(filter, values(2.5), 0.5);
        });
    }

    @TestFactory
    Stream<DynamicTest> transposedFactor() {
        return underEach(KALMAN, PAIR.formatted("[0, 0]", "[[4, 2], [2, 3]]", NO_NOISE, 1), filter -> {
            ok(read(filter, 5));
            assertEstimate(filter, values(4, 2), 0.8, 0.4, 0.4, 2.2);
        });
    }

    @TestFactory
    Stream<DynamicTest> cancellation() {
        String model = "model Vague\nstate x = 0 var 1e8\nsensor meter {\n z = x var 1e-10\n}\n";
        return Filters.forEach(Filters.compiled(model, KALMAN), compiled -> {
            Estimator filter = compiled.newInstance();
            for (double[] step : List.of(values(1, 1, 1e-10), values(1.00002, 1.00001, 5e-11))) {
                Status status = read(filter, step[0]);
                assertThat(filter.covariance(0, 0)).isNotNegative();
                if (compiled.generated().recipe().contains("sqrt")) {
                    ok(status);
                    assertThat(filter.state(0)).isCloseTo(step[1], within(1e-11));
                    assertThat(filter.covariance(0, 0)).isCloseTo(step[2], within(1e-6 * step[2]));
                }
            }
        });
    }

    @TestFactory
    Stream<DynamicTest> exactReading() {
        return underEach(KALMAN, PAIR.formatted("[0, 0]", "[[4, 2], [2, 3]]", NO_NOISE, 0), filter -> {
            ok(read(filter, 2));
            assertEstimate(filter, values(2, 1), 0, 0, 0, 2);
            assertThat(read(filter, 2.5)).as("a second exact reading").isEqualTo(Status.NOT_POSITIVE_DEFINITE);
            ok(filter.predict(1));
            assertEstimate(filter, values(3, 1), 2, 2, 2, 2);
        });
    }

    @TestFactory
    Stream<DynamicTest> singularPriorAndProcessNoise() {
        return underEach(KALMAN, PAIR.formatted("[0, 1]", NO_NOISE, "[[1/4, 1/2], [1/2, 1]]", "1/4"), filter -> {
            ok(filter.predict(1));
            ok(read(filter, 2));
            assertEstimate(filter, values(1.5, 2), 0.125, 0.25, 0.25, 0.5);
        });
    }

    @TestFactory
    Stream<DynamicTest> largeMeanAndTightPoints() {
        String model = """
                model Earth
                state radius = 6378137.3 var 1e-4
                state rate = 1 var 1e-4
                state scale = 2 var 1e-4
                step {
                  next radius = radius + 1e-3 * rate * scale * dt
                  next rate = rate
                  next scale = scale
                }
                """;
        return underEach(Recipes.join(NONLINEAR, List.of("ukf(alpha=1e-3)")), model, filter -> {
            for (int step = 0; step < 100; step++) {
                ok(filter.predict(1));
            }
            assertThat(state(filter)).containsExactly(values(6378137.5, 1, 2), within(1e-6));
            assertThat(filter.covariance(0, 0)).isCloseTo(1.05e-4, within(1e-8));
        });
    }

    @TestFactory
    Stream<DynamicTest> codeSizeCliff() {
        String row = DenseModels.list(24, i -> "1 / 24");
        String model = "model Mean\nstate x : vector(24) = 1 var 1\nstep {\n next x = %s * x\n}\n"
                .formatted(DenseModels.list(24, i -> row));
        return Filters.forEach(Filters.compiled(model, KALMAN), compiled -> {
            Estimator filter = compiled.newInstance();
            for (int step = 0; step < 2; step++) {
                ok(filter.predict(1));
                assertEstimate(filter, filled(24, 1), filled(24 * 24, 1.0 / 24));
            }
            assertThat(Bytecode.methodSizes(compiled).values()).allMatch(size -> size <= Bytecode.LONGEST_METHOD);
        });
    }

    private static double[] filled(int size, double value) {
        return IntStream.range(0, size).mapToDouble(i -> value).toArray();
    }
}
