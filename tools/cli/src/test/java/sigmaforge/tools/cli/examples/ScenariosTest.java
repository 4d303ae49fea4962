package sigmaforge.tools.cli.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.Status;
import sigmaforge.workbench.replay.Consistency;
import sigmaforge.workbench.replay.EstimateError;
import sigmaforge.workbench.replay.Replay;
import sigmaforge.workbench.replay.Summary;
import sigmaforge.workbench.simulate.Simulation;

/** Each example on its own simulated truth, where its errors must be as large as it says they are. */
class ScenariosTest {
    private static final int RUNS = 20;

    @ParameterizedTest
    @ValueSource(strings = {"robot", "attitude", "car", "lidar-radar", "ins", "orbit", "servo", "tank"})
    void tracksItsScenarioConsistently(String name) {
        Model model = Examples.model(name);
        List<Summary> runs = runs(model, model.scenarios().get(0).name());
        // Errors stay correlated through a run. At worst, 20 runs of 3 states give a mean with a standard deviation of
        // 18 %.
        assertThat(ratio(runs.stream().map(run -> run.accuracy().nees()).toList()))
                .isBetween(0.65, 1.45);
        for (int i = 0; i < model.sensors().size(); i++) {
            int sensor = i;
            assertThat(ratio(runs.stream()
                            .map(run -> run.readings().get(sensor).nis())
                            .toList()))
                    .isBetween(0.9, 1.1);
        }
    }

    @Test
    void theCarCopesWithLateWildAndMissingFixes() {
        for (Summary run : runs(Examples.model("car"), "tunnel")) {
            Summary.Readings gps = run.readings().get(0);
            assertThat(gps.outcomes().count(Status.REJECTED))
                    .isPositive()
                    .isEqualTo(gps.outcomes().refused());
            assertThat(gps.nis().mean()).isBetween(1.5, 2.5);
        }
    }

    /** Runs in none of which a step is refused or the track is lost. */
    private static List<Summary> runs(Model model, String scenario) {
        Estimator filter = Examples.filter(model);
        Simulation simulation = Simulation.of(model, scenario, 1);
        EstimateError error = new EstimateError(simulation.layout());
        return IntStream.range(0, RUNS)
                .mapToObj(run -> {
                    simulation.restart(1, run);
                    filter.reset();
                    Summary summary = Replay.run(simulation, filter, List.of());
                    error.measure(filter, simulation.tickRow());
                    double[] errors = IntStream.range(0, filter.errorSize())
                            .mapToDouble(i ->
                                    error.error(i) * error.components().get(i).scale())
                            .toArray();
                    assertThat(summary.warnings()).isEmpty();
                    assertThat(simulation.isLost(errors))
                            .as("run %d is lost", run)
                            .isFalse();
                    return summary;
                })
                .toList();
    }

    /** The mean of a χ² statistic over the mean that it has for a consistent filter. */
    private static double ratio(List<Consistency> runs) {
        return runs.stream()
                .mapToDouble(run -> run.mean() / run.expected())
                .average()
                .orElseThrow();
    }
}
