package sigmaforge.filters.agreement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static sigmaforge.testing.Estimates.ok;
import static sigmaforge.testing.Estimates.read;
import static sigmaforge.testing.Estimates.state;
import static sigmaforge.testing.Estimates.values;
import static sigmaforge.testing.Filters.underEach;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import sigmaforge.runtime.Estimator;
import sigmaforge.testing.Filters;
import sigmaforge.testing.Project;
import sigmaforge.testing.Recipes;
import sigmaforge.testing.Tables;

/** The examples of Särkkä and Svensson 2023, the tables of Hipparchus' tests, and Barfoot's robot. */
class PublishedFiguresTest {
    private static final String CAR = """
            model Car
            state x : vector(2) = [0, 1] var 1
            state y : vector(2) = [0, -1] var 1
            step every 0.1 [s] {
              let q = [[dt^3 / 3, dt^2 / 2], [dt^2 / 2, dt]]
              next x = [[1, dt], [0, 1]] * x   cov q
              next y = [[1, dt], [0, 1]] * y   cov q
            }
            sensor position {
              fix : vector(2) = [x[0], y[0]]   var 0.25
            }
            """;

    private static final String PENDULUM = """
            model Pendulum
            state x : vector(2) = 0 var 1
            step every 0.01 [s] {
              next x = [x[0] + dt * x[1], x[1] - 9.81 * dt * sin(x[0])]   cov 0.01 * [[dt^3 / 3, dt^2 / 2], [dt^2 / 2, dt]]
            }
            sensor bob {
              y = sin(x[0])   var 0.1
            }
            """;

    private static final String CONSTANT_VALUE = """
            model Constant
            state x = 10 var 1e-5
            step {
              next x = x   var 1e-5
            }
            sensor meter {
              z = x   var 0.1
            }
            """;

    private static final String CONSTANT_ACCELERATION = """
            model Accelerating
            state p = 0
            state v = 0
            prior cov [[1, 1], [1, 1]]
            step {
              noise w sd 0.2
              next p = p + v * dt + (0.1 + w) * dt^2 / 2
              next v = v + (0.1 + w) * dt
            }
            sensor meter {
              z = p   var 100
            }
            """;

    private static final String CANNONBALL = """
            model Cannonball
            state x = 0 var 900
            state vx = 100 * cos(pi / 4) var 0.001
            state y = 0 var 900
            state vy = 100 * sin(pi / 4) var 0.001
            step {
              next x = x + vx * dt
              next vx = vx
              next y = y + vy * dt - 9.81 * dt^2 / 2
              next vy = vy - 9.81 * dt
            }
            sensor camera {
              fix : vector(2) = [x, y]   var 900
            }
            """;

    @TestFactory
    Stream<DynamicTest> theCar() {
        List<double[]> rows = Tables.rows(Project.shared("data/book/car.csv"));
        return underEach(Recipes.KALMAN, CAR, filter -> {
            double squares = 0;
            for (double[] row : rows) {
                ok(filter.predict(0.1));
                ok(read(filter, row[6], row[7]));
                squares += Math.pow(filter.state(0) - row[2], 2) + Math.pow(filter.state(2) - row[3], 2);
            }
            assertThat(Math.sqrt(squares / rows.size())).isCloseTo(0.425382466053, within(1e-9));
        });
    }

    @TestFactory
    Stream<DynamicTest> thePendulum() {
        return Stream.of(
                        pendulum("pendulum.csv", "ekf", 0.168308590612),
                        pendulum("pendulum.csv", "ckf", 0.114196603138),
                        pendulum("pendulum.csv", "ukf(alpha=1, beta=0, kappa=1)", 0.095243921259),
                        pendulum("pendulum.csv", "ghf(order=5)", 0.099806242192),
                        pendulum("pendulum.csv", "ghf(order=3)", 0.095243921259),
                        pendulum("pendulum.csv", "mcnamee5", 0.095243921259),
                        pendulum("pendulum-clutter.csv", "ghf(order=5)", 0.887075053223),
                        pendulum("pendulum-clutter.csv", "ekf", 0.895788945558))
                .flatMap(tests -> tests);
    }

    @TestFactory
    Stream<DynamicTest> theConstantValue() {
        List<double[]> rows = table("constant-value.txt", 60);
        return underEach(Recipes.KALMAN, CONSTANT_VALUE, filter -> follow(rows, filter));
    }

