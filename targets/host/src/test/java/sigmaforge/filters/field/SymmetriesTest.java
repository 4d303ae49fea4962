package sigmaforge.filters.field;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static sigmaforge.testing.Estimates.covariance;
import static sigmaforge.testing.Estimates.ok;
import static sigmaforge.testing.Estimates.state;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.hipparchus.complex.Quaternion;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.testing.Filters;
import sigmaforge.testing.Recipes;

/** Turning the world's axes, shifting an angle's zero or changing a unit does the same to the answer, and no more. */
class SymmetriesTest {
    /** Its points are wide enough to be drawn in, it meets its bound, and its gate recovers. */
    private static final String CRAFT = """
            model Craft
            param roll = 0
            param zero = 0
            param unit = 1
            state q : quaternion = rotation([roll, 0, 0]) sd [0.1, 0.2, 0.8]
            state boom : angle = zero sd 1.2
            state reach = 0.4 * unit in 0 .. sd 0.3 * unit
            step {
              next q = q * rotation([0.3, -0.2, 0.5] * dt)   psd 1e-4
              next boom = boom + 0.1 * sin(boom - zero) * dt   psd 1e-3
              next reach = reach - 0.1 * sqrt(reach * unit) * dt   psd 1e-3 * unit^2
            }
            sensor sun {
              seen : vector(3) = rotate(conjugate(q), rotate(rotation([roll, 0, 0]), [0, 0.6, 0.8]))   sd 0.3
            }
            sensor tip {
              bearing : angle = atan2(sin(boom), cos(boom))   sd 0.05
              length = reach * (2 + cos(boom - zero))   sd 0.05 * unit
              gate 0.99 recover after 2
            }
            """;

    /** The points of nskf follow the origin and the units, as its paper has it. */
    private static final List<CompiledFilter> FILTERS = Filters.compiled(
            CRAFT,
            Recipes.FAMILIES.stream().filter(recipe -> !recipe.equals("nskf")).toList());

    @Property(tries = 12, seed = "15")
    void theAnswerMovesWithTheModel(
            @ForAll @DoubleRange(min = -3, max = 3) double roll,
            @ForAll @DoubleRange(min = -3, max = 3) double zero,
            @ForAll @DoubleRange(min = -4, max = 4) double decades,
            @ForAll long seed) {
        double unit = Math.pow(10, decades);
        for (CompiledFilter compiled : FILTERS) {
            Estimator plain = driven(compiled, 0, 0, 1, seed);
            Estimator moved = driven(compiled, roll, zero, unit, seed);
            double[] x = state(moved);
            Quaternion q = new Quaternion(Math.cos(roll / 2), -Math.sin(roll / 2), 0, 0)
                    .multiply(new Quaternion(x[0], x[1], x[2], x[3]));
            double sign = Math.signum(
                    q.dotProduct(new Quaternion(plain.state(0), plain.state(1), plain.state(2), plain.state(3))));
            double boom = plain.state(4) + Math.IEEEremainder(x[4] - zero - plain.state(4), 2 * Math.PI);
            double[] p = covariance(moved);
            for (int i = 0; i < 5; i++) {
                p[4 * 5 + i] /= unit;
                p[i * 5 + 4] /= unit;
            }
            q = q.multiply(sign);
            assertThat(new double[] {q.getQ0(), q.getQ1(), q.getQ2(), q.getQ3(), boom, x[5] / unit})
                    .as(Filters.name(compiled))
                    .containsExactly(state(plain), within(1e-7));
            assertThat(p).as(Filters.name(compiled)).containsExactly(covariance(plain), within(1e-7));
            assertThat(moved.recoveriesOf(1)).isEqualTo(plain.recoveriesOf(1)).isPositive();
        }
    }

    private static Estimator driven(CompiledFilter compiled, double roll, double zero, double unit, long seed) {
        Estimator filter = compiled.newInstance();
        Stream.of(filter.setParam(0, roll), filter.setParam(1, zero), filter.setParam(2, unit))
                .forEach(status -> ok(status));
        filter.reset();
        Random random = new Random(seed);
        for (int step = 0; step < 12; step++) {
            ok(filter.predict(0.1));
            double[] seen = {0.1 * random.nextGaussian(), 0.6, 0.8};
            ok(filter.update(0, seen, 0));
            double[] tip = {zero + (step < 6 ? 0.5 : 2), (0.1 + 0.02 * random.nextGaussian()) * unit};
            assertThat(filter.update(1, tip, 0)).isIn(Status.OK, Status.REJECTED);
        }
        return filter;
    }
}
