package sigmaforge.tools.cli.usage;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.testing.Filters;
import sigmaforge.testing.Project;
import sigmaforge.tools.cli.Main;
import sigmaforge.workbench.replay.Replay;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.simulate.Simulation;

/** Logs and long runs that have broken other filter libraries. */
class HardRunsTest {
    @ParameterizedTest
    @FieldSource("sigmaforge.testing.Recipes#KALMAN")
    void epochTimes(String recipe, @TempDir Path folder) throws IOException {
        Path model = Files.writeString(
                folder.resolve("m.ssm"),
                "model Fast\nstate x [m] = 0 sd 1\nstep {\n next x = x + 1000 [m/s] * dt\n}\n");
        Path log = Files.writeString(folder.resolve("log.csv"), "stamp\n1700000000000000000\n1700000000001000000\n");
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status = Main.run(
                InputStream.nullInputStream(),
                out,
                err,
                "replay",
                model.toString(),
                log.toString(),
                "--time",
                "stamp:ns",
                "--filter",
                recipe);
        assertThat(status).as(err.toString(StandardCharsets.UTF_8)).isZero();
        List<String> lines = out.toString(StandardCharsets.UTF_8).lines().toList();
        assertThat(lines).hasSize(3);
        assertThat(Double.parseDouble(lines.get(2).split(",")[1])).isEqualTo(1);
    }

    @Test
    void asymmetryCreep() {
        String robot = Project.text(Project.root().resolve("examples/robot.ssm"))
                .replaceFirst("duration \\d+ \\[s]", "duration 100000 [s]");
        Estimator filter = Filters.estimator(robot, "ekf");
        double worst = 0;
        try (Simulation rows = Simulation.of(Filters.model(robot), "circle", 1)) {
            Replay replay = new Replay(rows.layout(), filter);
            int truth = rows.layout().truthStart();
            while (rows.next()) {
                Row row = rows.row();
                replay.apply(row);
                if (replay.prediction() != Status.OK
                        || (row.hasReading(0) && replay.reading(0) != Status.OK)
                        || !isPositiveDefinite(filter)) {
                    throw new AssertionError("the filter broke at " + row.place());
                }
                worst = Math.max(
                        worst,
                        Math.hypot(filter.state(0) - row.values()[truth], filter.state(1) - row.values()[truth + 1]));
            }
            assertThat(rows.tick()).isEqualTo(1_000_000);
        }
        assertThat(worst).isLessThan(1);
    }

    /** Exactly symmetric, with positive leading minors. */
    private static boolean isPositiveDefinite(Estimator filter) {
        double a = filter.covariance(0, 0);
        double b = filter.covariance(1, 0);
        double c = filter.covariance(2, 0);
        double d = filter.covariance(1, 1);
        double e = filter.covariance(2, 1);
        double f = filter.covariance(2, 2);
        boolean symmetric =
                b == filter.covariance(0, 1) && c == filter.covariance(0, 2) && e == filter.covariance(1, 2);
        return symmetric
                && a > 0
                && a * d > b * b
                && a * (d * f - e * e) - b * (b * f - c * e) + c * (b * e - c * d) > 0;
    }
}
