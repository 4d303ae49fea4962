package sigmaforge.workbench.experiments.sampling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static sigmaforge.testing.Estimates.ok;
import static sigmaforge.testing.Estimates.read;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.testing.Estimates;

/** Particles against closed forms, and against Bayes' rule summed on a grid. */
class DistributionsTest {
    private static final double ABSENT = Double.NaN;

    private static double normal(double value, double sd) {
        return Math.exp(-value * value / (2 * sd * sd)) / (sd * Math.sqrt(2 * Math.PI));
    }

    /** With 3 degrees of freedom. */
    private static double student(double value, double scale) {
        return 2 / (Math.PI * Math.sqrt(3) * scale * Math.pow(1 + value * value / (3 * scale * scale), 2));
    }

    private static void assertPosterior(
            Estimator filter, int sensor, DoubleUnaryOperator likelihood, double... reading) {
        double[] sums = new double[3];
        for (int i = -8000; i <= 8000; i++) {
            double x = i / 1000.0;
            double density = normal(x, 1) * likelihood.applyAsDouble(x);
            Arrays.setAll(sums, power -> sums[power] + density * Math.pow(x, power));
        }
        double mean = sums[1] / sums[0];
        double variance = sums[2] / sums[0] - mean * mean;
        filter.reset();
        ok(filter.predict(1));
        ok(filter.update(sensor, reading, 0));
        assertThat(filter.state(0)).as("mean, sensor %d", sensor).isCloseTo(mean, within(0.03 * Math.sqrt(variance)));
        assertThat(filter.covariance(0, 0))
                .as("variance, sensor %d", sensor)
                .isCloseTo(variance, within(0.05 * variance));
    }

    @ParameterizedTest
    @ValueSource(strings = {"bootstrap", "gaussian", "auxiliary"})
    void eachLikelihoodGivesItsPosterior(String variant) {
        Estimator filter = Trials.filter("""
                state x = 0 var 0.75
                step every 1 { next x = x   var 0.25 }
                sensor a { y ~ mixture(0.7: student(dof=3, mean=x, scale=0.5), 0.2: normal(-x, sd=0.3), 0.1: uniform(-4, 4)) }
                sensor b {
                  count ~ poisson(2 * exp(x))
                  hit ~ bernoulli(1 / (1 + exp(-2 * x)))
                }
                sensor c {
                  noise w ~ student(dof=3, scale=0.5)
                  y = x + exp(x / 2) * w
                }
                sensor d {
                  noise w sd 0.3
                  y = (x + 3) * (1 + w)   sd 0.2
                }
                sensor e { y : vector(2) ~ student(dof=3, mean=[x, 2 * x], scale=0.5) }
                sensor f { y = 1e6 * sqrt(x)   sd 1e6 }
                """, "particle(count=100000, variant=" + variant + ")");
        assertPosterior(filter, 0, x -> 0.7 * student(1 - x, 0.5) + 0.2 * normal(1 + x, 0.3) + 0.1 / 8, 1);
        assertPosterior(filter, 1, x -> Math.exp(3 * x - 2 * Math.exp(x)) / (1 + Math.exp(2 * x)), 3, 0);
        assertPosterior(filter, 1, x -> 1 / (1 + Math.exp(-2 * x)), ABSENT, 1);
        assertPosterior(filter, 2, x -> student(0.5 - x, 0.5 * Math.exp(x / 2)), 0.5);
        assertPosterior(filter, 3, x -> normal(0.5 - x, Math.hypot(0.3 * (x + 3), 0.2)), 3.5);
        assertPosterior(
                filter, 4, x -> Math.pow(1 + (Math.pow(1 - x, 2) + Math.pow(0.5 - 2 * x, 2)) / 0.75, -2.5), 1, 0.5);
        assertPosterior(filter, 4, x -> student(1 - x, 0.5), 1, ABSENT);
        assertPosterior(filter, 5, x -> x < 0 ? 0 : normal(0.5 - Math.sqrt(x), 1), 0.5e6);
    }

    @Test
    void eachDrawHasItsMoments() {
        Estimator filter = Trials.filter("""
                state x : vector(7) = 0 sd 0
                step every 1 {
                  noise a ~ student(dof=10, mean=1, scale=2)
                  noise b ~ uniform(-1, 5)
                  noise c ~ poisson(3)
                  noise d ~ poisson(40)
                  noise e ~ bernoulli(0.3)
                  noise f ~ mixture(0.25: normal(4, sd=1), 0.75: normal(0, sd=2))
                  noise g sd 1
                  next x = [a, b, c, d, e, f, g^2]
                }
                """, "particle(count=200000)");
        ok(filter.predict(1));
        double[] means = {1, 2, 3, 40, 0.3, 1, 1};
        double[] variances = {5, 3, 3, 40, 0.21, 6.25, 2};
        for (int i = 0; i < means.length; i++) {
            assertThat(filter.state(i)).isCloseTo(means[i], within(4 * Math.sqrt(variances[i] / 200_000)));
            assertThat(filter.covariance(i, i)).isCloseTo(variances[i], within(0.03 * variances[i]));
            for (int j = 0; j < i; j++) {
                assertThat(filter.covariance(i, j) / Math.sqrt(variances[i] * variances[j]))
                        .isCloseTo(0, within(0.01));
            }
        }
    }

