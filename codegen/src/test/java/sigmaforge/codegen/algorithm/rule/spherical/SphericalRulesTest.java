package sigmaforge.codegen.algorithm.rule.spherical;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static sigmaforge.codegen.algorithm.rule.Rules.assertOnAxis;
import static sigmaforge.codegen.algorithm.rule.Rules.assertSame;
import static sigmaforge.codegen.algorithm.rule.Rules.mean;
import static sigmaforge.codegen.algorithm.rule.Rules.numbers;
import static sigmaforge.codegen.algorithm.rule.Rules.place;
import static sigmaforge.codegen.algorithm.rule.Rules.points;
import static sigmaforge.codegen.algorithm.rule.Rules.weightAt;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sigmaforge.codegen.algorithm.rule.PointSet;

class SphericalRulesTest {
    /** FI to FVI of Orive et al. (2020). */
    private static final List<String> SIX =
            List.of("ckf", "mcnamee5", "simplex5", "ckf5", "orive5(variant=fv)", "orive5(variant=fvi)");

    private static final double ROOT_2 = Math.sqrt(2);

    @Test
    void theRotatedSimplexIsNotTransposed() {
        PointSet set = points("oscl(order=1)", 3);
        Stream.of("0.7071 1.2247 -1", "-0.9024 0.7465 1.2761", "-1.0571 -0.9856 -0.9546", "1.2523 -0.9856 0.6784")
                .forEach(
                        place -> assertThat(weightAt(set, 1e-4, numbers(place))).isCloseTo(0.125, within(1e-15)));
    }

    @ParameterizedTest
    @CsvSource({"true, 2.4367", "false, 4.4721"})
    void theRotationDrawsThePointsInFromTheAxes(boolean rotated, double largest) {
        assertThat(points("oscl(order=1, rotated=" + rotated + ")", 20).points().stream()
                        .flatMap(point -> point.at().stream())
                        .max(Double::compare)
                        .orElseThrow())
                .isCloseTo(largest, within(1e-4));
    }

    @Test
    void aSecondRadiusMatchesTheFourthMomentOfTheLength() {
        assertThat(mean(points("oscl(order=1)", 4), x -> Math.pow(squaredLength(x), 2)))
                .isCloseTo(16, within(1e-12));
        assertThat(mean(points("oscl", 4), x -> Math.pow(squaredLength(x), 2))).isCloseTo(24, within(1e-12));
        double root3 = Math.sqrt(3);
        assertOnAxis(
                points("oscl(rotated=false)", 4),
                1e-12,
                Math.sqrt(6 - 2 * root3),
                (3 + root3) / 60,
                Math.sqrt(6 + 2 * root3),
                (3 - root3) / 60);
    }

    @ParameterizedTest
    @CsvSource({"2, 8, 7", "3, 14, 13", "4, 22, 22", "5, 32, 32", "6, 44, 44", "7, 57, 57"})
    void thePositiveRulesOfDegreeFiveHaveTheirCounts(int n, int stroud, int minimal) {
        assertThat(points("stroud5", n).points()).hasSize(stroud);
        assertThat(points("minimal5", n).points()).hasSize(minimal);
    }

    @Test
    void stroudsRuleHasTheCorrectedWeightAndTheNearSolution() {
        PointSet six = points("stroud5", 6);
        assertOnAxis(six, 1e-15, 2, 1.0 / 16);
        assertThat(weightAt(six, 1e-15, -ROOT_2, -ROOT_2, ROOT_2, ROOT_2, ROOT_2, ROOT_2))
                .isEqualTo(0.0078125);
        assertThat(six.largestRadius()).isCloseTo(Math.sqrt(12), within(1e-14));
        assertThat(points("stroud5", 5).largestRadius()).isCloseTo(3.6, within(0.05));
        assertOnAxis(points("stroud5", 7), 1e-15, 0, 2.0 / 9);
    }

    @ParameterizedTest
    @CsvSource({
        "2, 4 9 7 9 13 9, 1 1 1 1 1 1",
        "3, 6 19 15 19 19 19, 1 1 1 1 1 1",
        "4, 8 25 31 25 41 25, 1 1 1 1 1.0417 1",
        "5, 10 51 43 51 61 51, 1 2.1111 1 1.2041 1.0667 1.0444",
        "6, 12 73 57 73 85 73, 1 3.6667 1 1.3750 1.0833 1.0741",
        "7, 14 99 57 99 113 99, 1 5.6667 1 1.5185 1.0952 1.0952",
        "8, 16 129 91 129 145 129, 1 8.1111 1.1422 1.6400 1.1042 1.1111",
        "10, 20 201 133 201 221 201, 1 14.3333 1.3788 1.8333 1.1167 1.1333"
    })
    void theSixRulesHaveTheirCountsAndAbsoluteWeights(int n, String counts, String weights) {
        List<PointSet> sets = SIX.stream().map(rule -> points(rule, n)).toList();
        assertThat(sets.stream().mapToDouble(set -> set.points().size()).toArray())
                .containsExactly(numbers(counts));
        assertThat(sets.stream().mapToDouble(PointSet::absoluteWeight).toArray())
                .containsExactly(numbers(weights), within(6e-5));
    }

