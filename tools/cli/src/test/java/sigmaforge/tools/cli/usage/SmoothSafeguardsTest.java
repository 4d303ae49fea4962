package sigmaforge.tools.cli.usage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The smoothers where the plain algorithm goes wrong. */
class SmoothSafeguardsTest extends CommandFixture {
    private Path readings(int rows, IntToDoubleFunction value) throws IOException {
        return log(IntStream.range(0, rows)
                .mapToObj(t -> t + "," + value.applyAsDouble(t) + "\n")
                .collect(Collectors.joining("", "t,z\n", "")));
    }

    @Test
    void iteratingKeepsAJumpWhereARecoveryTookIt() throws IOException {
        Path model = model("""
                model Cart
                state p = 0 sd 2
                state v = 0 sd 1
                step {
                  next p = p + v * dt
                  next v = v   psd 2e-4
                }
                sensor fix {
                  z = p   sd 0.5
                  gate 0.999 recover after 2
                }
                """);
        Path log = readings(30, t -> t < 12 ? 0 : t < 22 ? 70 : -40);
        Outcome plain = run("smooth", model, log, "--filter=kf");
        Outcome iterated = run("smooth", model, log, "--filter=kf", "--iterations=3", "--threads=2");

        assertThat(iterated.err()).contains("2 recoveries", "\nconverged");
        assertThat(iterated.column("p")[11]).isCloseTo(0, within(0.05));
        assertThat(iterated.column("p")[16]).isCloseTo(70, within(0.05));
        for (String column : new String[] {"p", "v", "p.sd", "v.sd"}) {
            assertThat(iterated.column(column)).containsExactly(plain.column(column), within(1e-7));
        }
    }
}
