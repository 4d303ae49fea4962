package sigmaforge.workbench.smooth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;
import static sigmaforge.testing.Estimates.ok;
import static sigmaforge.testing.Estimates.values;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.runtime.Estimator;
import sigmaforge.testing.Estimates;
import sigmaforge.testing.Filters;
import sigmaforge.workbench.rows.StoredRows;
import sigmaforge.workbench.smooth.gaussian.GaussianSmoother;
import sigmaforge.workbench.smooth.gaussian.IteratedSmoother;
import sigmaforge.workbench.smooth.gaussian.Trajectory;

/** On a linear model every smoother is the batch solution. */
class LinearTest {
    /** One state is known exactly, one is a multiple of another, and the noise has rank 1. */
    private static final String CART = """
            model Cart
            param fix_sd = 0.3
            input push
            state p = 0.1 sd 0.5
            state echo = 0 sd 1
            state v = 1 sd 0.5
            state known = 0.2 sd 0
            step {
              noise w sd 0.8
              let moved = p + v * dt + (push + w) * dt^2 / 2
              next p = moved
              next echo = 3 * moved
              next v = v + (push + w) * dt
              next known = known
            }
            sensor fix {
              a = p + known       sd fix_sd
              b = v + echo + t    sd 0.4
            }
            sensor speed {
              c = v   sd %s
            }
            """;

    private static final double NONE = Double.NaN;

    /** t, push, a, b, c: uneven steps, a shared time, partial readings and a row with none. */
    private static final List<double[]> LOG = List.of(
            values(0, NONE, 0.4, NONE, NONE),
            values(0.5, 1, 0.9, 4.1, NONE),
            values(0.5, NONE, NONE, NONE, 1.7),
            values(0.75, -1, NONE, 5.2, NONE),
            values(1.5, 0.5, NONE, NONE, NONE),
            values(2, NONE, 3.1, 12.5, 1.9),
            values(2.25, 2, 3.9, NONE, NONE),
            values(3, 0, NONE, NONE, 2.2),
            values(3.5, -2, 6.1, 23, NONE),
            values(4, NONE, NONE, NONE, NONE));

    @TestFactory
    Stream<DynamicTest> withSingularCovariancesAndGapsInTheReadings() {
        return Stream.concat(
                cart(0.2, "kf", "ukf(alpha=0.5) + augmented", "ckf + sqrt + information"), cart(0, "ekf + sqrt", "kf"));
    }

    private static Stream<DynamicTest> cart(double speedSd, String... recipes) {
        Model model = Filters.model(CART.formatted(speedSd));
        StoredRows rows = Smoothing.rows(model, Smoothing.csv("t,push,a,b,c", LOG));
        Batch batch = batch(LOG, 0.7, speedSd);
        return Smoothing.of(model, true, recipes).stream()
                .map(generated -> dynamicTest(generated.recipe() + ", speed sd " + speedSd, () -> {
                    for (int threads : new int[] {1, 2, 4, 50}) {
                        GaussianSmoother smoother = Smoothing.on(threads, generated);
                        ok(smoother.filter().setParam(0, 0.7));
                        batch.check(smoother.rts(rows, Smoothing.UNSEEN));
                        IteratedSmoother iterated = smoother.iterated(rows, Smoothing.UNSEEN);
                        assertThat(iterated.pass().logLikelihood()).isCloseTo(batch.logLikelihood(), within(1e-9));
                        batch.check(iterated.trajectory());
                        assertThat(iterated.pass().change()).isLessThan(1e-4);
                        batch.check(iterated.trajectory());
                    }
                }));
    }

    @TestFactory
    Stream<DynamicTest> theLaggedEstimateIsTheBatchSolutionSoFar() {
        List<String> recipes = List.of("kf + fixed_lag(steps=1)", "ckf + sqrt + fixed_lag(steps=3)");
        return Filters.forEach(Filters.compiled(CART.formatted(0.2), recipes), compiled -> {
            Estimator filter = compiled.newInstance();
            List<Double> times = new ArrayList<>(List.of(0.0));
            for (int row = 0; row < LOG.size(); row++) {
                double[] values = LOG.get(row);
                filter.setInput(0, values[1]);
                if (values[0] > filter.time()) {
                    ok(filter.predict(values[0] - filter.time()));
                    times.add(values[0]);
                }
                filter.update(0, values, 2);
                filter.update(1, values, 4);
                Estimator restored = compiled.newInstance();
                ok(restored.restore(Estimates.snapshot(filter), 0));
                filter = restored;

                Batch batch = batch(LOG.subList(0, row + 1), 0.3, 0.2);
                int node = Math.max(0, batch.nodes() - 1 - filter.lag());
                assertThat(filter.laggedTime()).isEqualTo(times.get(node));
                for (int i = 0; i < 16; i++) {
                    assertThat(filter.laggedState(i / 4)).isCloseTo(batch.mean(node, i / 4), within(1e-9));
                    assertThat(filter.laggedCovariance(i / 4, i % 4))
                            .isCloseTo(batch.covariance(node, i / 4, node, i % 4), within(1e-9));
                }
            }
            ok(filter.setState(values(1, 3, 0, 0), 0));
            assertThat(values(filter.laggedTime(), filter.laggedState(1))).containsExactly(4, 3);
        });
    }