    @Test
    void theFamiliesHoldTheNamedRules() {
        assertSame(points("mcnamee5", 4), points("ckf5", 4));
        assertSame(points("orive5", 4), points("ckf5", 4));
        assertSame(points("orive5(variant=fv)", 3), points("mcnamee5", 3));
        assertSame(points("mcnamee5", 2), points("ghf", 2));
        assertSame(points("orive5(variant=atom, v=" + Math.sqrt(3) + ")", 6), points("mcnamee5", 6));
        assertSame(points("orive5(variant=atom, v=" + Math.sqrt(4.5) + ")", 6), points("orive5", 6));
        assertSame(points(lambda(1 / ROOT_2), 6), points("ckf5", 6));
        assertThat(points(lambda(1.4915), 3).hasNegativeWeights()).isFalse();
        assertThat(points(lambda(1.4917), 3).hasNegativeWeights()).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"2, 0.417260", "3, -0.550278"})
    void theTrigonometricMembersAreExactForACosine(int n, double centre) {
        PointSet set = points("orive5(variant=trigonometric)", n);
        assertThat(mean(set, x -> Math.cos(x[0] / ROOT_2))).isCloseTo(Math.exp(-0.25), within(1e-11));
        assertOnAxis(set, 1e-6, 0, centre);
    }

    /** Table 3.1, whose coordinates are for N(0, I/2). */
    @ParameterizedTest
    @CsvSource({
        "5, 0.3628, -5.102e-5, 1.594e-2, 7.036, 1.407, -83",
        "10, 0.4370, -3.754e-6, 3.128e-3, 21.14, 2.114, -5284",
        "15, 0.4605, -5.582e-7, 1.284e-3, 39.62, 2.641, -34334"
    })
    void theQuasiPositiveMembers(int n, double centre, double b, double c, double axis, double pair, double sixth) {
        PointSet set = points("orive5(variant=quasi_positive)", n);
        assertThat(weightAt(set, 0)).isCloseTo(centre, withinPercentage(0.05));
        assertThat(weightAt(set, 5e-4 * axis, ROOT_2 * axis)).isCloseTo(b, withinPercentage(0.05));
        assertThat(weightAt(set, 1e-3, ROOT_2 * pair, ROOT_2 * pair)).isCloseTo(c, withinPercentage(0.05));
        assertThat(mean(set, x -> Math.pow(x[0], 6))).isCloseTo(sixth, within(0.5));
    }

    /** Tables 4.1 to 4.4, in percent. For FIII on the seventh row the paper prints 3.3, which other indices give. */
    @ParameterizedTest
    @CsvSource({
        "root, 5, 0.5732578, 6.757 13.149 8.578 8.578 10.146 9.858, ''",
        "gauss, 5, 0.1767767, 53.566 112.586 73.826 73.826 86.707 85.444, ''",
        "ripple, 5, 0.3884435, 54.069 202.296 164.503 164.503 142.720 210.000, ''",
        "witch, 10, 0.7578722, 20.953 5.559 4.119 11.920 19.120 16.106 9.598, 1.1",
        "sine, 10, 0.3160603, 80.416 6.668 11.305 28.309 77.587 56.791 9.432, 1.1",
        "two, 10, 0.6420127, 22.120 0.091 0.169 2.731 6.942 4.248 1.197, 1.1",
        "three, 10, 0.4815095, 100.000 22.120 41.255 55.760 159.600 94.700 1.077 54.830, 0.93 1.1",
        "growth, 10, 2.1170000, 0.118 1.342 0.085 0.950 3.171 0.723 0.603 2.503, 0.93 1.1",
        "wave, 10, 0.3678794, 4.020 11.458 3.645 2.438 5.460 1.730 6.336 20.758, 0.93 1.1",
        "cosine, 5, 0.2865048, 103.610 33.973 9.778 27.407 15.154 25.664 32.416 37.079, 0.2 1.1",
        "decay, 5, 3.4903430, 27.425 7.907 3.717 7.014 4.978 6.742 12.312 8.300, 0.2 1.1"
    })
    void theErrorsOfOriveEtAl(String name, int n, double exact, String errors, String lambdas) {
        Stream<String> others = lambdas.isEmpty()
                ? Stream.of()
                : Arrays.stream(numbers(lambdas)).mapToObj(SphericalRulesTest::lambda);
        assertThat(Stream.concat(SIX.stream(), others)
                        .mapToDouble(rule -> mean(points(rule, n), x -> integrand(name, x)))
                        .map(value -> 100 * Math.abs(value / exact - 1))
                        .toArray())
                .containsExactly(numbers(errors), within(6e-4));
    }

    private static double integrand(String name, double[] node) {
        double[] x = Arrays.stream(node).map(coordinate -> coordinate / ROOT_2).toArray();
        return switch (name) {
            case "root" -> 1 / Math.sqrt(1 + squaredLength(x));
            case "gauss" -> Math.exp(-squaredLength(x));
            case "ripple" -> Math.sin(squaredLength(x));
            case "witch" -> 1 / (1 + x[2] * x[2]);
            case "sine" -> Math.pow(Math.sin(x[3]), 2);
            case "two" -> Math.exp(x[4]) * x[6] * x[6];
            case "three" -> Math.pow(x[2], 4) * x[1] * x[1] * Math.exp(x[4]);
            case "growth" -> Math.exp(x[1] + x[4] + x[8]);
            case "wave" -> Math.cos(x[0] + x[1] + x[2] + x[3]);
            case "cosine" -> Math.cos(Arrays.stream(x).sum());
            default -> Math.exp(-Arrays.stream(x).sum());
        };
    }

    private static double squaredLength(double[] x) {
        return Arrays.stream(x).map(coordinate -> coordinate * coordinate).sum();
    }

    private static String lambda(double lambda) {
        return "orive5(variant=lambda, lambda=" + lambda + ")";
    }
}
