package sigmaforge.codegen.algorithm.rule.product;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static sigmaforge.codegen.algorithm.rule.Rules.assertOnAxis;
import static sigmaforge.codegen.algorithm.rule.Rules.assertSame;
import static sigmaforge.codegen.algorithm.rule.Rules.mean;
import static sigmaforge.codegen.algorithm.rule.Rules.numbers;
import static sigmaforge.codegen.algorithm.rule.Rules.points;
import static sigmaforge.codegen.algorithm.rule.Rules.weightAt;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sigmaforge.codegen.algorithm.rule.PointSet;
import sigmaforge.codegen.algorithm.rule.Rule;

class ProductRulesTest {
    private static final double ROOT_3 = Math.sqrt(3);

    @Test
    void gaussHermiteIsExactAtEveryOrder() {
        for (int order = 2; order <= 40; order++) {
            PointSet set = points("ghf(order=" + order + ")", 1);
            double moment = 1;
            for (int k = 0; k < 2 * order; k += 2) {
                int power = k;
                assertThat(mean(set, x -> Math.pow(x[0], power)) / moment)
                        .as("order %d, moment %d", order, k)
                        .isCloseTo(1, within(1e-12));
                moment *= k + 1;
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"3, 2, 17", "3, 3, 31", "3, 4, 49", "3, 6, 97", "4, 6, 533", "2, 6, 13"})
    void sparseGridsHaveTheirCounts(int level, int n, int count) {
        assertThat(points("sghf(level=" + level + ")", n).points()).hasSize(count);
    }

    @Test
    void theSparseGridsOfLevelsTwoAndThree() {
        assertSame(points("sghf(level=2)", 6), points("ukf(kappa=-3)", 6));
        PointSet plane = points("sghf", 2);
        assertOnAxis(plane, 1e-6, 0, 8.0 / 45, 1.355626, 0.222076, ROOT_3, -1.0 / 18, 2.856970, 0.011257);
        assertThat(weightAt(plane, 1e-12, ROOT_3, -ROOT_3)).isCloseTo(1.0 / 36, within(1e-14));
        assertThat(points("sghf", 6).absoluteWeight()).isCloseTo(7.9, within(0.05));
    }

    @Test
    void theSearchRefinesOnlyWhatMatters() {
        PointSet grid = adapted(1e-6, 1, 1000, false, x -> Math.exp(x.get(1)) + x.get(0))
                .points(4);
        assertThat(mean(grid, x -> Math.exp(x[1]))).isCloseTo(Math.exp(0.5), within(1e-7));
        assertThat(grid.points().stream().map(point -> point.at().get(3)).distinct())
                .hasSize(3);
    }

    @Test
    void theSearchIsNotBlindedByAFunctionThatVanishesAtTheCentre() {
        PointSet grid = adapted(1e-6, 1, 1000, false, x -> Math.expm1(x.get(0))).points(2);
        assertThat(mean(grid, x -> Math.exp(x[0]))).isCloseTo(Math.exp(0.5), within(1e-7));
        assertSame(adapted(1e-6, 1, 1000, false, x -> 0).points(3), points("sghf(level=2)", 3));
        assertSame(adapted(1e-6, 1, 1000, false, x -> Double.NaN).points(3), points("sghf(level=2)", 3));
    }

    @Test
    void theSearchMissesAnInteractionThatNoAxisShows() {
        Rule rule = adapted(1e-3, 1, 1000, false, x -> 1 + Math.pow(x.get(0) * x.get(1), 2));
        assertThat(mean(rule.points(2), x -> 1 + Math.pow(x[0] * x[1], 2))).isCloseTo(1, within(1e-12));
        assertThat(rule.warning(2)).isEmpty();
    }

    @Test
    void thePublishedSettingsGiveOnePointOrNeverEnd() {
        Rule sensor = adapted(0.6655, 0.5, 1000, true, x -> 1 + x.get(0));
        assertThat(sensor.points(6).points()).hasSize(1);
        assertThat(sensor.warning(6).orElseThrow()).contains("one point");

        Rule step = adapted(0.53, 0.6, 300, true, x -> 1 + x.get(0));
        assertThat(step.points(6).points()).hasSizeBetween(200, 300);
        assertThat(step.warning(6).orElseThrow()).contains("budget");
    }

    @ParameterizedTest
    @CsvSource({
        "2, 0.9191066573 0.5",
        "3, 0 0.5634084559 1.4718648945 0.2182957720",
        "4, 0.5825237197 0.3963711888 1.8417380664 0.1036288112"
    })
    void theSmallSzegoRules(int count, String nodesAndWeights) {
        assertOnAxis(szego(count), 1e-9, numbers(nodesAndWeights));
    }

    @ParameterizedTest
    @CsvSource({
        "0.2765054275, 0.212589",
        "0.8334519570, 0.158343",
        "1.4036268647, 0.0865554",
        "2.0029165946, 0.0335071",
        "2.6830094808, 0.00900598"
    })
    void theTableOfSingh(double node, double weight) {
        assertThat(weightAt(szego(10), 1e-9, node)).isCloseTo(weight, withinPercentage(5e-4));
    }

    @Test
    void szegoRulesAreExactForCosinesBelowTheirCount() {
        for (int count = 2; count <= 20; count++) {
            PointSet set = szego(count);
            assertThat(set.points()).hasSize(count);
            assertThat(set.largestRadius()).isLessThan(Math.PI);
            for (int k = 0; k <= count; k++) {
                int frequency = k;
                double error = Math.abs(mean(set, t -> Math.cos(frequency * t[0])) - Math.exp(-k * k / 2.0));
                assertThat(error)
                        .as("%d points, k = %d", count, k)
                        .isBetween(k < count ? 0 : 0.39, k < count ? 1e-13 : 2);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"2, 0.8447570475", "4, 0.9720220198", "6, 0.9864846356", "8, 0.9904584315", "10, 0.9920465250"})
    void thePublishedSzegoRuleLacksVariance(int count, double variance) {
        assertThat(mean(szego(count), t -> t[0] * t[0])).isCloseTo(variance, within(1e-9));
    }

    private static PointSet szego(int count) {
        return points("szego(points=" + count + ", published=true)", 1);
    }

    private static Rule adapted(
            double tolerance, double psi, int budget, boolean published, ToDoubleFunction<List<Double>> function) {
        return new AdaptiveSparseGrid(new AdaptiveSparseGrid.Search(tolerance, psi, budget, 0, 1, published))
                .adaptedTo((start, dt) -> point -> new double[] {function.applyAsDouble(point)});
    }
}
