package sigmaforge.workbench.experiments.sampling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static sigmaforge.testing.Estimates.ok;
import static sigmaforge.testing.Estimates.read;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.runtime.Estimator;

/** On a linear model, where the answer is known. */
class KalmanLimitTest {
    /** The step's noise is singular, the channels share noise, and every third reading lacks a channel. */
    private static final Model TRACK = Trials.model("""
            state x [km] = 1 sd 0.002
            state v [m/s] = 0 sd 1
            step {
              noise a [m/s^2] sd 1
              next x = x + v * dt + a * dt^2 / 2
              next v = 0.9 * v + a * dt
            }
            sensor both {
              noise shared sd 1
              position [m] = x + shared * 1 [m]   sd 2
              speed [m/s] = v + shared * 0.5 [m/s]   sd 1
            }
            """);

    private static final Model SCALAR = Trials.model("""
            state x = 0 var 1
            step every 1 { next x = 0.9 * x   var 0.5 }
            sensor s { y = x   var 1 }
            """);

    private static final Estimator KALMAN = Trials.filter(TRACK, "kf");

    /** The RMS distance from the Kalman filter's mean, variance and NIS, each on its own scale. */
    private static double distance(String recipe) {
        Estimator filter = Trials.filter(TRACK, recipe);
        Random random = new Random(1);
        KALMAN.reset();
        double squares = 0;
        int steps = 300;
        for (int k = 0; k < steps; k++) {
            ok(KALMAN.predict(1));
            ok(filter.predict(1));
            double position = 1000 * KALMAN.state(0) + 2.5 * random.nextGaussian();
            double speed = k % 3 == 0 ? Double.NaN : KALMAN.state(1) + 1.3 * random.nextGaussian();
            ok(read(KALMAN, position, speed));
            ok(read(filter, position, speed));
            for (int i = 0; i < 2; i++) {
                squares += Math.pow(filter.state(i) - KALMAN.state(i), 2) / KALMAN.covariance(i, i);
                squares += Math.pow(filter.covariance(i, i) / KALMAN.covariance(i, i) - 1, 2);
            }
            squares += Math.pow((filter.nis(0) - KALMAN.nis(0)) / (1 + KALMAN.nis(0)), 2);
        }
        return Math.sqrt(squares / (5 * steps));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "particle(count=%d)",
                "particle(count=%d, variant=gaussian, resampling=stratified)",
                "particle(count=%d, variant=auxiliary, resampling=multinomial)",
                "enkf(members=%d)"
            })
    void aHundredTimesThePointsLeaveATenthOfTheError(String recipe) {
        double few = distance(recipe.replace("%d", "100"));
        double many = distance(recipe.replace("%d", "10000"));
        assertThat(many).isLessThan(0.025);
        assertThat(few / many).isBetween(7.0, 14.0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"particle(count=3, variant=rao_blackwellised)", "mckf(samples=10) + sqrt"})
    void whatIsLinearNeedsNoSamples(String recipe) {
        assertThat(distance(recipe)).isLessThan(1e-9);
    }

    /** No particle of the step comes near so sharp a reading, and each of the proposal's does. */
    @Test
    void theGaussianProposalFollowsASharpReading() {
        Estimator filter = Trials.filter("""
                state x = 0 sd 0
                step every 1 { next x = x   sd 1 }
                sensor s { y = x   sd 0.001 }
                """, "particle(variant=gaussian)");
        ok(filter.predict(1));
        ok(read(filter, 6));
        assertThat(filter.state(0)).isCloseTo(6, within(2e-4));
        assertThat(filter.covariance(0, 0)).isCloseTo(1e-6, within(2e-7));
    }

    /** The mean and variance of an Ornstein-Uhlenbeck process, which one Euler step would miss. */
    @Test
    void aFlowIsFollowedInSubsteps() {
        Estimator filter = Trials.filter("state x = 2 sd 0\nflow { der x = -x   psd 2 }", "enkf(members=10000)");
        ok(filter.predict(1));
        assertThat(filter.state(0)).isCloseTo(2 / Math.E, within(0.04));
        assertThat(filter.covariance(0, 0)).isCloseTo(1 - Math.exp(-2), within(0.05));
    }

    /** The risk-sensitive filter's gain and variance are both 0.534, which the published form misses. All are fixed points of the recursions. */
    @ParameterizedTest
    @CsvSource({"false, 0, 0.468, 0.468", "false, 0.1, 0.534, 0.534", "true, 0.1, 0.585, 0.497"})
    void riskEnlargesTheEnsembleOrOnlyItsGain(boolean published, double mu, double gain, double variance) {
        Estimator filter =
                Trials.filter(SCALAR, "enkf(members=40000, published=" + published + ") + risk(mu=" + mu + ")");
        for (int k = 0; k < 14; k++) {
            ok(filter.predict(1));
            ok(read(filter, 0));
        }
        ok(filter.predict(1));
        ok(read(filter, 100));
        assertThat(filter.state(0) / 100).isCloseTo(gain, within(0.01));
        assertThat(filter.covariance(0, 0)).isCloseTo(variance, within(0.015));
        assertThat(filter.riskSkips()).isZero();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRiskStepThatDoesNotExistIsSkippedAndCounted(boolean published) {
        Estimator filter = Trials.filter(SCALAR, "enkf(members=20000, published=" + published + ") + risk(mu=1)");
        ok(filter.predict(1));
        ok(read(filter, 1));
        assertThat(filter.riskSkips()).isOne();
        assertThat(filter.state(0)).isCloseTo(1.31 / 2.31, within(0.03));
    }
}
