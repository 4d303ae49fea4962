package sigmaforge.filters.modifiers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static sigmaforge.testing.Estimates.assertEstimate;
import static sigmaforge.testing.Estimates.covariance;
import static sigmaforge.testing.Estimates.held;
import static sigmaforge.testing.Estimates.ok;
import static sigmaforge.testing.Estimates.read;
import static sigmaforge.testing.Estimates.state;
import static sigmaforge.testing.Estimates.values;
import static sigmaforge.testing.Filters.underEach;
import static sigmaforge.testing.Recipes.inEachForm;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.testing.Filters;

/** What is special to the information and square-root forms. */
class InformationTest {
    private static final List<String> FORMS = inEachForm("kf + information", "ukf + information");
    private static final String NO_PRIOR = "kf + sqrt + information(prior=false)";
    private static final double UNKNOWN = Double.POSITIVE_INFINITY;

    private static final String CART = """
            model Cart
            param r = 0.25
            param friction = 0
            state x : vector(2) = [0, 1] var 0
            step {
              noise push sd 1
              next x = [[1, 1], [0, 1 - friction]] * x + [0.5, 1] * push
            }
            sensor meter { z = x[0]   var r }
            """;

    @TestFactory
    Stream<DynamicTest> aSingularPriorAndNoise() {
        return underEach(FORMS, CART, filter -> {
            ok(filter.predict(1));
            ok(read(filter, 2));
            assertEstimate(filter, values(1.5, 2), 0.125, 0.25, 0.25, 0.5);
        });
    }

    @TestFactory
    Stream<DynamicTest> anExactReadingIsRefused() {
        return Filters.forEach(
                Filters.compiled(
                        CART, Stream.concat(FORMS.stream(), Stream.of(NO_PRIOR)).toList()),
                compiled -> {
                    assertThatThrownBy(() -> Filters.generated(
                                    CART.replace("var r }", "var 0 }"),
                                    compiled.generated().recipe()))
                            .isInstanceOf(BadInputException.class)
                            .hasMessageContaining("information cannot take an exact reading");
                    Estimator filter = compiled.newInstance();
                    ok(filter.predict(1));
                    ok(filter.setParam(0, 0));
                    double[] before = held(filter);
                    assertThat(read(filter, 2)).isEqualTo(Status.NOT_POSITIVE_DEFINITE);
                    assertThat(held(filter)).isEqualTo(before);
                });
    }

    @TestFactory
    Stream<DynamicTest> nothingCancels() {
        return underEach(FORMS, "model M\nstate x = 0 var 1e8\nsensor meter { z = x   var 1e-10 }", filter -> {
            ok(read(filter, 1));
            assertThat(filter.covariance(0, 0)).isCloseTo(1e-10, withinPercentage(1e-10));
            ok(read(filter, 1.00002));
            assertThat(filter.state(0)).isCloseTo(1.00001, within(1e-14));
            assertThat(filter.covariance(0, 0)).isCloseTo(5e-11, withinPercentage(1e-10));
            assertThat(filter.nis(0)).isCloseTo(2, within(1e-9));
        });
    }

    @Test
    void thePublishedFormIsOverconfident() {
        String bent = "model M\nstate x = 0 var 1\nsensor meter { z = x + x^2   var 0.1 }";
        for (boolean published : new boolean[] {true, false}) {
            Estimator filter = Filters.estimator(bent, "cdkf + information(published=" + published + ")");
            ok(read(filter, 1));
            assertThat(filter.covariance(0, 0)).isCloseTo(published ? 1 / 11.0 : 2.1 / 3.1, within(1e-12));
        }
    }

    /** The posterior tends to this limit as d does to 0, and is within d of it. */
    @TestFactory
    Stream<DynamicTest> theSquareRootFormsSurviveNearlyParallelChannels() {
        String model = """
                model Parallel
                param d = 1
                state x : vector(3) = 0 var 1
                sensor meter { z : vector(2) = [[1, 1, 1], [1, 1, 1 + d]] * x   sd d }
                """;
        List<String> roots = List.of("kf + sqrt", "cqkf + sqrt", "kf + sqrt + information", NO_PRIOR);
        return underEach(roots, model, filter -> {
            for (double d : new double[] {0x1p-27, 0x1p-30}) {
                ok(filter.setParam(0, d));
                ok(filter.setCovariance(values(1, 0, 0, 0, 1, 0, 0, 0, 1), 0));
                ok(read(filter, 0, 0));
                assertThat(covariance(filter))
                        .containsExactly(
                                values(0.625, -0.375, -0.25, -0.375, 0.625, -0.25, -0.25, -0.25, 0.5), within(2e-7));
            }
        });
    }

