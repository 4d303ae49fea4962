package sigmaforge.workbench.experiments;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import sigmaforge.workbench.experiments.Experiment.Figure;

class ReferenceTest {
    private static final Reference ONE = new Reference(1, 0.01, 100);

    @Test
    void aFewDivergedRunsDoNotWidenTheTolerance() {
        scoring(1, 0).matches("no diverged run", ONE);
        // These are 1.8 of their own standard errors from the reference.
        assertThatThrownBy(() -> scoring(1, 3).matches("three diverged runs", ONE))
                .isInstanceOf(AssertionError.class)
                .hasMessageContaining("three diverged runs");
    }

    @Test
    void aBiasOfFiveStandardErrorsFails() {
        assertThatThrownBy(() -> scoring(1.05, 0).matches("biased", ONE)).isInstanceOf(AssertionError.class);
    }

    private static Figure scoring(double usual, int diverged) {
        return Figure.mean(IntStream.range(0, 100).mapToDouble(run -> run < diverged ? 1e6 : usual));
    }
}
