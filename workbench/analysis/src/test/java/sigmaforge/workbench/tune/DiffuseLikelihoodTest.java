package sigmaforge.workbench.tune;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.linear.SingularValueDecomposition;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sigmaforge.codegen.algorithm.filter.Design;
import sigmaforge.codegen.recipe.Catalogue;
import sigmaforge.codegen.support.Progress;
import sigmaforge.modeldsl.ModelReader;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.testing.Filters;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.rows.RowLayout;
import sigmaforge.workbench.rows.StoredRows;
import sigmaforge.workbench.tune.objective.FilterObjective;
import sigmaforge.workbench.tune.objective.Fit;
import sigmaforge.workbench.tune.objective.ObjectiveValue;
import sigmaforge.workbench.tune.objective.Recording;
import sigmaforge.workbench.tune.objective.TunedParam;

/** The likelihood of a filter with no prior, against the joint Gaussian of all readings with the initial state integrated out. */
class DiffuseLikelihoodTest {
    /** Params stand in the step, the Jacobian and both noises. The channels are correlated, and see c only once it is on. */
    private static final Model MODEL = Filters.model("""
            model Mixed
            param decay = 0.9 in 0 .. 2
            param gain = 1.7 in 0 .. 5
            param q = 0.4 in 0 .. 5
            param r = 0.6 in 0 .. 5
            state a = 3 sd 1
            state b = -2 sd 1
            state c = 1 sd 1
            step {
              next a = a + 0.5 * b   sd q
              next b = decay * b   sd 0.2
              next c = decay * c
            }
            sensor pair {
              input on
              y : vector(2) = [gain * a + on * c, 2 * a + 3 * on * c]   cov [[r, 0.1], [0.1, 0.5]]
            }
            """);

    private static final int ROWS = 14;
    private static final double[] VALUES = {0.8, 1.3, 0.5, 0.7};

    /** A channel that was read. */
    private record Sample(int row, int channel, double on, double value) {}

    @ParameterizedTest
    @ValueSource(strings = {"kf", "ekf + iterated(times=2)"})
    void theLikelihoodAndItsGradientAreThoseOfTheJointGaussian(String method) {
        // The last state shows from the first row, from the second, late, and never.
        List<List<Sample>> logs = List.of(samples(0), samples(1), samples(11), samples(ROWS));
        Design design = Catalogue.resolve(
                        MODEL, ModelReader.recipe(method + " + sqrt + information(prior=false)"), Progress.UNSEEN)
                .design();
        FilterObjective objective = new FilterObjective(
                design,
                TunedParam.select(MODEL, List.of()),
                logs.stream().map(DiffuseLikelihoodTest::recording).toList(),
                Fit.READINGS,
                true);

        ObjectiveValue found = objective.at(VALUES);

        assertThat(found.value()).isCloseTo(reference(logs, VALUES), within(1e-8));
        assertThat(objective.value(VALUES)).isEqualTo(found.value());
        for (int i = 0; i < VALUES.length; i++) {
            double[] above = VALUES.clone();
            double[] below = VALUES.clone();
            above[i] += 1e-5;
            below[i] -= 1e-5;
            assertThat(found.gradient().getEntry(i))
                    .isCloseTo((reference(logs, above) - reference(logs, below)) / 2e-5, within(1e-5));
        }
    }

    /** A fifth of the channels are absent. */
    private static List<Sample> samples(int firstOn) {
        Random random = new Random(firstOn);
        List<Sample> samples = new ArrayList<>();
        for (int row = 0; row < ROWS; row++) {
            for (int channel = 0; channel < 2; channel++) {
                if ((2 * row + channel + firstOn) % 5 != 3) {
                    samples.add(new Sample(row, channel, row < firstOn ? 0 : 1, 10 + random.nextGaussian()));
                }
            }
        }
        return samples;
    }

    private static Recording recording(List<Sample> samples) {
        RowLayout layout = new RowLayout(MODEL);
        StoredRows rows = new StoredRows(layout);
        Row row = new Row(layout);
        for (int k = 0; k < ROWS; k++) {
            row.start(k * 1_000_000_000L, null, "", 0);
            for (Sample sample : samples) {
                if (sample.row() == k) {
                    row.values()[layout.readingStart(0)] = sample.on();
                    row.values()[layout.channelStart(0) + sample.channel()] = sample.value();
                }
            }
            rows.add(row);
        }
        return new Recording(rows, () -> fail("the rows are in order"));
    }

    private static double reference(List<List<Sample>> logs, double[] values) {
        return logs.stream()
                .mapToDouble(log -> negativeLogLikelihood(log, values))
                .sum();
    }

    /** The readings are X x₀ + e, with e of covariance V. The integral runs over the part of x₀ that X shows. */
    private static double negativeLogLikelihood(List<Sample> samples, double[] values) {
        RealMatrix step =
                MatrixUtils.createRealMatrix(new double[][] {{1, 0.5, 0}, {0, values[0], 0}, {0, 0, values[0]}});
        RealMatrix stepNoise = MatrixUtils.createRealDiagonalMatrix(new double[] {values[2] * values[2], 0.04, 0});
        double[][] noise = {{values[3], 0.1}, {0.1, 0.5}};
        int size = samples.size();
        RealMatrix x = MatrixUtils.createRealMatrix(size, 3);
        RealMatrix v = MatrixUtils.createRealMatrix(size, size);
        for (int i = 0; i < size; i++) {
            Sample one = samples.get(i);
            x.setRowVector(i, seen(one, 0, step, values[1]));
            for (int j = 0; j < size; j++) {
                Sample other = samples.get(j);
                v.setEntry(i, j, one.row() == other.row() ? noise[one.channel()][other.channel()] : 0);
                for (int k = 1; k <= Math.min(one.row(), other.row()); k++) {
                    v.addToEntry(
                            i,
                            j,
                            seen(one, k, step, values[1])
                                    .dotProduct(stepNoise.operate(seen(other, k, step, values[1]))));
                }
            }
        }
        RealMatrix weight = MatrixUtils.inverse(v);
        RealVector y =
                new ArrayRealVector(samples.stream().mapToDouble(Sample::value).toArray());
        SingularValueDecomposition information =
                new SingularValueDecomposition(x.transpose().multiply(weight).multiply(x));
        RealVector residual = y.subtract(x.operate(information.getSolver().solve(x.preMultiply(weight.operate(y)))));
        int rank = information.getRank();
        return ((size - rank) * Math.log(2 * Math.PI)
                        + Math.log(new LUDecomposition(v).getDeterminant())
                        + Arrays.stream(information.getSingularValues(), 0, rank)
                                .map(Math::log)
                                .sum()
                        + residual.dotProduct(weight.operate(residual)))
                / 2;
    }

    /** The sample's derivative in the state at an earlier row. */
    private static RealVector seen(Sample sample, int row, RealMatrix step, double gain) {
        double[] h = sample.channel() == 0 ? new double[] {gain, 0, sample.on()} : new double[] {2, 0, 3 * sample.on()};
        return step.power(sample.row() - row).preMultiply(new ArrayRealVector(h));
    }
}