    /** With kappa = 3 - n and no beta, the rule gives the sum of n squares the variance 3n - n². */
    @TestFactory
    Stream<DynamicTest> aDowndateHoldsOrChangesNothing() {
        String model = """
                model Squares
                param q = 5
                state x : vector(4) = 0 var 1
                step { next x = [dot(x, x), x[1], x[2], x[3]]   var q * [1, 0, 0, 0] }
                sensor meter { z = dot(x, x) + x[1]   var q }
                """;
        List<String> recipes = inEachForm("ukf(beta=0, kappa=-1)", "ukf(beta=0, kappa=-1) + information");
        return underEach(recipes, model, filter -> {
            ok(filter.predict(1));
            assertThat(filter.covariance(0, 0)).isCloseTo(5 - 4, within(1e-12));
            filter.reset();
            ok(read(filter, 6));
            assertThat(filter.state(1)).isCloseTo(1, within(1e-12));
            assertThat(filter.covariance(1, 1)).isCloseTo(0.5, within(1e-12));

            filter.reset();
            ok(filter.setParam(0, 3.5));
            double[] before = held(filter);
            assertThat(filter.predict(1)).isEqualTo(Status.NOT_POSITIVE_DEFINITE);
            assertThat(read(filter, 6)).isEqualTo(Status.NOT_POSITIVE_DEFINITE);
            assertThat(held(filter)).isEqualTo(before);
        });
    }

    @Test
    void withNoPriorAStateIsUnknownUntilReadingsDetermineIt() {
        Estimator filter = Filters.estimator(CART, NO_PRIOR);
        ok(filter.predict(1));
        assertThat(covariance(filter)).containsExactly(UNKNOWN, 0, 0, UNKNOWN);
        ok(read(filter, 100));
        assertThat(filter.state(0)).isCloseTo(100, within(1e-12));
        assertThat(covariance(filter)).containsExactly(0.25, 0, 0, UNKNOWN);
        ok(filter.predict(1));
        assertThat(covariance(filter)).containsExactly(UNKNOWN, 0, 0, UNKNOWN);
        ok(read(filter, 107));
        assertEstimate(filter, values(107, 7), 0.25, 0.25, 0.25, 0.75);
        assertThat(filter.nis(0)).isZero();

        Estimator kalman = Filters.estimator(CART, "kf");
        ok(kalman.setState(state(filter), 0));
        ok(kalman.setCovariance(covariance(filter), 0));
        for (Estimator each : List.of(filter, kalman)) {
            ok(each.predict(1));
            ok(read(each, 111));
        }
        assertEstimate(filter, state(kalman), covariance(kalman));
        assertThat(filter.nis(0)).isCloseTo(kalman.nis(0), within(1e-12));
    }

    @Test
    void withNoPriorItIsBatchLeastSquares() {
        Estimator filter = Filters.estimator("""
                model Turning
                input force
                state x : vector(3) = 7 var 1
                step { next x = [[0, 1, 0.3], [-0.9, 0.2, 0], [0.1, 0, 1]] * x + [force, 0, 0] }
                sensor meter {
                  input row : vector(3)
                  z = dot(row, x)   sd 0.5
                }
                """, NO_PRIOR);
        RealMatrix back = MatrixUtils.inverse(
                MatrixUtils.createRealMatrix(new double[][] {{0, 1, 0.3}, {-0.9, 0.2, 0}, {0.1, 0, 1}}));
        RealVector force = Papers.vector(0.7, 0, 0);
        ok(filter.setInput(0, 0.7));
        int count = 9;
        RealMatrix rows = MatrixUtils.createRealMatrix(count, 3);
        RealVector readings = MatrixUtils.createRealVector(count);
        Random random = new Random(1);
        for (int i = 0; i < count; i++) {
            ok(filter.predict(1));
            rows = rows.multiply(back);
            readings = readings.add(rows.operate(force));
            double[] reading = random.doubles(4, -1, 1).toArray();
            ok(read(filter, reading));
            rows.setRow(i, values(reading[0], reading[1], reading[2]));
            readings.setEntry(i, reading[3]);
            assertThat(Double.isFinite(filter.covariance(0, 0))).isEqualTo(i >= 2);
        }
        RealMatrix normal = MatrixUtils.inverse(rows.transposeMultiply(rows));
        assertThat(state(filter))
                .containsExactly(normal.operate(rows.preMultiply(readings)).toArray(), within(1e-12));
        assertThat(filter.covariance(2, 1)).isCloseTo(0.25 * normal.getEntry(2, 1), within(1e-12));
    }

    @Test
    void withNoPriorRoundingNeverPassesForInformation() {
        Estimator filter = Filters.estimator("""
                model Blend
                state a = 0 var 1
                state b = 0 var 1
                step {
                  next a = a   var 0.01
                  next b = b   var 0.03
                }
                sensor meter { z = 0.3 * a + 0.7 * b   sd 0.1 }
                """, NO_PRIOR);
        Random random = new Random(1);
        for (int i = 0; i < 20_000; i++) {
            ok(filter.predict(1));
            ok(read(filter, 3 + 0.1 * random.nextGaussian()));
        }
        assertThat(covariance(filter)).containsExactly(UNKNOWN, 0, 0, UNKNOWN);
        assertThat(state(filter)).containsExactly(values(10, 0), within(1.0));
    }

    @Test
    void withNoPriorAStepMustBeReversible() {
        Estimator filter = Filters.estimator(CART, NO_PRIOR);
        ok(read(filter, 1));
        ok(filter.setParam(1, 1));
        assertThat(filter.predict(1)).isEqualTo(Status.UNDEFINED);
        assertThatThrownBy(() -> Filters.generated(CART.replace("1 - friction", "0"), NO_PRIOR))
                .hasMessageContaining("must be reversible");
    }
}
