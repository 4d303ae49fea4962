package sigmaforge.codegen.algorithm.rule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealVector;
import sigmaforge.codegen.recipe.Catalogue;
import sigmaforge.modeldsl.ModelReader;

/** Short ways to get a rule's points and to say what they should be. */
public final class Rules {
    private Rules() {}

    public static PointSet points(String recipe, int dimension) {
        return Catalogue.resolve(ModelReader.recipe(recipe)).design().points(dimension);
    }

    /** The rule's value of an expectation. */
    public static double mean(PointSet set, ToDoubleFunction<double[]> function) {
        return PointSet.sum(set.points(), point -> point.weight() * function.applyAsDouble(place(point)));
    }

    public static double[] place(Point point) {
        return point.at().stream().mapToDouble(coordinate -> coordinate).toArray();
    }

    /** The weight of the one point that is within the tolerance of a place. Trailing zeros may be left out. */
    public static double weightAt(PointSet set, double tolerance, double... place) {
        RealVector wanted = new ArrayRealVector(Arrays.copyOf(place, set.dimension()));
        List<Point> near = set.points().stream()
                .filter(point -> wanted.getLInfDistance(new ArrayRealVector(place(point))) <= tolerance)
                .toList();
        assertThat(near).as("the points at %s", wanted).hasSize(1);
        return near.get(0).weight();
    }

    /** The set has these radii and weights, in turn, both ways along its first axis. */
    public static void assertOnAxis(PointSet set, double tolerance, double... radiiAndWeights) {
        for (int i = 0; i < radiiAndWeights.length; i += 2) {
            for (int sign = -1; sign <= 1; sign += 2) {
                assertThat(weightAt(set, tolerance, sign * radiiAndWeights[i]))
                        .isCloseTo(radiiAndWeights[i + 1], within(tolerance));
            }
        }
    }

    public static void assertSame(PointSet actual, PointSet expected) {
        assertThat(actual.points()).hasSameSizeAs(expected.points());
        for (Point point : expected.points()) {
            assertThat(weightAt(actual, 1e-12, place(point))).isCloseTo(point.weight(), within(1e-12));
        }
    }

    /** The numbers of a text, between spaces. */
    public static double[] numbers(String text) {
        return Arrays.stream(text.strip().split(" +"))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }
}
