package sigmaforge.tools.cli.usage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

/** Against independent calculations of the papers' experiments, within three standard errors of the difference. */
class PapersTest extends CommandFixture {
    @Test
    void theDoubleWellLosesAsManyTracksAsItShould() {
        Outcome result = run(
                "compare",
                example("papers/double-well.ssm"),
                filters("ekf", "ckf", "cqkf(order=2)", "ekf + risk(mu=0.02)", "ckf + risk(mu=0.02)"),
                "--runs=10000",
                "--output=-");
        double[] expected = {0.217, 0.062, 0.0175, 0.225, 0.068};
        for (int i = 0; i < expected.length; i++) {
            double error = Math.sqrt(2 * expected[i] * (1 - expected[i]) / 10_000);
            assertThat(result.column("lost")[i] / 10_000).isCloseTo(expected[i], within(3 * error));
        }
        assertThat(result.column("final_rmse.x"))
                .containsExactly(new double[] {0.91, 0.49, 0.27, 0.93, 0.51}, within(0.04));
    }

    @Test
    void theLorenzErrorsAreThoseOfTheSquareRootPaper() {
        Outcome result = run(
                "compare",
                example("papers/lorenz.ssm"),
                filters("ekf", "ckf + sqrt", "cqkf(order=2) + sqrt"),
                "--runs=2000",
                "--fail-above=100",
                "--output=-");
        assertThat(result.column("rmse.x1")).containsExactly(new double[] {9.97, 5.13, 4.16}, within(0.9));
        assertThat(result.column("rmse.x2")).containsExactly(new double[] {12.02, 6.24, 5.10}, within(0.9));
        assertThat(result.column("rmse.x3")).containsExactly(new double[] {0.30, 0.73, 0.63}, within(0.1));
        assertThat(result.last("failed") / 2000).isBetween(0.005, 0.04);
        assertThat(result.err()).contains("There is no Cramér-Rao bound");
    }
}
