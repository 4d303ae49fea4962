package sigmaforge.filters.field;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static sigmaforge.testing.Estimates.ok;
import static sigmaforge.testing.Estimates.read;
import static sigmaforge.testing.Filters.underEach;
import static sigmaforge.testing.Recipes.FAMILIES;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import sigmaforge.runtime.Estimator;
import sigmaforge.testing.Project;

/** A turn about the vertical changes no reading of an accelerometer, so its readings must say nothing of yaw. */
class UnobservedYawTest {
    /** The body is level, in a world whose vertical is the axis that the prior leaves open. */
    private static final String STILL = """
            model Still
            state q : quaternion = [1, 0, 0, 0] sd %s
            step {
              next q = q   psd 2e-5
            }
            sensor accelerometer {
              f : vector(3) = rotate(conjugate(q), %s)   sd 0.3
            }
            """;

    @TestFactory
    Stream<DynamicTest> yawKeepsItsMeanAndItsSpread() {
        return underEach(FAMILIES, STILL.formatted("[0.04, 0.04, 0.7]", "[0, 0, 9.8]"), filter -> liesStill(filter, 2));
    }

    @TestFactory
    Stream<DynamicTest> whicheverAxisIsVertical() {
        return underEach(
                List.of("ekf", "cqkf + sqrt", "ukf"),
                STILL.formatted("[0.7, 0.04, 0.04]", "[9.8, 0, 0]"),
                filter -> liesStill(filter, 0));
    }

    /** The noise is a datasheet's, and well below what the model allows for a body that moves. */
    @TestFactory
    Stream<DynamicTest> tenMinutesAtRestTeachNothingOfTheVerticalBias() {
        String attitude = Project.text(Project.root().resolve("examples/attitude.ssm"));
        return underEach(List.of("ekf", "cqkf + sqrt"), attitude, filter -> {
            Random random = new Random(7);
            double[] bias = {0.004, -0.007, 0.005};
            for (int step = 0; step < 60_000; step++) {
                for (int axis = 0; axis < 3; axis++) {
                    ok(filter.setInput(axis, bias[axis] + 0.01 * random.nextGaussian()));
                }
                ok(filter.predict(0.01));
                ok(read(filter, gravity(2, 9.81, 0.1, random)));
            }
            assertThat(Math.sqrt(filter.covariance(5, 5)))
                    .isCloseTo(Math.sqrt(0.01 * 0.01 + 600 * 1e-10), withinPercentage(15));
        });
    }

    private static void liesStill(Estimator filter, int vertical) {
        Random random = new Random(1);
        for (int step = 0; step < 1500; step++) {
            ok(filter.predict(0.02));
            ok(read(filter, gravity(vertical, 9.8, 0.3, random)));
        }
        assertThat(Math.toDegrees(2 * filter.state(1 + vertical))).isCloseTo(0, within(0.2));
        assertThat(Math.sqrt(filter.covariance(vertical, vertical)))
                .isCloseTo(Math.sqrt(0.7 * 0.7 + 30 * 2e-5), withinPercentage(0.2));
    }

    private static double[] gravity(int vertical, double size, double sd, Random random) {
        return IntStream.range(0, 3)
                .mapToDouble(axis -> (axis == vertical ? size : 0) + sd * random.nextGaussian())
                .toArray();
    }
}
