package sigmaforge.tools.cli.options;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.workbench.rows.RowSource;
import sigmaforge.workbench.simulate.Simulation;

/** Which scenario to simulate, and with which random numbers. */
public final class ScenarioOptions {
    @Option(names = "--scenario", paramLabel = "NAME", description = "By default the model's first.")
    @Nullable
    String name;

    @Option(names = "--seed", paramLabel = "N", description = "The same seed gives the same numbers. By default 1.")
    long seed = 1;

    public @Nullable String name() {
        return name;
    }

    public long seed() {
        return seed;
    }

    public RowSource open(Model model) {
        return Simulation.of(model, name, seed);
    }
}
