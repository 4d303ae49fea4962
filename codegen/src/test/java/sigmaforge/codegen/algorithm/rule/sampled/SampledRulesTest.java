package sigmaforge.codegen.algorithm.rule.sampled;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static sigmaforge.codegen.algorithm.rule.Rules.assertOnAxis;
import static sigmaforge.codegen.algorithm.rule.Rules.mean;
import static sigmaforge.codegen.algorithm.rule.Rules.numbers;
import static sigmaforge.codegen.algorithm.rule.Rules.points;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sigmaforge.codegen.algorithm.rule.PointSet;
import sigmaforge.codegen.support.Progress;

class SampledRulesTest {
    @TempDir
    Path folder;

    private final List<String> optimisations = new ArrayList<>();

    @Test
    void theLatticeOfFivePoints() {
        RealMatrix rows = Lattice.raw(5, 7, new double[] {0.1, 0.1, 0.1, 0.1});
        assertThat(rows.getRow(1)).containsExactly(numbers("-0.524401 0 1.281552 0.524401"), within(1e-6));
        List<String> cells = List.of("0 0 0 0", "1 2 4 3", "2 4 3 1", "3 1 2 4", "4 3 1 2");
        for (int j = 0; j < 5; j++) {
            assertThat(rows.getRowVector(j)
                            .map(y -> 5 * (new NormalDistribution().cumulativeProbability(y) - 0.1))
                            .toArray())
                    .containsExactly(numbers(cells.get(j)), within(1e-12));
        }
    }

    @ParameterizedTest
    @CsvSource({"5, 7, 0.27", "9, 7, 0.17", "31, 3, 0.056", "101, 12, 0.019"})
    void thePublishedLatticeMissesTheMean(int count, int generator, double rms) {
        double[] means = IntStream.range(0, 600)
                .mapToObj(seed -> new Lattice(OptionalInt.of(count), OptionalInt.of(generator), seed, true).points(4))
                .flatMapToDouble(set -> IntStream.range(0, 4).mapToDouble(axis -> mean(set, x -> x[axis])))
                .toArray();
        assertThat(Math.sqrt(Arrays.stream(means).map(m -> m * m).average().orElseThrow()))
                .isCloseTo(rms, withinPercentage(8));
        assertThat(Arrays.stream(means).average().orElseThrow())
                .isCloseTo(0, within(3 * rms / Math.sqrt(means.length)));
    }

    @Test
    void theLatticeIsWhiteWithAsFewPointsAsCanBe() {
        for (int n = 1; n <= 40; n++) {
            assertThat(points("lattice", n).isExactToDegreeTwo())
                    .as("%d dimensions", n)
                    .isTrue();
        }
        assertThat(points("lattice(points=5, generator=7)", 4).isExactToDegreeTwo())
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource({"4, 0.03999250, -0.04189 0.03626 0.02273 -0.02993", "5, 0.04853306, -0.08067 0.02321 0.00219 -0.06858"})
    void theDistanceAndItsGradient(int count, double distance, String gradient) {
        Lbfgs.Evaluation value = new LcdDistance(2, count).at(new ArrayRealVector(numbers("1 0 0.3 1.2")));
        assertThat(value.value()).isCloseTo(distance, within(1e-8));
        assertThat(value.gradient().toArray()).containsExactly(numbers(gradient), within(1e-5));
    }

    @ParameterizedTest
    @CsvSource({"2, 12, 0.0041229", "2, 13, 0.0034571", "3, 19, 0.0051658", "3, 8, 0.022391"})
    void theOptimiserFindsTheBestKnownDistance(int n, int count, double best) {
        double[] distances = IntStream.range(0, 8)
                .mapToObj(seed -> sampling(count, seed).optimised(n, Progress.UNSEEN))
                .mapToDouble(samples -> new LcdDistance(n, count)
                        .at(new ArrayRealVector(samples))
                        .value())
                .sorted()
                .toArray();
        assertThat(distances[0]).isCloseTo(best, withinPercentage(0.01));
    }

    @Test
    void smartSamplesOnALine() {
        assertOnAxis(points("s2kf(points=4)", 1), 1e-4, 0.3452, 0.25, 1.3714, 0.25);
        assertOnAxis(points("s2kf(points=5)", 1), 1e-4, 0, 0.2, 0.5579, 0.2, 1.4795, 0.2);
    }

    /** The RMS error over the moment tensors of orders 4, 6 and 8. The fewest points are a turned unscented set. */
    @ParameterizedTest
    @CsvSource({
        "3, 7, 0.48113 1.12503 3.44196, 0.002",
        "6, 13, 0.35519 0.46998 0.65075, 0.002",
        "3, 8, 0.445 1.124 3.45, 8",
        "3, 19, 0.162 0.835 3.07, 8",
        "3, 61, 0.078 0.485 2.30, 8",
        "6, 64, 0.047 0.227 0.462, 8",
        "6, 73, 0.047 0.223 0.461, 8"
    })
    void theMomentErrorsOfSteinbringEtAl(int n, int count, String errors, double percent) {
        List<PointSet> sets = IntStream.range(0, 10)
                .mapToObj(seed -> sampling(count, seed).points(n))
                .toList();
        for (int i = 0; i < 3; i++) {
            int order = 4 + 2 * i;
            assertThat(sets.stream()
                            .mapToDouble(set -> tensorError(set, order))
                            .average()
                            .orElseThrow())
                    .isCloseTo(numbers(errors)[i], withinPercentage(percent));
        }
    }

    @Test
    void aLargeSetIsOptimisedOnceAndAgainIfItsFileIsDamaged() throws IOException {
        PointSet first = sampling(101, 0).points(2);
        assertThat(sampling(101, 0).points(2)).isEqualTo(first);
        assertThat(optimisations).containsExactly("Placing 101 points in 2 dimensions");

        Path file = folder.resolve("s2kf-v1-n2-m101-seed0");
        byte[] bytes = Files.readAllBytes(file);
        bytes[40] ^= 1;
        for (byte[] damaged : List.of(bytes, Arrays.copyOf(bytes, 100))) {
            Files.write(file, damaged);
            assertThat(sampling(101, 0).points(2)).isEqualTo(first);
        }
        assertThat(optimisations).hasSize(3);
        assertThat(new SmartSampling(OptionalInt.of(101), 0, new SampleCache(file), Progress.UNSEEN).points(2))
                .as("with a cache that cannot be written")
                .isEqualTo(first);
    }

    private SmartSampling sampling(int count, int seed) {
        return new SmartSampling(OptionalInt.of(count), seed, new SampleCache(folder), (title, steps) -> {
            optimisations.add(title);
            return Progress.UNSEEN.start(title, steps);
        });
    }

    /** The tensors' inner products are means of (x · y)^m, and for normal y that is (m - 1)!! |x|^m. */
    private static double tensorError(PointSet set, int order) {
        double normal = 1;
        double length = 1;
        for (int k = 0; k < order; k += 2) {
            normal *= k + 1;
            length *= set.dimension() + k;
        }
        double own = mean(
                set, x -> mean(set, y -> Math.pow(new ArrayRealVector(x).dotProduct(new ArrayRealVector(y)), order)));
        double mixed = normal * mean(set, x -> Math.pow(new ArrayRealVector(x).getNorm(), order));
        return Math.sqrt((own - 2 * mixed + normal * length) / Math.pow(set.dimension(), order));
    }
}
