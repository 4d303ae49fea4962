package sigmaforge.codegen.algorithm.rule.axial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static sigmaforge.codegen.algorithm.rule.Rules.assertOnAxis;
import static sigmaforge.codegen.algorithm.rule.Rules.assertSame;
import static sigmaforge.codegen.algorithm.rule.Rules.mean;
import static sigmaforge.codegen.algorithm.rule.Rules.numbers;
import static sigmaforge.codegen.algorithm.rule.Rules.points;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sigmaforge.codegen.algorithm.rule.PointSet;

class AxialRulesTest {
    @ParameterizedTest
    @CsvSource({
        "1, 2, 0.741964 0.454124 2.334414 0.045876",
        "2, 2, 1.082392 0.213388 2.613126 0.036612",
        "3, 2, 1.355626 0.136038 2.856970 0.030629",
        "3, 3, 1.154405 0.106667 2.366759 0.057429 3.750440 0.002571"
    })
    void cubatureQuadratureHasTheRadiiOfBhaumikAndSwati(int n, int order, String radiiAndWeights) {
        assertOnAxis(points("cqkf(order=" + order + ")", n), 1e-6, numbers(radiiAndWeights));
    }

    @Test
    void theHigherOrderUnscentedRuleIsGaussHermiteOnEachAxis() {
        assertSame(points("houf", 1), points("ghf(order=5)", 1));
        assertOnAxis(points("houf", 3), 1e-6, 0, -0.4, 1.355626, 0.222076, 2.856970, 0.011257);
        assertThat(points("houf", 2).hasNegativeWeights()).isFalse();
    }

    @Test
    void theNewSigmaPointsAreFixedInOneDimension() {
        PointSet set = points("nskf", 1);
        assertOnAxis(set, 1e-6, 0, 12.0 / 17, 1.457738, 2.0 / 17, 2.915476, 1.0 / 34);
        assertThat(mean(set, x -> Math.pow(x[0], 4))).isCloseTo(5.3125, within(1e-12));
    }

    @ParameterizedTest
    @CsvSource({
        "2, false, 1, 1",
        "3, false, 1.224745, 1.5",
        "4, false, 1.371429 0.345229, 1.7758",
        "5, false, 1.479493 0.557763, 1.9552",
        "7, false, 1.634560 0.827490 0.378781, 2.1794",
        "7, true, 1.797971 0.465937 0.224059, 3"
    })
    void axisSamplesAreThoseOfHuberAndHanebeck(int count, boolean fourthMoment, String radii, double fourth) {
        PointSet set = axis(count, fourthMoment);
        Arrays.stream(numbers(radii)).forEach(radius -> assertOnAxis(set, 1e-6, radius, 1.0 / count));
        assertThat(mean(set, x -> Math.pow(x[0], 4))).isCloseTo(fourth, within(1e-4));
    }

    @ParameterizedTest
    @CsvSource({
        "3, false, 0.9832 1.25 1.8788 3.0625 5.1646",
        "7, false, 0.9177 1.25 2.0523 3.7419 7.2679",
        "15, false, 0.9032 1.25 2.1266 4.0948 8.5405",
        "7, true, 0.8708 1.25 2.2498 4.5625 9.8338",
        "15, true, 0.8845 1.25 2.2270 4.5625 10.2094"
    })
    void axisSamplesGiveThePrintedMomentsOfAnAbsoluteValue(int count, boolean fourthMoment, String moments) {
        PointSet set = axis(count, fourthMoment);
        assertThat(IntStream.rangeClosed(1, 5)
                        .mapToDouble(k -> mean(set, x -> Math.pow(Math.abs(0.5 + x[0]), k)))
                        .toArray())
                .containsExactly(numbers(moments), within(6e-5));
    }

    @Test
    void everyNumberOfAxisSamplesHasItsMomentsAndDistinctPoints() {
        for (int count = 2; count <= 101; count += count < 20 ? 1 : 9) {
            for (boolean fourthMoment : List.of(false, count >= 7)) {
                PointSet set = axis(count, fourthMoment);
                assertThat(PointSet.merged(1, set.points()).points()).hasSize(count);
                assertThat(mean(set, x -> x[0] * x[0])).isCloseTo(1, within(1e-14));
                assertThat(Math.abs(mean(set, x -> Math.pow(x[0], 4)) - 3) < 1e-13)
                        .isEqualTo(fourthMoment);
            }
        }
        assertThat(mean(axis(101, false), x -> Math.pow(x[0], 4))).isCloseTo(2.8957, within(1e-4));
    }

    @Test
    void axisSamplesMissTheMeanOfASquareButNotTheCovariance() {
        PointSet set = points("axis", 7);
        assertThat(set.points()).hasSize(29);
        assertThat(mean(set, x -> x[0] * x[0])).isCloseTo(0.172, within(5e-4));
        assertThat(set.isExactToDegreeTwo()).isTrue();
        assertSame(axis(3, false), points("ukf(kappa=0.5)", 1));
    }

    private static PointSet axis(int count, boolean fourthMoment) {
        return points("axis(points=" + count + ", fourth_moment=" + fourthMoment + ")", 1);
    }
}
