package sigmaforge.tools.cli.usage;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sigmaforge.testing.Recipes;
import sigmaforge.tools.cli.Main;

class CommandsTest {
    private record Outcome(int status, String out, String err) {}

    @Test
    void methodsListsTheWholeCatalogue() {
        Outcome outcome = run("methods");
        assertThat(outcome.status).isZero();
        assertThat(outcome.out.lines().map(line -> line.split(" ", 2)[0]))
                .containsAll(Recipes.DEFAULTS)
                .contains("sqrt");
        assertThat(outcome.out)
                .containsPattern("simplex5 +n\\^2 \\+ 3n \\+ 3 +5 +negative from n = 8 +2 to 124 +Orive");
    }

    @Test
    void methodsDescribesOneEntry() {
        assertThat(run("methods", "szego").out)
                .startsWith("szego(points=4, published=false)")
                .containsPattern("points +4 +a whole number from 2 to 20");
    }

    @Test
    void pointsWritesCsv() {
        Outcome outcome = run("points", "ukf(kappa=3)", "--dim", "1");
        assertThat(outcome.out.lines())
                .containsExactly("weight,covariance_weight,x0", "0.75,2.75,0.0", "0.125,0.125,2.0", "0.125,0.125,-2.0");
        assertThat(outcome.err).contains("3 points, degree 3, sum of absolute weights 1, largest radius 2");
    }

    @ParameterizedTest
    @CsvSource({
        "methods gfh, did you mean 'ghf'?",
        "points ekf --dim 2, has no points",
        "points ckf --dim 0, --dim must be from 1 to 512",
        "points stroud5 --dim 8, 2 to 7 dimensions",
        "points ckf, --dim"
    })
    void badInputIsRefusedWithNoOutput(String arguments, String message) {
        Outcome outcome = run(arguments.split(" "));
        assertThat(outcome.status).isEqualTo(2);
        assertThat(outcome.out).isEmpty();
        assertThat(outcome.err).contains(message);
    }

    private static Outcome run(String... arguments) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status = Main.run(InputStream.nullInputStream(), out, err, arguments);
        return new Outcome(status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
    }
}
