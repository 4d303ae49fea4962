package sigmaforge.filters.field;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static sigmaforge.testing.Estimates.ok;
import static sigmaforge.testing.Estimates.read;
import static sigmaforge.testing.Filters.underEach;
import static sigmaforge.testing.Recipes.FAMILIES;

import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Protection;
import sigmaforge.runtime.Status;
import sigmaforge.testing.Estimates;
import sigmaforge.testing.Filters;
import sigmaforge.testing.Recipes;

/** A reading far more precise than the prior must not leave a variance of zero, and what is mended silently is counted. */
class CollapseTest {
    @TestFactory
    Stream<DynamicTest> preciseReadingsAreAveraged() {
        String model = """
                model Gauge
                state gap : vector(2) = 0 var 3e9
                sensor probe {
                  z = gap[1]   var 4e-12
                }
                """;
        return underEach(FAMILIES, model, filter -> {
            ok(read(filter, 2));
            assertThat(filter.covariance(1, 1)).isCloseTo(4e-12, withinPercentage(1e-4));
            ok(read(filter, 2.000004));
            assertThat(filter.state(1)).isCloseTo(2.000002, within(1e-10));
            assertThat(filter.covariance(1, 1)).isCloseTo(2e-12, withinPercentage(1e-4));
            assertThat(filter.covariance(0, 0)).isCloseTo(3e9, withinPercentage(1e-9));
            assertThat(filter.timesProtected(Protection.CLAMPED_VARIANCE)).isZero();
            assertThat(filter.timesProtected(Protection.ZERO_PIVOT)).isZero();
        });
    }

    @TestFactory
    Stream<DynamicTest> aVarianceThatIsLostIsCounted() {
        String model = "model Exact\nparam r = 0\nstate x = 0 var 2\nsensor probe {\n z = x   sd r\n}\n";
        return underEach(Recipes.inEachForm("ekf", "ckf"), model, filter -> {
            ok(read(filter, 1));
            assertThat(filter.covariance(0, 0)).isZero();
            assertThat(filter.timesProtected(Protection.ZERO_PIVOT)).isOne();
            filter.reset();
            assertThat(filter.timesProtected(Protection.ZERO_PIVOT)).isZero();
        });
    }

    @Test
    void aSnapshotWithANegativeVarianceOrAParamOutOfBoundsIsRefused() {
        Estimator filter = Filters.estimator(
                "model Kept\nparam r = 0.375 in 0.1 .. 1\nstate x = 0 var 6.5\nsensor probe {\n z = x   sd r\n}\n",
                "ekf");
        double[] good = Estimates.snapshot(filter);
        ok(read(filter, 1));
        double[] before = Estimates.visible(filter);
        for (double value : new double[] {6.5, 0.375}) {
            double[] bad = DoubleStream.of(good)
                    .map(entry -> entry == value ? -value : entry)
                    .toArray();
            assertThat(bad).isNotEqualTo(good);
            assertThat(filter.restore(bad, 0)).isNotEqualTo(Status.OK);
            assertThat(Estimates.visible(filter)).containsExactly(before);
        }
        ok(filter.restore(good, 0));
    }
}
