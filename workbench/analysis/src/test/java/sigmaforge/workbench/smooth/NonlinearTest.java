package sigmaforge.workbench.smooth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static sigmaforge.testing.Estimates.values;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Quaternion;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.util.MathArrays;
import org.junit.jupiter.api.Test;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.testing.Filters;
import sigmaforge.workbench.rows.StoredRows;
import sigmaforge.workbench.simulate.Simulation;
import sigmaforge.workbench.smooth.gaussian.GaussianSmoother;
import sigmaforge.workbench.smooth.gaussian.Trajectory;

/** Angles, quaternions, flows and gaps, each against a problem that must have the same answer. */
class NonlinearTest {
    private static final String LINE = """
            model Line
            state a = 3 sd 0.2
            state w = 0.5 sd 0.3
            step every 0.25 [s] {
              next a = a + w * dt   sd 0.05
              next w = w            sd 0.1
            }
            sensor probe { z = a   sd 0.1 }
            """;

    /** They pass π and 2π, and have gaps of several steps. */
    private static final List<double[]> TURNS = Stream.of(0.25, 0.5, 1.5, 1.75, 3.0, 3.25, 5.0, 7.0, 7.25, 8.0)
            .map(t -> values(t, 3 + 0.5 * t + 0.1 * Math.sin(7 * t)))
            .toList();

    private static Batch line() {
        Batch batch = new Batch(values(3, 0.5), new double[][] {{0.04, 0}, {0, 0.09}});
        for (double[] row : TURNS) {
            while (batch.nodes() <= row[0] * 4) {
                batch.step(
                        new double[][] {{1, 0.25}, {0, 1}},
                        values(0, 0),
                        MatrixUtils.createRealDiagonalMatrix(values(0.0025, 0.01)));
            }
            batch.read(row[1], 0.01, 1, 0);
        }
        return batch;
    }

    @Test
    void anAngleIsSmoothedAsItsUnwrappedValue() {
        Model model = Filters.model(LINE.replace("state a", "state a : angle").replace("z = a", "z : angle = a"));
        List<double[]> log =
                TURNS.stream().map(row -> values(row[0], wrapped(row[1]))).toList();
        eachWay(model, "ckf + sqrt", Smoothing.csv("t,z", log), (smoothed, node, batch, step) -> {
            assertThat(smoothed.mean(node, 0)).isCloseTo(wrapped(batch.mean(step, 0)), within(1e-9));
            assertThat(smoothed.covariance(node, 0, 1)).isCloseTo(batch.covariance(step, 0, step, 1), within(1e-9));
        });
    }

    @Test
    void aQuaternionThatTurnsAboutOneAxisIsSmoothedAsItsAngle() {
        Model model = Filters.model("""
                model Spin
                state q : quaternion = rotation([0, 0, 3]) sd 0.2
                state w = 0.5 sd 0.3
                step every 0.25 [s] {
                  next q = q * rotation([0, 0, w * dt])   sd 0.05
                  next w = w                              sd 0.1
                }
                sensor probe { z : quaternion = q   sd 0.1 }
                """);
        List<double[]> log = TURNS.stream()
                .map(row -> values(row[0], Math.cos(wrapped(row[1]) / 2), 0, 0, Math.sin(wrapped(row[1]) / 2)))
                .toList();
        eachWay(model, "ekf", Smoothing.csv("t,z[0],z[1],z[2],z[3]", log), (smoothed, node, batch, step) -> {
            double angle = 2 * Math.atan2(smoothed.mean(node, 3), smoothed.mean(node, 0));
            assertThat(wrapped(angle - batch.mean(step, 0))).isCloseTo(0, within(1e-9));
            assertThat(smoothed.covariance(node, 2, 3)).isCloseTo(batch.covariance(step, 0, step, 1), within(1e-9));
        });
    }

    private interface Check {
        void at(Trajectory smoothed, int node, Batch batch, int step);
    }

    private static void eachWay(Model model, String recipe, String log, Check check) {
        Batch batch = line();
        StoredRows rows = Smoothing.rows(model, log);
        GaussianSmoother generated = Smoothing.of(model, true, recipe).get(0);
        for (int threads : new int[] {1, 3}) {
            GaussianSmoother smoother = Smoothing.on(threads, generated);
            for (Trajectory smoothed :
                    List.of(smoother.rts(rows, Smoothing.UNSEEN), Smoothing.iterated(smoother, rows, 2))) {
                for (int row = 0; row < TURNS.size(); row++) {
                    check.at(smoothed, smoothed.nodeOf(row), batch, (int) (TURNS.get(row)[0] * 4));
                }
            }
        }
    }

    private static double wrapped(double angle) {
        return Math.IEEEremainder(angle, 2 * Math.PI);
    }

    /** The iterated extended smoother is Gauss-Newton, so no small turn of any attitude may lower the path's cost. */
    @Test
    void iteratingFindsTheMostProbablePathOfAttitudes() {
        Model model = Filters.model("""
                model Tumble
                state q : quaternion = [1, 0, 0, 0] sd 0.3
                step { next q = q * rotation([0.4, 0.1, -0.3])   cov diag([0.01, 0.04, 0.09]) }
                sensor star { fix : quaternion = q   cov diag([0.09, 0.01, 0.04]) }
                sensor sun { ray : vector(3) = rotate(conjugate(q), [0, 0, 1])   sd 0.2 }
                """);
        List<double[]> log = List.of(
                values(1, 0.3, 0.5, 0.8, 1, 0, 0, 0),
                values(2, -0.4, 0.9, 0.2, 0.8, 0.6, 0, 0),
                values(3, 0.2, 0.8, -0.5, 0.6, 0.64, 0, -0.48));
        Trajectory smoothed = Smoothing.iterated(
                Smoothing.on(2, Smoothing.of(model, true, "ekf + sqrt").get(0)),
                Smoothing.rows(model, Smoothing.csv("t,ray[0],ray[1],ray[2],fix[0],fix[1],fix[2],fix[3]", log)),
                60);
        for (int i = 0; i < 12; i++) {
            double slope = (cost(smoothed, log, i, 1e-5) - cost(smoothed, log, i, -1e-5)) / 2e-5;
            assertThat(slope).isCloseTo(0, within(1e-6));
        }
    }

