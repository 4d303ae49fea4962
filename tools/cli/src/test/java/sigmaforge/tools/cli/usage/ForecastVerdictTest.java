package sigmaforge.tools.cli.usage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import sigmaforge.testing.Project;

/** {@code choose} does not call a recipe as good when its forecasts are far worse. */
class ForecastVerdictTest extends CommandFixture {
    private static final String FEW_PARTICLES = "particle(count=20)";

    private Path readings(int count, IntToDoubleFunction reading) throws IOException {
        return log(IntStream.range(0, count)
                .mapToObj(k -> k + "," + reading.applyAsDouble(k) + "\n")
                .collect(Collectors.joining("", "t,z\n", "")));
    }

    private static Outcome choose(Path model, Path log, String... recipes) {
        return run("choose", model, log, "--only", filters(recipes), "--output=-");
    }

    private static String cell(Outcome result, String recipe, String column) {
        return result.cells(column).get(result.cells("filter").indexOf(recipe));
    }

    /** The particles need many steps to follow a jump, all within one stretch, so that Student's t is about 1. */
    @Test
    void aDivergenceInOneStretchIsNotPutDownToChance() throws IOException {
        Random random = new Random(2);
        Path log = readings(640, k -> (k < 625 ? 0 : 100) + random.nextGaussian());
        Outcome result = choose(model(WALK), log, "kf", "particle(count=500)");
        double excess = Double.parseDouble(cell(result, "particle(count=500)", "excess"));
        assertThat(excess).isGreaterThan(1);
        assertThat(excess / Double.parseDouble(cell(result, "particle(count=500)", "se.excess")))
                .isCloseTo(1, within(0.1));
        assertThat(cell(result, "particle(count=500)", "verdict")).isEqualTo("worse");
    }

    /** The particles collapse onto one, far from the state, and reject every reading with a very narrow forecast. */
    @Test
    void aFilterThatRejectsEverythingPaysForItsMisses() throws IOException {
        Path model = model("""
                model Climb
                state x = 0 sd 1e-3
                state rate = 0 sd 1000
                step {
                  next x = x + rate * dt
                  next rate = rate
                }
                sensor probe {
                  z = x   sd 0.01
                  gate 0.999
                }
                """);
        Random random = new Random(3);
        Outcome result = choose(model, readings(64, k -> 300 * k + 0.01 * random.nextGaussian()), "kf", FEW_PARTICLES);
        assertThat(cell(result, "kf", "verdict")).isEqualTo("chosen");
        // It is off by some thousand standard deviations, of which the gate alone would charge 3.3.
        assertThat(Double.parseDouble(cell(result, FEW_PARTICLES, "excess"))).isGreaterThan(10);
    }

    /** In the last stretch alone, the wider of two forecasts reaches past 0, where the sensor's root is undefined. */
    @Test
    void aForecastThatIsNotFiniteIsChargedFor() throws IOException {
        Path model = model("""
                model Root
                state x = 4 var 0.1
                step { next x = if(t > 62.5, 1, 4)   var 0.5 }
                sensor probe { z = sqrt(x)   sd 10 }
                """);
        String wide = "ekf + risk(mu=0.6)";
        Outcome result = choose(model, readings(65, k -> 2), "ekf", wide);
        assertThat(cell(result, wide, "lost")).isEqualTo("1");
        assertThat(cell(result, wide, "verdict")).isEqualTo("worse");
    }

    @Test
    @Tag("long")
    void noRecipeWithAWildForecastOfTheFlightIsAsGood() {
        Path model = Project.shared("data/px4-flight/px4-like.ssm");
        Outcome result = run(
                "choose",
                model,
                model.resolveSibling("flight.ulg"),
                "--map-file",
                model.resolveSibling("px4-like.map"),
                "--only",
                filters("ekf", "particle"),
                "--effort=0.01",
                "--output=-");
        assertThat(Double.parseDouble(cell(result, "particle", "excess"))).isGreaterThan(1);
        assertThat(cell(result, "particle", "verdict")).isIn("worse", "loses more");
    }
}
