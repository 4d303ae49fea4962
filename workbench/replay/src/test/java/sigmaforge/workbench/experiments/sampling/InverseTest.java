package sigmaforge.workbench.experiments.sampling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static sigmaforge.testing.Estimates.ok;
import static sigmaforge.testing.Estimates.read;
import static sigmaforge.testing.Estimates.values;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.testing.Estimates;
import sigmaforge.workbench.replay.Replay;
import sigmaforge.workbench.simulate.Simulation;

/** The filters of Singh, Mishra and Chattopadhyay (2023). */
class InverseTest {
    private static final Model LINEAR = Trials.model("""
            state x = 1 var 2
            step every 1 { next x = 0.9 * x   var 0.5 }
            sensor seen {
              y = 2 * x   var 1
              never = x   var 1
            }
            sensor reply { a = 3 * x   var 4 }
            """);

    /** It is then a Kalman filter whose step is the observer's filter, and whose noise is the observer's gain times R. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"ckf|ckf", "ghf|ekf", "cqkf|ghf(order=5)", "ukf(alpha=0.5)|cqkf"})
    void onALinearModelTheInverseFilterIsAKalmanFilter(String ours, String observer) {
        Estimator filter = Trials.filter(LINEAR, ours + " + inverse(observer=" + observer + ", action=reply)");
        double theirs = 2;
        double mean = 1;
        double variance = 2;
        for (int k = 0; k < 30; k++) {
            ok(filter.predict(1));
            theirs = 0.81 * theirs + 0.5;
            mean *= 0.9;
            variance *= 0.81;
            for (int reading = 0; reading < k % 3; reading++) {
                ok(read(filter, 2 * Math.sin(k), Double.NaN));
                double gain = 2 * theirs / (4 * theirs + 1);
                theirs *= 1 - 2 * gain;
                mean += gain * 2 * (Math.sin(k) - mean);
                variance = Math.pow(1 - 2 * gain, 2) * variance + gain * gain;
            }
            ok(filter.update(1, values(Math.cos(k)), 0));
            double innovation = Math.cos(k) - 3 * mean;
            double innovationVariance = 9 * variance + 4;
            mean += 3 * variance / innovationVariance * innovation;
            variance *= 4 / innovationVariance;
            assertThat(filter.nis(1)).isCloseTo(innovation * innovation / innovationVariance, within(1e-12));
            Estimates.assertEstimate(filter, values(mean), variance);
        }
    }

    /** An independent calculation of as many runs gave 11.35 ± 0.19 and 6.45 ± 0.10 m/s. */
    @Test
    void theRadarsVelocityIsKnownBetterThanItKnowsOurs() {
        Model model = Trials.example("observed-turn");
        Estimator radar = Trials.filter(model, "ckf");
        Estimator inverse = Trials.filter(model, "ckf + inverse");
        Simulation simulation = Simulation.of(model, "turn", 1);
        Random random = new Random(1);
        int first = simulation.layout().truthStart();
        int runs = 250;
        double forward = 0;
        double backward = 0;
        for (int run = 0; run < runs; run++) {
            simulation.restart(1, run);
            simulation.next();
            radar.reset();
            inverse.reset();
            Replay replay = new Replay(simulation.layout(), radar);
            replay.apply(simulation.row());
            ok(radar.setState(
                    IntStream.range(0, 5)
                            .mapToDouble(
                                    i -> radar.state(i) + Math.sqrt(radar.covariance(i, i)) * random.nextGaussian())
                            .toArray(),
                    0));
            while (simulation.next()) {
                replay.apply(simulation.row());
                double[] truth = Arrays.copyOfRange(simulation.row().values(), first, first + 5);
                double range = Math.hypot(radar.state(0), radar.state(2)) + 10 * random.nextGaussian();
                double bearing = Math.atan2(radar.state(2), radar.state(0)) + Math.sqrt(1e-5) * random.nextGaussian();
                ok(inverse.predict(1));
                ok(read(inverse, Math.hypot(truth[0], truth[2]), Math.atan2(truth[2], truth[0])));
                ok(inverse.update(1, values(range, bearing), 0));
                for (int i : new int[] {1, 3}) {
                    forward += Math.pow(radar.state(i) - truth[i], 2) / (100 * runs);
                    backward += Math.pow(inverse.state(i) - radar.state(i), 2) / (100 * runs);
                }
            }
        }
        // Three standard errors of the difference between two such figures.
        assertThat(Math.sqrt(forward)).isCloseTo(11.35, within(0.81));
        assertThat(Math.sqrt(backward)).isCloseTo(6.45, within(0.42));
    }

    /** An independent calculation gave 0.43 and 0.39, each ± 0.01. The readings are off by 0.5, and the true model by 0.37. */
    @ParameterizedTest
    @CsvSource({"true, 0.43", "false, 0.39"})
    void rkhsLearnsTheStep(boolean sensors, double expected) {
        Model model = Trials.example("unknown-step");
        List<Trials.Run> late =
                Trials.runs(model, "long", Trials.filter(model, "rkhs(learn_sensors=" + sensors + ")"), 60).stream()
                        .map(run -> new Trials.Run(run.errors().subList(300, 600)))
                        .toList();
        assertThat(Trials.rmse(late, 0)).isCloseTo(expected, within(0.03));
    }

    @Test
    void rkhsKeepsWhatItLearnedUntilItIsReset() {
        Estimator filter = Trials.filter("""
                state p : vector(2) = [1, 0] in -3 .. 3 sd 0.1
                step every 1 { next p = [p[1], -p[0]]   sd 0.1 }
                sensor s { y : vector(2) = p   sd 0.1 }
                """, "rkhs(centres=7)");
        double[] start = Estimates.snapshot(filter);
        ok(filter.predict(1));
        assertThat(Estimates.state(filter)).as("the model's own step").containsExactly(values(0, -1), within(0.02));
        ok(read(filter, 0.1, Double.NaN));
        assertThat(filter.state(0)).isCloseTo(0.067, within(0.01));
        double[] saved = Estimates.snapshot(filter);
        ok(filter.predict(1));
        ok(read(filter, -1, 0));
        double[] held = Estimates.held(filter);
        filter.reset();
        assertThat(Estimates.snapshot(filter)).isEqualTo(start);
        ok(filter.restore(saved, 0));
        assertThat(read(filter, 1e200, 0)).isEqualTo(Status.UNDEFINED);
        ok(filter.predict(1));
        ok(read(filter, -1, 0));
        assertThat(Estimates.held(filter)).isEqualTo(held);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ckf + inverse | none named 'action'
            ekf + inverse(action=reply) | a fixed rule of its own
            ckf + inverse(action=reply, observer=mckf) | an observer that draws nothing
            ckf + inverse(action=reply, observer=enkf) | must be a Gaussian method
            ckf + inverse(action=reply) + sqrt | both plain filters
            particle + inverse | cannot go with particle
            rkhs | has no such range
            """)
    void aRefusalSaysWhy(String recipe, String reason) {
        assertThatThrownBy(() -> Trials.generated(LINEAR, recipe))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(reason);
    }
}