    /** Twice the negative log posterior, with one axis of one node turned. */
    private static double cost(Trajectory path, List<double[]> log, int turned, double angle) {
        double cost = 0;
        Quaternion expected = Quaternion.IDENTITY;
        for (int node = 0; node <= log.size(); node++) {
            double[] turn = new double[3];
            turn[turned % 3] = turned / 3 == node ? angle : 0;
            Quaternion q = new Quaternion(
                            path.mean(node, 0), path.mean(node, 1), path.mean(node, 2), path.mean(node, 3))
                    .multiply(exp(turn));
            cost += node == 0 ? misfit(expected, q, 0.3, 0.3, 0.3) : misfit(expected, q, 0.1, 0.2, 0.3);
            if (node > 0) {
                double[] row = log.get(node - 1);
                cost += misfit(q, new Quaternion(row[4], row[5], row[6], row[7]), 0.3, 0.1, 0.2);
                double[] ray =
                        q.getConjugate().multiply(Quaternion.K).multiply(q).getVectorPart();
                cost += Math.pow(MathArrays.distance(ray, Arrays.copyOfRange(row, 1, 4)) / 0.2, 2);
            }
            expected = q.multiply(exp(values(0.4, 0.1, -0.3)));
        }
        return cost;
    }

    private static double misfit(Quaternion from, Quaternion to, double... spreads) {
        Quaternion turn = from.getConjugate().multiply(to).getPositivePolarForm();
        double sine = MathArrays.safeNorm(turn.getVectorPart());
        double[] error = MathArrays.scale(2 * Math.atan2(sine, turn.getQ0()) / sine, turn.getVectorPart());
        return Math.pow(MathArrays.safeNorm(MathArrays.ebeDivide(error, spreads)), 2);
    }

    private static Quaternion exp(double[] turn) {
        double angle = MathArrays.safeNorm(turn);
        return angle == 0
                ? Quaternion.IDENTITY
                : new Quaternion(Math.cos(angle / 2), MathArrays.scale(Math.sin(angle / 2) / angle, turn));
    }

    /** Euler's substeps are a fixed step, here written out with a row for each. */
    @Test
    void aFlowIsSmoothedThroughItsSubsteps() {
        String text = """
                model Swing
                state a = 1 sd 0.3
                state w = 0 sd 0.3
                %s
                sensor bob { y = sin(a)   sd 0.1 }
                """;
        Model flow = Filters.model(
                text.formatted("flow substep 0.125 [s] {\n der a = w\n der w = cos(t) - sin(a)   psd 0.1\n}"));
        Model steps = Filters.model(
                text.formatted("step {\n next a = a + w * dt\n next w = w + (cos(t) - sin(a)) * dt   psd 0.1\n}"));
        List<double[]> all = IntStream.rangeClosed(1, 24)
                .mapToObj(k -> values(k / 8.0, k % 4 == 0 ? Math.cos(k / 9.0) : Double.NaN))
                .toList();
        StoredRows sparse = Smoothing.rows(
                flow,
                Smoothing.csv(
                        "t,y", all.stream().filter(row -> !Double.isNaN(row[1])).toList()));
        StoredRows dense = Smoothing.rows(steps, Smoothing.csv("t,y", all));
        GaussianSmoother ofFlow = Smoothing.of(flow, true, "ckf + discretised").get(0);
        GaussianSmoother ofSteps = Smoothing.of(steps, true, "ckf").get(0);
        List<Trajectory> actual = List.of(ofFlow.rts(sparse, Smoothing.UNSEEN), Smoothing.iterated(ofFlow, sparse, 3));
        List<Trajectory> expected =
                List.of(ofSteps.rts(dense, Smoothing.UNSEEN), Smoothing.iterated(ofSteps, dense, 3));
        for (int i = 0; i < 12; i++) {
            Trajectory one = actual.get(i / 6);
            Trajectory other = expected.get(i / 6);
            int node = one.nodeOf(i % 6);
            int step = 4 * (i % 6 + 1);
            assertThat(values(one.mean(node, 0), one.mean(node, 1), one.covariance(node, 0, 1)))
                    .containsExactly(
                            values(other.mean(step, 0), other.mean(step, 1), other.covariance(step, 0, 1)),
                            within(1e-9));
        }
    }

    @Test
    void theScanIsTheSequentialSmootherEvenForAMethodThatDraws() {
        Model model = Smoothing.example("papers/two-bearings");
        StoredRows rows = StoredRows.read(Simulation.of(model, "flight", 1));
        for (GaussianSmoother smoother : Smoothing.of(model, true, "mckf(samples=20) + sqrt")) {
            GaussianSmoother scan = Smoothing.on(5, smoother);
            Smoothing.assertSame(
                    model, rows.size(), scan.rts(rows, Smoothing.UNSEEN), smoother.rts(rows, Smoothing.UNSEEN), 1e-9);
            Smoothing.assertSame(
                    model, rows.size(), Smoothing.iterated(scan, rows, 4), Smoothing.iterated(smoother, rows, 4), 1e-9);
        }
    }
}
