package sigmaforge.tools.cli.usage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import sigmaforge.testing.Tier;

class ChooseTest extends CommandFixture {
    private static final Path WELL = example("papers/double-well.ssm");

    @Test
    void thePickForTheDoubleWellLosesFewTracksOfOtherRuns() throws IOException {
        Path page = folder.resolve("choice.html");
        List<String> effort = Tier.quickOrLong(List.of("--effort=0.05"), List.of());
        Outcome result = run("choose", WELL, effort, "--report", page);
        String line = result.out().lines().reduce((first, second) -> second).orElseThrow();
        assertThat(line).startsWith("filter ");
        assertThat(result.out()).containsPattern("(?m)^ekf  .* (16|64|256) +(worse|loses more)$");
        assertThat(result.err()).contains("in round 1");
        assertThat(Files.readString(page)).contains(line, "cost of a step", "hmm needs every state to be discrete");

        String recipe = line.substring("filter ".length());
        Outcome check = run("compare", WELL, filters(recipe), "--runs=4000", "--seed=77", "--no-bound", "--output=-");
        assertThat(check.last("lost") + check.last("failed")).isLessThan(0.025 * 4000);
    }

    @Test
    void aLogWithoutTruthIsScoredByTheLikelihoodOfItsReadings() throws IOException {
        Random random = new Random(5);
        double[] readings = new double[640];
        StringBuilder log = new StringBuilder("t,z\n");
        double x = 0;
        for (int k = 0; k < readings.length; k++) {
            x += random.nextGaussian();
            readings[k] = x + random.nextGaussian();
            log.append(k + 1).append(',').append(readings[k]).append('\n');
        }
        Outcome result = run(
                "choose",
                model(WALK),
                log(log.toString()),
                "--start=0",
                "--only",
                filters("kf + risk(mu=0.2)", "kf"),
                "--output=-");
        assertThat(result.err()).contains("predictive likelihood").endsWith("filter kf\n");
        int risky = result.cells("filter").indexOf("kf + risk(mu=0.2)");
        int rows = 20 * (int) result.column("runs")[risky];
        assertThat(result.cells("verdict").get(risky)).isEqualTo("worse");
        assertThat(result.column("excess")[risky])
                .isCloseTo(
                        (negativeLogLikelihood(readings, rows, 0.2) - negativeLogLikelihood(readings, rows, 0)) / rows,
                        within(1e-9));
    }

    /** Of the risk-sensitive Kalman filter, without its constant. */
    private static double negativeLogLikelihood(double[] readings, int rows, double mu) {
        double mean = 0;
        double variance = 1;
        double sum = 0;
        for (int k = 0; k < rows; k++) {
            variance = 1 / (1 / (variance + 1) - 2 * mu);
            double innovation = readings[k] - mean;
            sum += (innovation * innovation / (variance + 1) + Math.log(variance + 1)) / 2;
            mean += variance / (variance + 1) * innovation;
            variance /= variance + 1;
        }
        return sum;
    }

    @Test
    void aLogWithTruthGivesTheErrorsOfAReplayAndAnImpossibleBudgetNoChoice() throws IOException {
        Path model = model(WALK + "scenario stroll {\n  duration 200 [s]\n  every 1 [s]\n}\n");
        Path log = log(run("simulate", model).out());
        Outcome result = attempt("choose", model, log, "--only", filters("kf"), "--budget=0.01ns", "--output=-");
        assertThat(result.status()).isEqualTo(1);
        assertThat(result.err())
                .contains("No recipe is within the budget of 0.01 ns")
                .doesNotContain("\nfilter ");
        assertThat(result.cells("verdict")).containsExactly("over budget");

        // Over the budget, it ran only the first quarter.
        Path quarter =
                file("quarter.csv", String.join("\n", Files.readAllLines(log).subList(0, 1 + 201 / 4)));
        assertThat(result.last("rmse.x"))
                .isCloseTo(run("replay", model, quarter).figure("RMSE x"), within(0.001));
    }

    @Test
    void badRequestsAreRefusedBeforeAnyRun() throws IOException {
        assertThat(refusal("choose", WELL, "--budget=5")).contains("such as 5us");
        assertThat(refusal("choose", WELL, "--only")).contains("--filter");
        assertThat(refusal("choose", WELL, "--effort=NaN")).contains("--effort");
        assertThat(refusal("choose", model(WALK))).contains("no scenario");
        assertThat(refusal("choose", model(WALK), log("t,z\n1,2\n2,3\n"))).contains("2 rows with a reading");
        assertThat(refusal("choose", model(WALK), log("t,z\n1,2\n"), "--by=error"))
                .contains("0 rows with a truth");
    }
}
