package sigmaforge.filters.agreement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static sigmaforge.testing.Estimates.assertEstimate;
import static sigmaforge.testing.Estimates.ok;
import static sigmaforge.testing.Estimates.read;
import static sigmaforge.testing.Estimates.values;
import static sigmaforge.testing.Filters.underEach;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sigmaforge.runtime.Estimator;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.testing.Filters;
import sigmaforge.testing.Recipes;
import sigmaforge.testing.gallery.DenseModels;

/** What the cubature quadrature, square-root and risk-sensitive filters of Bhaumik and Swati must satisfy. */
class InvariantsTest {
    /** One step leaves the rule's E[x₀^a x₁^b] in the first state, where x₁ is the last state. */
    private static final String MOMENT = """
            model Moment
            input a
            input b
            fn power(x, k) = if(k > 0, abs(x)^k, 1) * if(k > 2 * floor(k / 2), sign(x), 1)
            state x : vector(%1$d) = 0 var 1
            step {
              next x = power(x[0], a) * power(x[%2$d], b) * %3$s   var 1
            }
            """;

    private static final String LINEAR = """
            model Linear
            state x : vector(3) = [1, 0, -1] cov [[2, 0.5, 0.2], [0.5, 1, -0.3], [0.2, -0.3, 1.5]]
            step {
              next x = [[0.9, 0.2, 0], [-0.1, 0.8, 0.3], [0.1, 0, 0.7]] * x   cov [[0.3, 0.1, 0], [0.1, 0.2, 0], [0, 0, 0.1]]
            }
            sensor pair {
              z : vector(2) = [[1, 0.5, 0], [0, 1, -1]] * x   cov [[0.5, 0.1], [0.1, 0.4]]
            }
            """;

    private static final String SCALAR = """
            model Scalar
            state x = 0 var 1
            step {
              next x = 0.9 * x   var 0.5
            }
            sensor meter {
              z = x   var 1
            }
            """;

    @ParameterizedTest(name = "{0} states, order {1}")
    @CsvSource({"1,1", "1,2", "1,3", "1,4", "2,1", "2,2", "3,1", "3,2", "3,3", "4,4"})
    void theRuleHasItsDegreeAndNoMore(int n, int order) {
        CompiledFilter compiled = CompiledFilter.of(Filters.generated(momentModel(n), "cqkf(order=" + order + ")"));
        Estimator filter = compiled.newInstance();
        assertThat(compiled.generated().costs().get(0).points()).isEqualTo(2 * n * order);
        int degree = n == 1 ? 4 * order - 1 : 3;
        for (int a = 0; a <= degree; a++) {
            for (int b = 0; b <= (n == 1 ? 0 : degree - a); b++) {
                double scale = gaussianMoment(a + a % 2);
                assertThat(moment(filter, a, b))
                        .as("x^%d y^%d", a, b)
                        .isCloseTo(gaussianMoment(a) * gaussianMoment(b), within(1e-12 * scale));
            }
        }
        if (n == 1) {
            assertThat(moment(filter, degree + 1, 0)).isLessThan(0.99 * gaussianMoment(degree + 1));
        } else {
            assertThat(moment(filter, 2, 2)).isCloseTo(0, within(1e-12));
            assertThat(moment(filter, 4, 0)).isCloseTo(order == 1 ? n : n + 2, within(1e-12));
        }
    }

    @ParameterizedTest(name = "{0} states, order {1}")
    @CsvSource({
        "1, 2, 0.741964, 0.454124, 2.334414, 0.045876, 1, 0",
        "2, 2, 1.082392, 0.213388, 2.613126, 0.036612, 1, 0",
        "3, 2, 1.355626, 0.136038, 2.856970, 0.030629, 1, 0",
        "3, 3, 1.154405, 0.106667, 2.366759, 0.057429, 3.750440, 0.002571"
    })
    void radiiAndWeightsAreThePublishedOnes(
            int n, int order, double r1, double w1, double r2, double w2, double r3, double w3) {
        Estimator filter = Filters.estimator("""
                model Comb
                input radius
                state x : vector(%d) = 0 var 1
                step {
                  next x = if(abs(x[0] - radius) < 1e-6, 1, 0) * %s   var 1
                }
                """.formatted(n, ones(n)), "cqkf(order=" + order + ")");
        for (double[] point : List.of(values(r1, w1), values(r2, w2), values(r3, w3), values(-r1, w1))) {
            filter.reset();
            ok(filter.setInput(0, point[0]));
            ok(filter.predict(1));
            assertThat(filter.state(0)).isCloseTo(point[1], within(1e-6));
        }
    }

    @TestFactory
    Stream<DynamicTest> onALinearModelEachIsTheKalmanFilter() {
        List<String> more = Recipes.inEachForm("cqkf(order=1)", "cqkf(order=4)", "ckf + risk(mu=0)");
        return underEach(Recipes.join(Recipes.KALMAN, more), LINEAR, filter -> followInformationFilter(filter, 0));
    }

