package sigmaforge.filters.modifiers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static sigmaforge.testing.Estimates.held;
import static sigmaforge.testing.Estimates.ok;
import static sigmaforge.testing.Estimates.read;
import static sigmaforge.testing.Estimates.state;
import static sigmaforge.testing.Estimates.values;
import static sigmaforge.testing.Filters.underEach;
import static sigmaforge.testing.Recipes.inEachForm;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.testing.Filters;
import sigmaforge.testing.Project;
import sigmaforge.testing.Tables;

/** The iterated filters find the most probable state, and fail safely. */
class IterationTest {
    private static final List<String> DAMPED = inEachForm(
            "ekf + iterated(times=30, damping=line_search)", "ekf + iterated(times=30, damping=levenberg_marquardt)");

    private static final String PENDULUM = """
            model Pendulum
            state angle = 0 var 1
            state rate = 0 var 1
            step every 0.01 [s] {
              noise w : vector(2) cov 0.01 * [[dt^3 / 3, dt^2 / 2], [dt^2 / 2, dt]]
              next angle = angle + dt * rate + w[0]
              next rate = rate - 9.81 * dt * sin(angle) + w[1]
            }
            sensor bob { y = sin(angle)   var 0.1 }
            """;

    @TestFactory
    Stream<DynamicTest> theBooksPendulum() {
        return Stream.concat(pendulum("ekf + iterated", 0.165475164721), pendulum("ghf + iterated", 0.140557664587));
    }

    /** Newton's method on an arctangent diverges from beyond 1.39. */
    @TestFactory
    Stream<DynamicTest> dampingStopsAnOvershoot() {
        String model = scalar(3, "atan(x)");
        Estimator undamped = Filters.estimator(model, "ekf + iterated");
        ok(read(undamped, 0));
        assertThat(Math.abs(undamped.state(0))).isGreaterThan(1);
        double best = mostProbable(3, x -> Math.atan(x) / (1 + x * x));
        return underEach(DAMPED, model, filter -> {
            ok(read(filter, 0));
            assertThat(filter.state(0)).isCloseTo(best, within(1e-9));
            assertThat(filter.covariance(0, 0))
                    .isCloseTo(1 / (0.01 + 1e4 / Math.pow(1 + best * best, 2)), within(1e-12));
        });
    }

    @TestFactory
    Stream<DynamicTest> dampingBacksOutOfWhereTheSensorIsUndefined() {
        double best = mostProbable(5, x -> x > 0 ? Math.log(x) / x : -1e9);
        return underEach(DAMPED, scalar(5, "log(x)"), filter -> {
            ok(read(filter, 0));
            assertThat(filter.state(0)).isCloseTo(best, within(1e-9));
        });
    }

    @Test
    void aTurnThatFailsLeavesTheLastGoodOneAndTheFirstRefusesTheReading() {
        Estimator iterated = Filters.estimator(scalar(5, "log(x)"), "ekf + iterated");
        Estimator plain = Filters.estimator(scalar(5, "log(x)"), "ekf");
        ok(read(iterated, 0));
        ok(read(plain, 0));
        assertThat(plain.state(0)).isNegative();
        assertThat(held(iterated)).containsExactly(held(plain), within(1e-14));

        double[] before = held(iterated);
        assertThat(read(iterated, 0)).isEqualTo(Status.UNDEFINED);
        assertThat(held(iterated)).isEqualTo(before);
    }

    @TestFactory
    Stream<DynamicTest> anExactReadingIsMet() {
        String model = "model M\nstate x = 2 var 0.1\nstate y = 0 var 1\nsensor meter { z = x^2   var 0 }";
        return underEach(inEachForm("ekf + iterated", "ukf + iterated(times=30)"), model, filter -> {
            ok(read(filter, 6.25));
            assertThat(state(filter)).containsExactly(values(2.5, 0), within(1e-7));
            assertThat(filter.covariance(0, 0)).isLessThan(1e-14);
        });
    }

    @Test
    void aToleranceEndsTheTurnsEarly() {
        double[] ends = Filters.compiled(
                        scalar(3, "x^3"), List.of("ekf + iterated(times=50, tolerance=1)", "ekf + iterated(times=50)"))
                .stream()
                .map(compiled -> compiled.newInstance())
                .mapToDouble(filter -> {
                    ok(read(filter, 1));
                    return filter.state(0);
                })
                .toArray();
        assertThat(Math.abs(ends[0] - ends[1])).isBetween(1e-12, 1e-4);
    }

    /** At the minimum, the cost's derivative along each axis is 0. A prior that is wider about one axis keeps that axis instead. */
    @Test
    void anAttitudeEndsAtTheMinimumOfTheCost() {
        Estimator filter = Filters.estimator("""
                model Tilt
                state q : quaternion = [1, 0, 0, 0] sd 0.5
                sensor sun { seen : vector(3) = rotate(q, [1, 0, 0])   sd 0.2 }
                """, "ekf + iterated(times=60)");
        ok(read(filter, 0.36, 0.48, 0.8));
        double[] q = state(filter);
        double scale = 2 * Math.acos(q[0]) / Math.sqrt(1 - q[0] * q[0]);
        for (int axis = 0; axis < 3; axis++) {
            double[] ahead = {q[1] * scale, q[2] * scale, q[3] * scale};
            double[] behind = ahead.clone();
            ahead[axis] += 1e-5;
            behind[axis] -= 1e-5;
            assertThat((tiltCost(ahead) - tiltCost(behind)) / 2e-5).isCloseTo(0, within(1e-6));
        }
    }

    @Test
    void theCodeDoesNotGrowWithTheTurns() {
        assertThat(Filters.generated(PENDULUM, "ukf + iterated(times=1000)")
                        .source()
                        .text()
                        .lines()
                        .count())
                .isEqualTo(Filters.generated(PENDULUM, "ukf + iterated(times=2)")
                        .source()
                        .text()
                        .lines()
                        .count());
    }

    private static double tiltCost(double[] v) {
        double angle = Math.sqrt(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]);
        double w = Math.cos(angle / 2);
        double x = v[0] * Math.sin(angle / 2) / angle;
        double y = v[1] * Math.sin(angle / 2) / angle;
        double z = v[2] * Math.sin(angle / 2) / angle;
        double miss = Papers.vector(1 - 2 * (y * y + z * z), 2 * (x * y + w * z), 2 * (x * z - w * y))
                .getDistance(Papers.vector(0.36, 0.48, 0.8));
        return Math.pow(miss / 0.2, 2) + Math.pow(angle / 0.5, 2);
    }

    private static String scalar(double mean, String sensor) {
        return "model M\nstate x = " + mean + " var 100\nsensor meter { z = " + sensor + "   var 1e-4 }";
    }

    /** For a reading of 0, given h(x) h'(x). */
    private static double mostProbable(double mean, DoubleUnaryOperator valueTimesDerivative) {
        return new BrentSolver(1e-15, 1e-15)
                .solve(500, x -> (x - mean) / 100 + valueTimesDerivative.applyAsDouble(x) / 1e-4, -0.5, 2);
    }

    private static Stream<DynamicTest> pendulum(String recipe, double expected) {
        List<double[]> rows = Tables.rows(Project.shared("data/book/pendulum.csv"));
        return underEach(inEachForm(recipe, recipe + " + information"), PENDULUM, filter -> {
            double squares = 0;
            for (double[] row : rows) {
                ok(filter.predict(0.01));
                ok(read(filter, row[4]));
                squares += Math.pow(filter.state(0) - row[2], 2);
            }
            assertThat(Math.sqrt(squares / rows.size())).isCloseTo(expected, within(1e-9));
        });
    }
}
