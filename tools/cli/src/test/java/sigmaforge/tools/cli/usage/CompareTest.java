package sigmaforge.tools.cli.usage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class CompareTest extends CommandFixture {
    private static final List<String> CSV = List.of("-o", "-");
    private static final String ONE_TICK =
            "scenario once {\n duration 1 [s]\n every 1 [s]\n lost when abs(error(x)) > 1\n}\n";

    /** After one step and one reading the error is N(0, 2/3), from which every figure follows. */
    @Test
    void figuresAndStandardErrorsMatchTheirClosedForms() throws IOException {
        Outcome result = run("compare", model(WALK + ONE_TICK), filters("kf", "ckf"), "--runs", 20_000, CSV);
        double sd = Math.sqrt(2.0 / 3);
        assertThat(result.out()).startsWith("filter,runs,lost,failed,rmse.x,");
        assertThat(result.last("bound.x")).isCloseTo(sd, within(1e-12));
        assertThat(result.last("rmse.x"))
                .isCloseTo(sd, within(0.016))
                .isCloseTo(result.column("rmse.x")[0], within(1e-12));
        assertThat(result.last("se.rmse.x")).isCloseTo(sd / 200, withinPercentage(40));
        assertThat(result.last("lost") / 20_000).isCloseTo(0.2207, within(0.012));
        assertThat(result.last("nees")).isCloseTo(1, within(0.04));
        assertThat(result.last("nis.probe")).isCloseTo(1, within(0.04));
        assertThat(result.last("high.nees")).isCloseTo(1 + 1.96 * 0.01, within(2e-4));
        assertThat(result.last("ns_per_step")).isPositive();
    }

    /** J = 1/P + E[(2x)²] / R + (1/2) E[(R'/R)²]: the prior, a square's derivative, and a noise variance that depends on x. */
    @Test
    void theBoundOfNonlinearSensorsIsTheirExpectedInformation() throws IOException {
        Outcome result = run("compare", model("""
                model Still
                state x = 3 var 0.25
                sensor square {
                  z = x^2 var 9
                }
                sensor scatter {
                  noise n sd 1
                  w = exp(x) * n
                }
                """ + ONE_TICK), "--runs", 1, CSV);
        assertThat(result.last("bound.x")).isCloseTo(Math.sqrt(1 / (4 + 4 * 9.25 / 9 + 2)), withinPercentage(1.5));
    }

    /** For x' = x²/2 + w: J = 1/Q - E[x]² / (Q² (1/P + E[x²] / Q)). */
    @Test
    void theBoundOfANonlinearStepFollowsThePublishedRecursion() throws IOException {
        Path model = model("model Bend\nstate x = 2 var 1\nstep {\n next x = x^2 / 2 var 1\n}\n" + ONE_TICK);
        assertThat(run("compare", model, "--runs", 1, CSV).last("bound.x"))
                .isCloseTo(Math.sqrt(3), withinPercentage(6));
    }

    @Test
    void aSingularProcessNoiseStillHasTheKalmanFiltersBound() throws IOException {
        Outcome result = run("compare", model("""
                model Glide
                state x = 0 var 0
                state v = 1 var 0
                step {
                  noise a var 1
                  next x = x + v * dt + a * dt^2 / 2
                  next v = v + a * dt
                }
                sensor probe {
                  z = x var 0.25
                }
                """ + ONE_TICK), "--runs", 1, CSV);
        assertThat(result.last("bound.x")).isCloseTo(Math.sqrt(1.0 / 8), within(1e-12));
        assertThat(result.last("bound.v")).isCloseTo(Math.sqrt(1.0 / 2), within(1e-12));
    }

    /** The true state is N(0, 2), and is beyond 2 in 15.7 % of runs. Only the truth's own root can then fail. */
    @Test
    void failedRunsAreCountedWithTheirCause() throws IOException {
        Path model = model(WALK.replace("z = x", "z = sqrt(4 - x^2)") + ONE_TICK);
        Outcome result = run("compare", model, filters("ekf", "ukf(kappa=2)"), "--runs", 4000, CSV);
        assertThat(result.column("failed")[0] / 4000).isCloseTo(0.157, within(0.023));
        assertThat(result.column("failed")[1]).isEqualTo(4000);
        assertThat(result.err()).contains("the truth itself did not stay finite", "the filter refused a step");
    }

    @Test
    void neitherThreadsNorShardsChangeAFigure() {
        List<Object> campaign =
                List.of("compare", example("car.ssm"), "--scenario=tunnel", "--filter=ekf", "--runs=41", "-o", "-");
        Path first = folder.resolve("first");
        Path second = folder.resolve("second");
        String whole = withoutCost(run(campaign, "--threads", 1));
        run(campaign, "--shard", "1/2", "--save", first, "--threads", 3);
        assertThat(run(campaign, "--shard", "2/2", "--save", second).last("runs"))
                .isEqualTo(21);
        assertThat(withoutCost(run("merge", second, first, CSV)))
                .isEqualTo(whole)
                .contains("ekf,41,");
        assertThat(refusal("merge", first)).contains("missing are shards 2/2");
        assertThat(refusal("merge", first, first)).contains("are both shard 1");
        run(campaign, "--shard", "2/2", "--save", second, "--seed", 2);
        assertThat(refusal("merge", first, second)).contains("different campaigns");
    }

    private static String withoutCost(Outcome outcome) {
        return outcome.out().replaceAll("(,[^,\n]*){2}\n", "\n");
    }
}