    /** E x² = 1 and Var x² = 2, and iteration leads to where the sensor's curve meets the reading. */
    @Test
    void theMonteCarloKalmanFilterSamplesWhatIsNonlinear() {
        Estimator filter = Trials.filter("""
                state x = 0 var 1
                step every 1 { next x = x^2 }
                sensor s { y = x^3   sd 0.01 }
                """, "mckf(samples=20000) + iterated(times=20)");
        ok(filter.predict(1));
        assertThat(filter.state(0)).isCloseTo(1, within(1e-9));
        assertThat(filter.covariance(0, 0)).isCloseTo(2, within(0.3));
        ok(read(filter, 8));
        assertThat(filter.state(0)).isCloseTo(2, within(0.005));
    }

    @Test
    void hmmIsTheSumOverAllPaths() {
        int[] received = {0, 0, 1, 0, 1, 1, 1, 0};
        Estimator filter = Trials.filter(Trials.example("gilbert-elliot"), "hmm");
        for (int length = 1; length <= received.length; length++) {
            ok(filter.predict(1));
            ok(read(filter, received[length - 1]));
            double[] joint = overAllPaths(received, length);
            assertThat(filter.state(1)).isCloseTo(joint[2] + joint[3], within(1e-12));
            assertThat(filter.state(3)).isCloseTo(joint[1] + joint[3], within(1e-12));
            assertThat(filter.covariance(1, 3)).isCloseTo(joint[3] - filter.state(1) * filter.state(3), within(1e-12));
        }
        Estimator particles = Trials.filter(Trials.example("gilbert-elliot"), "particle(count=50000)");
        for (int bit : received) {
            ok(particles.predict(1));
            ok(read(particles, bit));
        }
        assertThat(Estimates.state(particles)).containsExactly(Estimates.state(filter), within(0.02));
        assertThat(read(filter, 2)).isEqualTo(Status.WEIGHTS_VANISHED);
        assertThat(filter.setState(new double[] {0.5, 0.6, 1, 0}, 0)).isEqualTo(Status.OUT_OF_RANGE);
        ok(filter.setState(new double[] {0, 1, 1, 0}, 0));
        ok(filter.predict(1));
        assertThat(Estimates.state(filter)).containsExactly(new double[] {0.1, 0.9, 0.9, 0.1}, within(1e-12));
    }

    /** The posterior of 2 bit + channel. A path is a number with a digit in base 4 for each time. */
    private static double[] overAllPaths(int[] received, int length) {
        double[][] channel = {{0.9, 0.1}, {0.2, 0.8}};
        double[] joint = new double[4];
        for (int path = 0; path < 4 << 2 * length; path++) {
            int now = path % 4;
            double probability = 0.5 * (now % 2 == 0 ? 0.9 : 0.1);
            for (int k = 1; k <= length; k++) {
                int next = (path >> 2 * k) % 4;
                double flip = next % 2 == 0 ? 0.01 : 0.4;
                probability *= (next / 2 == now / 2 ? 0.9 : 0.1)
                        * channel[now % 2][next % 2]
                        * (received[k - 1] == next / 2 ? 1 - flip : flip);
                now = next;
            }
            joint[now] += probability;
        }
        double total = Arrays.stream(joint).sum();
        return Arrays.stream(joint).map(probability -> probability / total).toArray();
    }

    /** The mode is constant, so the posterior is that of two Kalman filters. */
    @Test
    void aDiscreteStateSwitchesLinearOnes() {
        Estimator filter = Trials.filter("""
                state mode : vector(2) ~ categorical([0.7, 0.3])
                state x = 0 var 1
                step every 1 {
                  next mode = mode
                  next x ~ normal(x + dot([0, 2], mode), var=dot([1, 2], mode))
                }
                sensor s { y = x   var 1 }
                """, "particle(count=50000, variant=rao_blackwellised)");
        ok(filter.predict(1));
        ok(read(filter, 3));
        double second = 0.3 * normal(1, 2) / (0.3 * normal(1, 2) + 0.7 * normal(3, Math.sqrt(3)));
        assertThat(filter.state(1)).isCloseTo(second, within(0.01));
        assertThat(filter.state(2)).isCloseTo(2 + 0.75 * filter.state(1), within(1e-9));
    }
}