    @TestFactory
    Stream<DynamicTest> riskTakesTwiceMuFromThePredictedInformation() {
        return underEach(withRisk(0.05), LINEAR, filter -> followInformationFilter(filter, 0.05));
    }

    @TestFactory
    Stream<DynamicTest> riskInflatesThePriorAndNotThePosterior() {
        return underEach(withRisk(0.1), SCALAR, filter -> {
            ok(filter.predict(1));
            assertEstimate(filter, values(0), 1.31 / (1 - 0.2 * 1.31));
            for (int i = 0; i < 100; i++) {
                ok(filter.predict(1));
                ok(read(filter, 0));
            }
            assertThat(filter.covariance(0, 0)).isCloseTo(0.534123942366, within(1e-12));
            assertThat(filter.riskSkips()).isZero();
        });
    }

    @TestFactory
    Stream<DynamicTest> aRiskStepThatDoesNotExistIsSkippedAndCounted() {
        return underEach(withRisk(0.4), SCALAR, filter -> {
            ok(filter.predict(1));
            assertEstimate(filter, values(0), 1.31);
            assertThat(filter.riskSkips()).isOne();
            ok(read(filter, 0));
            ok(filter.predict(1));
            double predicted = 0.81 * 1.31 / 2.31 + 0.5;
            assertEstimate(filter, values(0), predicted / (1 - 0.8 * predicted));
            assertThat(filter.riskSkips()).isOne();
            filter.reset();
            assertThat(filter.riskSkips()).isZero();
        });
    }

    @TestFactory
    Stream<DynamicTest> theLargestEigenvalueAndNotTheLargestVarianceLimitsRisk() {
        String model = "model Ridge\nstate x : vector(2) = 0 cov [[1, 1], [1, 1]]\nstep {\n next x = x\n}\n";
        return Stream.concat(
                underEach(Recipes.inEachForm("ckf + risk(mu=0.3)"), model, filter -> {
                    ok(filter.predict(1));
                    assertEstimate(filter, values(0, 0), 1, 1, 1, 1);
                    assertThat(filter.riskSkips()).isOne();
                }),
                underEach(Recipes.inEachForm("ckf + risk(mu=0.125)"), model, filter -> {
                    ok(filter.predict(1));
                    assertEstimate(filter, values(0, 0), 2, 2, 2, 2);
                }));
    }

    private static List<String> withRisk(double mu) {
        return Recipes.inEachForm("kf", "ckf", "ukf").stream()
                .map(recipe -> recipe + " + risk(mu=" + mu + ")")
                .toList();
    }

    private static void followInformationFilter(Estimator filter, double mu) {
        RealMatrix f = matrix(values(0.9, 0.2, 0), values(-0.1, 0.8, 0.3), values(0.1, 0, 0.7));
        RealMatrix q = matrix(values(0.3, 0.1, 0), values(0.1, 0.2, 0), values(0, 0, 0.1));
        RealMatrix h = matrix(values(1, 0.5, 0), values(0, 1, -1));
        RealMatrix weight = h.transposeMultiply(MatrixUtils.inverse(matrix(values(0.5, 0.1), values(0.1, 0.4))));
        RealMatrix p = matrix(values(2, 0.5, 0.2), values(0.5, 1, -0.3), values(0.2, -0.3, 1.5));
        RealVector x = MatrixUtils.createRealVector(values(1, 0, -1));
        for (int step = 0; step < 50; step++) {
            RealVector z = MatrixUtils.createRealVector(values(Math.sin(step), Math.cos(2 * step)));
            RealMatrix information = MatrixUtils.inverse(
                            f.multiply(p).multiplyTransposed(f).add(q))
                    .subtract(MatrixUtils.createRealIdentityMatrix(3).scalarMultiply(2 * mu));
            p = MatrixUtils.inverse(information.add(weight.multiply(h)));
            x = p.operate(information.operate(f.operate(x)).add(weight.operate(z)));
            ok(filter.predict(1));
            ok(read(filter, z.toArray()));
            assertEstimate(
                    filter,
                    x.toArray(),
                    Stream.of(p.getData()).flatMapToDouble(DoubleStream::of).toArray());
        }
    }

    private static RealMatrix matrix(double[]... rows) {
        return MatrixUtils.createRealMatrix(rows);
    }

    private static String momentModel(int n) {
        return MOMENT.formatted(n, n - 1, ones(n));
    }

    private static String ones(int n) {
        return DenseModels.list(n, i -> "1");
    }

    private static double moment(Estimator filter, int a, int b) {
        filter.reset();
        ok(filter.setInput(0, a));
        ok(filter.setInput(1, b));
        ok(filter.predict(1));
        return filter.state(0);
    }

    private static double gaussianMoment(int power) {
        return power % 2 == 1
                ? 0
                : IntStream.rangeClosed(1, power / 2)
                        .mapToDouble(k -> 2 * k - 1)
                        .reduce(1, (a, b) -> a * b);
    }
}
