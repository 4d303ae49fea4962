package sigmaforge.tools.cli.usage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sigmaforge.testing.Project;

/** The shared cases and recordings on which {@code tune} and {@code choose} can mislead, with the results that they state. */
class ToolCasesTest extends CommandFixture {
    @ParameterizedTest
    @ValueSource(strings = {"ml", "em"})
    void readingsCountWhileAnotherStateIsUndetermined(String method) {
        Path model = Project.shared("cases/filter/tune-without-prior-drops-readings/model.ssm");
        Outcome tuned = run("tune", model, model.resolveSibling("log.csv"), "--method", method);
        assertThat(TuneTest.value(tuned, "q")).isCloseTo(0.6159, within(2e-4));
        assertThat(TuneTest.value(tuned, "r")).isCloseTo(0.8647, within(2e-4));
        assertThat(tuned.err()).doesNotContain("warning");
    }

    @Test
    void tuningSeesOnlyTheReadingsThatTheHistoryReaches() throws IOException {
        Path model = Project.shared("cases/filter/tune-ignores-history/model.ssm");
        Outcome tuned = run("tune", model, log(run("simulate", model).out()));
        assertThat(tuned.figure("RMSE x")).isEqualTo(0.398);
        assertThat(tuned.err()).contains("'r' is not identified", "119 late readings did not count");
        assertThat(run("check", model).err()).contains("the history of 8 is too short");
    }
}