    private static Batch batch(List<double[]> log, double fixSd, double speedSd) {
        Batch batch = new Batch(
                values(0.1, 0, 1, 0.2),
                MatrixUtils.createRealDiagonalMatrix(values(0.25, 1, 0.25, 0)).getData());
        double time = 0;
        double push = 0;
        for (double[] row : log) {
            double dt = row[0] - time;
            time = row[0];
            push = Double.isNaN(row[1]) ? push : row[1];
            if (dt > 0) {
                RealVector gain = MatrixUtils.createRealVector(values(dt * dt / 2, 3 * dt * dt / 2, dt, 0));
                batch.step(
                        new double[][] {{1, 0, dt, 0}, {3, 0, 3 * dt, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}},
                        gain.mapMultiply(push).toArray(),
                        gain.outerProduct(gain).scalarMultiply(0.64));
            }
            batch.read(row[2], fixSd * fixSd, 1, 0, 0, 1);
            batch.read(row[3] - time, 0.16, 0, 1, 1, 0);
            batch.read(row[4], speedSd * speedSd, 0, 0, 1, 0);
        }
        return batch;
    }

    @Test
    void soManyStatesThatTheAlgebraIsLoops() {
        int n = 12;
        Random random = new Random(1);
        double[][] slope = new double[n][n];
        Arrays.stream(slope).forEach(row -> Arrays.setAll(row, j -> random.nextInt(9) / 16.0 - 0.25));
        Model model = Filters.model("""
                model Dense
                state x : vector(12) = 1 sd 1
                step every 1 [s] { next x = %s * x   var 0.5 }
                sensor ends { y : vector(2) = [x[0], x[11]]   var 0.25 }
                """.formatted(Arrays.deepToString(slope)));
        RealMatrix identity = MatrixUtils.createRealIdentityMatrix(n);
        Batch batch = new Batch(DoubleStream.generate(() -> 1).limit(n).toArray(), identity.getData());
        List<double[]> log = new ArrayList<>();
        for (int t = 1; t <= 6; t++) {
            log.add(values(t, random.nextGaussian(), random.nextGaussian()));
            batch.step(slope, new double[n], identity.scalarMultiply(0.5));
            batch.read(log.get(t - 1)[1], 0.25, identity.getRow(0));
            batch.read(log.get(t - 1)[2], 0.25, identity.getRow(n - 1));
        }
        StoredRows rows = Smoothing.rows(model, Smoothing.csv("t,y[0],y[1]", log));
        GaussianSmoother smoother =
                Smoothing.on(3, Smoothing.of(model, true, "kf + sqrt").get(0));
        batch.check(smoother.rts(rows, Smoothing.UNSEEN));
        batch.check(Smoothing.iterated(smoother, rows, 1));
    }

    /** With no prior the answer is least squares: the normal equations of the steps and the readings. */
    @Test
    void theSrifSmootherNeedsNoPrior() {
        Model model = Filters.model("""
                model Track
                state p = 50 sd 1
                state v = 50 sd 1
                flow {
                  der p = v
                  der v = 0   psd 3
                }
                sensor fix { z = p   var 0.25 }
                """);
        double[] readings = {1.1, 1.9, 3.4, 3.9, 5.3};
        RealMatrix normal = MatrixUtils.createRealMatrix(10, 10);
        RealVector right = MatrixUtils.createRealVector(10);
        RealMatrix weight = MatrixUtils.inverse(MatrixUtils.createRealMatrix(new double[][] {{1, 1.5}, {1.5, 3}}));
        for (int k = 0; k < 5; k++) {
            normal.addToEntry(2 * k, 2 * k, 4);
            right.setEntry(2 * k, 4 * readings[k]);
            if (k > 0) {
                RealMatrix noise = MatrixUtils.createRealMatrix(2, 10);
                noise.setSubMatrix(new double[][] {{-1, -1, 1, 0}, {0, -1, 0, 1}}, 0, 2 * k - 2);
                normal = normal.add(noise.transposeMultiply(weight).multiply(noise));
            }
        }
        RealMatrix covariance = MatrixUtils.inverse(normal);
        StoredRows rows = Smoothing.rows(
                model,
                Smoothing.csv(
                        "t,z",
                        IntStream.range(0, 5)
                                .mapToObj(k -> values(k, readings[k]))
                                .toList()));
        GaussianSmoother smoother = Smoothing.of(model, true, "kf + sqrt + information(prior=false)")
                .get(0);
        for (Trajectory smoothed :
                List.of(smoother.rts(rows, Smoothing.UNSEEN), Smoothing.iterated(smoother, rows, 2))) {
            for (int i = 0; i < 10; i++) {
                assertThat(smoothed.mean(i / 2, i % 2))
                        .isCloseTo(covariance.operate(right).getEntry(i), within(1e-9));
                assertThat(smoothed.covariance(i / 2, i % 2, 0))
                        .isCloseTo(covariance.getEntry(i, i - i % 2), within(1e-9));
            }
        }
        assertThatThrownBy(() -> smoother.rts(Smoothing.rows(model, "t,z\n0,1\n1,\n"), Smoothing.UNSEEN))
                .hasMessageContaining("leave a state undetermined");
    }

    /** A walk whose variance a modifier enlarges is one with that much more noise. */
    @Test
    void wideningCountsAsNoise() {
        Model model = Filters.model("""
                model Walk
                state x = 0 var 1
                step { next x = x   var 1 }
                sensor probe { z = x   var 1 }
                """);
        List<GaussianSmoother> smoothers =
                Smoothing.of(model, false, "kf + risk(mu=0.125)", "kf + sqrt + strong_tracking(beta=1)");
        // The predicted variance of 2 becomes 1 / (1/2 - 1/4), and the square of the innovation less the reading's
        // variance.
        double[] predicted = {4, 8};
        for (int i = 0; i < 2; i++) {
            Batch batch = new Batch(values(0), new double[][] {{1}});
            batch.step(new double[][] {{1}}, values(0), MatrixUtils.createRealDiagonalMatrix(values(predicted[i] - 1)));
            batch.read(3, 1, 1);
            batch.check(smoothers.get(i).rts(Smoothing.rows(model, "t,z\n1,3\n"), Smoothing.UNSEEN));
        }
    }
}
