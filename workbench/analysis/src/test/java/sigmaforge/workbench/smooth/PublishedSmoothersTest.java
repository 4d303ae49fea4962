package sigmaforge.workbench.smooth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static sigmaforge.testing.Estimates.values;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import sigmaforge.modeldsl.ModelReader;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.testing.Filters;
import sigmaforge.testing.Project;
import sigmaforge.testing.Tables;
import sigmaforge.testing.Tier;
import sigmaforge.workbench.rows.RowSource;
import sigmaforge.workbench.rows.StoredRows;
import sigmaforge.workbench.simulate.Simulation;
import sigmaforge.workbench.smooth.gaussian.GaussianSmoother;
import sigmaforge.workbench.smooth.gaussian.IteratedSmoother;
import sigmaforge.workbench.smooth.gaussian.Trajectory;

/** The examples of Särkkä and Svensson 2023 on the book's data, and the Ricker map of Yaghoobi and others. */
class PublishedSmoothersTest {

    @Test
    void theCar() {
        Model model = Filters.model("""
                model Car
                state p : vector(2) = 0 var 1
                state v : vector(2) = [1, -1] var 1
                flow {
                  der p = v
                  der v = [0, 0]   psd 1
                }
                sensor fix {
                  y1 = p[0]   var 0.25
                  y2 = p[1]   var 0.25
                }
                """);
        assertThat(rmse(model, Smoothing.of(model, false, "kf").get(0), "car.csv", 0, 2))
                .isCloseTo(0.264971046382, within(1e-9));
    }

    @Test
    void thePendulum() {
        Model model = pendulum();
        List<GaussianSmoother> smoothers = Smoothing.of(
                model, false, "ekf", "ckf + sqrt", "ukf(alpha=1, beta=0, kappa=1) + information", "ghf(order=5)");
        assertThat(smoothers.stream()
                        .mapToDouble(each -> rmse(model, each, "pendulum.csv", 0, 1))
                        .toArray())
                .containsExactly(values(0.057446202495, 0.040646242296, 0.036617555415, 0.037101819786), within(1e-9));
        assertThat(rmse(model, smoothers.get(0), "pendulum-clutter.csv", 0, 1)).isCloseTo(0.838370376980, within(1e-9));
        assertThat(rmse(model, smoothers.get(3), "pendulum-clutter.csv", 0, 1)).isCloseTo(0.833329487022, within(1e-9));
    }

    @Test
    void thePendulumIterated() {
        Model model = pendulum();
        List<GaussianSmoother> smoothers = Smoothing.of(model, true, "ekf + iterated", "ghf(order=3) + iterated");
        for (int threads : new int[] {1, 4}) {
            assertThat(smoothers.stream()
                            .mapToDouble(each -> rmse(model, Smoothing.on(threads, each), "pendulum.csv", 10, 1))
                            .toArray())
                    .containsExactly(values(0.034636044190, 0.034733224044), within(1e-9));
        }
    }

    private static Model pendulum() {
        return ModelReader.read(Project.root().resolve("examples/papers/pendulum-noise.ssm"), List.of("R=0.1"))
                .model();
    }

    /** Of the first states, whose truth is in the columns after k and t. */
    private static double rmse(Model model, GaussianSmoother smoother, String name, int passes, int states) {
        Path file = Project.shared("data/book/" + name);
        StoredRows rows = Smoothing.rows(model, Project.text(file));
        Trajectory smoothed =
                passes == 0 ? smoother.rts(rows, Smoothing.UNSEEN) : Smoothing.iterated(smoother, rows, passes);
        List<double[]> truth = Tables.rows(file);
        double squares = 0;
        for (int i = 0; i < truth.size() * states; i++) {
            squares += Math.pow(
                    smoothed.mean(smoothed.nodeOf(i / states), i % states) - truth.get(i / states)[2 + i % states], 2);
        }
        return Math.sqrt(squares / truth.size());
    }

    /**
     * An independent calculation has medians of 0.325 and 0.324 over 100 runs, from a start at the counts. The RMSE of a
     * run scatters by about 0.035, and a median by 1.25 times that over the root of the runs.
     */
    @Test
    void theRickerMap() {
        Model model = Smoothing.example("papers/ricker");
        int runs = Tier.quickOrLong(15, 100);
        Simulation simulation = Simulation.of(model, "seasons", 1);
        for (GaussianSmoother smoother : Smoothing.of(model, true, "ekf + sqrt + iterated", "ckf + sqrt + iterated")) {
            for (boolean fromCounts : List.of(true, false)) {
                double[] errors = new double[runs];
                int settled = 0;
                for (int run = 0; run < runs; run++) {
                    simulation.restart(1, run);
                    StoredRows rows = StoredRows.read(simulation);
                    IteratedSmoother iterated = smoother.iterated(rows, Smoothing.UNSEEN);
                    List<double[]> ticks = valuesOf(rows);
                    for (int k = 1; k < ticks.size() && fromCounts; k++) {
                        iterated.linearisedAbout().write(k, 0, values(0.3, Math.log((ticks.get(k)[0] + 0.5) / 10)));
                    }
                    double change = lastChange(iterated);
                    settled += change < 1e-8 ? 1 : 0;
                    errors[run] = Double.isNaN(change)
                            ? Double.POSITIVE_INFINITY
                            : Math.sqrt(IntStream.range(1, ticks.size())
                                    .mapToDouble(
                                            k -> Math.pow(iterated.trajectory().mean(k, 0) - ticks.get(k)[1], 2))
                                    .average()
                                    .orElseThrow());
                }
                Arrays.sort(errors);
                double median = (errors[(runs - 1) / 2] + errors[runs / 2]) / 2;
                long diverged = Arrays.stream(errors).filter(error -> error > 1).count();
                if (Tier.isLong()) {
                    System.out.printf(
                            Locale.ROOT,
                            "%s from the %s: median RMSE %.3f, %d settled, %d above 1%n",
                            smoother.recipe(),
                            fromCounts ? "counts" : "filter",
                            median,
                            settled,
                            diverged);
                }
                assertThat(median).isCloseTo(0.3245, within(3 * 1.25 * 0.035 * Math.sqrt(1.0 / runs + 0.01)));
                assertThat(settled).isGreaterThan(runs * 3 / 4);
                // Up to 7 % of the reference's runs do not settle. This is three binomial standard deviations more.
                assertThat((double) diverged).isLessThan(0.07 * runs + 3 * Math.sqrt(0.07 * 0.93 * runs));
            }
        }
    }

    /** After 100 passes; NaN if they ran away. */
    private static double lastChange(IteratedSmoother iterated) {
        try {
            IntStream.range(1, 100).forEach(pass -> iterated.pass());
            return iterated.pass().change();
        } catch (BadInputException e) {
            return Double.NaN;
        }
    }

    private static List<double[]> valuesOf(StoredRows rows) {
        List<double[]> values = new ArrayList<>();
        for (RowSource source = rows.source(); source.next(); ) {
            values.add(source.row().values().clone());
        }
        return values;
    }
}
