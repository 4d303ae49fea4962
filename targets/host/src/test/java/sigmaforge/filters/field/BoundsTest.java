package sigmaforge.filters.field;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static sigmaforge.testing.Estimates.ok;
import static sigmaforge.testing.Estimates.read;
import static sigmaforge.testing.Filters.underEach;
import static sigmaforge.testing.Recipes.FAMILIES;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import sigmaforge.runtime.Protection;
import sigmaforge.testing.Recipes;

/** A Gaussian filter keeps within its states' bounds, and never evaluates the model outside them. */
class BoundsTest {
    /** Each root is undefined past its bound. */
    private static final String BATTERY = """
            model Battery
            input current
            state charge = 0.9 in 0 .. 1 sd 0.2
            step {
              next charge = charge + (current + 0.002 * sqrt(1 - charge) - 0.002 * sqrt(charge)) * dt   psd 1e-4
            }
            sensor gauge {
              level = charge   sd 0.04
            }
            """;

    private static final int CELLS = 1000;

    @TestFactory
    Stream<DynamicTest> aReadingPastTheBoundLeavesTheTruncatedPosterior() {
        String model = "model Mass\nstate m = 5 in 0 .. sd 1\nsensor scale {\n z = m   sd 1\n}\n";
        return underEach(FAMILIES, model, filter -> {
            ok(read(filter, -5));
            // Half of N(0, 1/2).
            assertThat(filter.state(0)).isCloseTo(Math.sqrt(1 / Math.PI), within(1e-9));
            assertThat(filter.covariance(0, 0)).isCloseTo(0.5 - 1 / Math.PI, within(1e-9));
            assertThat(filter.timesProtected(Protection.TRUNCATION)).isOne();
        });
    }

    @TestFactory
    Stream<DynamicTest> aFullBatteryThatDrainsFollowsAGridFilter() {
        double[] exact = gridFilter();
        return underEach(FAMILIES, BATTERY, filter -> {
            for (int second = 1; second <= 30; second++) {
                ok(filter.setInput(0, current(second)));
                ok(filter.predict(1));
                ok(read(filter, level(second)));
                assertThat(filter.state(0)).isStrictlyBetween(0.0, 1.0);
            }
            assertThat(filter.state(0)).isCloseTo(exact[0], within(0.15 * exact[1]));
            assertThat(Math.sqrt(filter.covariance(0, 0))).isCloseTo(exact[1], withinPercentage(3));
        });
    }

    @TestFactory
    Stream<DynamicTest> aCorrelatedStateFollowsTheTruncation() {
        String model = """
                model Pair
                state a = 5 in 0 .. sd 1
                state b = 0 sd 0
                step {
                  next a = a
                  next b = 3 * a   var 1
                }
                sensor scale {
                  z = a   sd 1
                }
                """;
        return underEach(Recipes.inEachForm("ekf", "ckf"), model, filter -> {
            ok(filter.predict(1));
            ok(read(filter, -7));
            assertThat(filter.state(0)).isPositive();
            assertThat(filter.state(1)).isCloseTo(3 * filter.state(0), within(1e-9));
            assertThat(filter.covariance(1, 1)).isCloseTo(9 * filter.covariance(0, 0) + 1, within(1e-9));
        });
    }

    @TestFactory
    Stream<DynamicTest> aStepThatRunsIntoABoundSaysNothingOfItsDriver() {
        String model = """
                model Rail
                state place = 1 in .. 2 sd 0.01
                state speed = 0.4 sd 0.03
                step {
                  next place = place + speed * dt   psd 1e-5
                  next speed = speed
                }
                """;
        return underEach(FAMILIES, model, filter -> {
            for (int second = 0; second < 10; second++) {
                ok(filter.predict(1));
            }
            assertThat(filter.state(0)).isBetween(1.99, 2.0);
            assertThat(filter.state(1)).isCloseTo(0.4, within(1e-9));
            assertThat(filter.covariance(1, 1)).isCloseTo(9e-4, within(1e-12));
        });
    }

    private static double current(int second) {
        return second <= 22 ? 0 : -0.03;
    }

    private static double level(int second) {
        return 1.01 - 0.032 * Math.max(0, second - 22);
    }

    /** The last mean and standard deviation, with the probability that would leave the range held at its ends. */
    private static double[] gridFilter() {
        double[] mass = IntStream.rangeClosed(0, CELLS)
                .mapToDouble(i -> density((double) i / CELLS - 0.9, 0.2))
                .toArray();
        for (int second = 1; second <= 30; second++) {
            double[] next = new double[CELLS + 1];
            for (int i = 0; i <= CELLS; i++) {
                double x = (double) i / CELLS;
                double moved = x + current(second) + 0.002 * (Math.sqrt(1 - x) - Math.sqrt(x));
                for (int j = i - 100; j <= i + 100; j++) {
                    next[Math.max(0, Math.min(CELLS, j))] += mass[i] * density((double) j / CELLS - moved, 0.01);
                }
            }
            for (int i = 0; i <= CELLS; i++) {
                mass[i] = next[i] * density((double) i / CELLS - level(second), 0.04);
            }
        }
        double mean = moment(mass, 1) / moment(mass, 0);
        return new double[] {mean, Math.sqrt(moment(mass, 2) / moment(mass, 0) - mean * mean)};
    }

    private static double density(double deviation, double sd) {
        return Math.exp(-0.5 * deviation * deviation / (sd * sd));
    }

    private static double moment(double[] mass, int power) {
        return IntStream.rangeClosed(0, CELLS)
                .mapToDouble(i -> mass[i] * Math.pow((double) i / CELLS, power))
                .sum();
    }
}