    @TestFactory
    Stream<DynamicTest> theConstantAcceleration() {
        List<double[]> rows = table("constant-acceleration.txt", 150);
        List<double[]> detailed = table("constant-acceleration-with-intermediate-data.txt", 150);
        return underEach(Recipes.KALMAN, CONSTANT_ACCELERATION, filter -> {
            follow(rows, filter);
            filter.reset();
            for (double[] row : detailed) {
                double[] predicted = follow(row, filter);
                double innovation = filter.innovation(0, 0);
                assertThat(innovation * innovation / filter.nis(0))
                        .as("innovation covariance")
                        .isCloseTo(row[13], within(1e-9));
                for (int i = 0; i < 2; i++) {
                    assertThat((filter.state(i) - predicted[i]) / innovation)
                            .as("gain")
                            .isCloseTo(row[14 + i], within(1e-9));
                }
            }
        });
    }

    @TestFactory
    Stream<DynamicTest> theCannonball() {
        List<double[]> rows = table("cannonball-zero-process-noise.txt", 144);
        return underEach(Recipes.KALMAN, CANNONBALL, filter -> follow(rows, filter));
    }

    @Test
    void theRobot() {
        List<double[]> rows = Tables.rows(Project.shared("data/robot-range-bearing/drive.csv"));
        Estimator filter =
                Filters.estimator(Project.text(Project.root().resolve("examples/robot.ssm")), "cqkf(order=2) + sqrt");
        double time = 0;
        double positionSquares = 0;
        double headingSquares = 0;
        int scored = 0;
        for (double[] row : rows) {
            if (!Double.isNaN(row[1])) {
                ok(filter.setInput(0, row[1]));
                ok(filter.setInput(1, row[2]));
            }
            ok(filter.predict(row[0] - time));
            time = row[0];
            if (!Double.isNaN(row[5])) {
                ok(filter.update(0, row, 3));
            }
            if (!Double.isNaN(row[7])) {
                positionSquares += Math.pow(Math.hypot(filter.state(0) - row[7], filter.state(1) - row[8]), 2);
                headingSquares += Math.pow(Math.IEEEremainder(filter.state(2) - row[9], 2 * Math.PI), 2);
                scored++;
            }
        }
        assertThat(rows).hasSize(31_305);
        assertThat(Math.sqrt(positionSquares / scored)).isCloseTo(0.0296, within(0.00005));
        assertThat(Math.sqrt(headingSquares / scored)).isCloseTo(0.0178, within(0.00005));
        assertThat(state(filter)).containsExactly(values(7.527215, 0.266036, 0.424446), within(1e-6));
    }

    private static Stream<DynamicTest> pendulum(String file, String method, double rmse) {
        List<double[]> rows = Tables.rows(Project.shared("data/book/" + file));
        return underEach(Recipes.inEachForm(method), PENDULUM, filter -> {
            double squares = 0;
            for (double[] row : rows) {
                ok(filter.predict(0.01));
                ok(read(filter, row[4]));
                squares += Math.pow(filter.state(0) - row[2], 2);
            }
            assertThat(Math.sqrt(squares / rows.size())).isCloseTo(rmse, within(1e-9));
        });
    }

    private static List<double[]> table(String file, int size) {
        List<double[]> rows = Tables.rows(Project.shared("data/hipparchus/" + file));
        assertThat(rows).hasSize(size);
        return rows;
    }

    private static void follow(List<double[]> rows, Estimator filter) {
        rows.forEach(row -> follow(row, filter));
    }

    /** A row is the time, the reading, the state and the covariance's upper triangle. Returns the predicted state. */
    private static double[] follow(double[] row, Estimator filter) {
        ok(filter.predict(row[0] - filter.time()));
        double[] predicted = state(filter);
        ok(filter.update(0, row, 1));
        int at = 1 + filter.readingSize(0);
        for (int i = 0; i < predicted.length; i++) {
            assertThat(filter.state(i)).isCloseTo(row[at++], within(1e-9));
        }
        for (int i = 0; i < predicted.length; i++) {
            for (int j = i; j < predicted.length; j++) {
                assertThat(filter.covariance(i, j)).isCloseTo(row[at++], within(1e-9));
            }
        }
        return predicted;
    }
}
