package sigmaforge.workbench.experiments.sampling;

import static org.assertj.core.api.Assertions.assertThat;
import static sigmaforge.testing.Estimates.ok;
import static sigmaforge.testing.Estimates.read;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.runtime.Estimator;
import sigmaforge.testing.Project;
import sigmaforge.testing.Tables;

/** The experiments of the book and the papers. */
class PublishedTest {
    @ParameterizedTest
    @CsvSource({"pendulum, 0, 0.115", "pendulum-clutter, 0.5, 0.25"})
    void theBooksPendulum(String data, double clutter, double limit) {
        List<double[]> rows = Tables.rows(Project.shared("data/book/" + data + ".csv"));
        Estimator filter =
                Trials.filter(Trials.example("pendulum-clutter", "clutter=" + clutter), "particle(count=10000)");
        double squares = 0;
        for (double[] row : rows) {
            ok(filter.predict(0.01));
            ok(read(filter, row[4]));
            squares += Math.pow(filter.state(0) - row[2], 2);
        }
        assertThat(Math.sqrt(squares / rows.size())).isLessThan(limit);
    }

    /** An independent calculation lost 0.45 to 0.6 % of runs, and its RMSE was 0.18 to 0.19, ± 0.015. An EKF loses 23 %. */
    @ParameterizedTest
    @ValueSource(strings = {"enkf + risk(mu=0.0756)", "enkf(published=true) + risk(mu=0.0756)"})
    void anEnsembleFindsTheRightWell(String recipe) {
        Model well = Trials.example("double-well");
        List<Trials.Run> runs = Trials.runs(well, "second", Trials.filter(well, recipe), 1000);
        assertThat(runs.stream().filter(run -> Math.abs(run.last(0)) > 1).count())
                .isLessThan(14);
        double meanSquare = runs.stream()
                .mapToDouble(run -> Math.pow(run.last(0), 2))
                .average()
                .orElseThrow();
        assertThat(Math.sqrt(meanSquare)).isBetween(0.11, 0.26);
    }

    @Test
    void kalmanFiltersAsParticlesBeatPlainOnes() {
        Model terrain = Trials.example("terrain");
        String marginal = "particle(count=200, variant=rao_blackwellised)";
        assertThat(Trials.generated(terrain, marginal).source().text())
                .contains("leaving a Gaussian in speed, drift, bias.");
        double with = Trials.rmse(Trials.runs(terrain, "flight", Trials.filter(terrain, marginal), 60), 0);
        double without =
                Trials.rmse(Trials.runs(terrain, "flight", Trials.filter(terrain, "particle(count=200)"), 60), 0);
        assertThat(with).isLessThan(0.7 * without);
    }
}
