package sigmaforge.tools.cli.host;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import sigmaforge.codegen.support.Progress;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.tools.cli.options.LogOptions;
import sigmaforge.tools.cli.options.ModelCommand;
import sigmaforge.tools.cli.options.ScenarioOptions;
import sigmaforge.tools.cli.terminal.ExitStatus;
import sigmaforge.workbench.choose.Choice;
import sigmaforge.workbench.choose.Selection;
import sigmaforge.workbench.choose.TimeBudget;
import sigmaforge.workbench.choose.dataset.Dataset;
import sigmaforge.workbench.choose.dataset.LogDataset;
import sigmaforge.workbench.choose.dataset.ScenarioDataset;
import sigmaforge.workbench.parallel.WorkerPool;
import sigmaforge.workbench.rows.RowSource;
import sigmaforge.workbench.simulate.Truth;

/** {@code sigmaforge choose}. */
@Command(
        name = "choose",
        description = {
            "Tries the catalogue on a scenario or on logs, and prints the filter line of the cheapest recipe that no"
                    + " other beats. Each --filter runs too, in place of the model's."
        },
        footer = "%nExample: sigmaforge choose examples/papers/double-well.ssm --budget 5us --report choice.html")
public final class ChooseCommand extends ModelCommand implements Callable<Integer> {
    private static final int MAX_RUNS = 100_000;

    @Mixin
    LogOptions logs;

    @Mixin
    ScenarioOptions scenario;

    @Option(names = "--budget", paramLabel = "TIME", description = "The most that a step may take here, such as 5us.")
    @Nullable
    String budget;

    @Option(names = "--only", description = "Runs only the recipes of --filter.")
    boolean only;

    @Option(
            names = "--by",
            paramLabel = "error|likelihood",
            description = "What to judge by. By default the error, if there is a truth.")
    Dataset.@Nullable Criterion criterion;

    @Option(
            names = "--tolerance",
            paramLabel = "PERCENT",
            description = "A smaller gain is worth no cost. By default 2 for the error, and 0.2 for the likelihood.")
    @Nullable
    Double tolerance;

    @Option(names = "--effort", paramLabel = "F", description = "Spends F times the usual work.")
    double effort = 1;

    @Option(
            names = "--runs",
            paramLabel = "N",
            description = "The most runs of a scenario. By default ${DEFAULT-VALUE}.")
    int runs = 4096;

    @Option(names = "--threads", paramLabel = "N", description = "By default all cores.")
    int threads = Runtime.getRuntime().availableProcessors();

    @Mixin
    ResultOptions results;

    @Override
    public Integer call() {
        Selection.Settings settings = settings();
        requireDistinct(model.file(), logs.inputs(), results.output, results.report.file);
        Model read = model.read();
        Choice choice = results.publish(terminal(), () -> {
            Dataset dataset = dataset(read);
            terminal().warn(dataset.warnings());
            return Selection.run(dataset, settings, announced());
        });
        return choice.isMade() ? ExitStatus.DONE : ExitStatus.CHECK_FAILED;
    }

    /** Most stages end before a batch job's log would show their bar. */
    private Progress announced() {
        return (title, steps) -> {
            if (!terminal().interactive()) {
                terminal().err().println(title);
            }
            return terminal().stages().start(title, steps);
        };
    }

    private Selection.Settings settings() {
        require(
                runs >= Dataset.MIN_REPLICATES && runs <= MAX_RUNS,
                "--runs must be from " + Dataset.MIN_REPLICATES + " to " + MAX_RUNS);
        requireThreads(threads);
        require(effort > 0 && effort <= 1e6, "--effort must be above 0, and at most 1000000");
        require(tolerance == null || (tolerance >= 0 && tolerance <= 1000), "--tolerance must be from 0 to 1000");
        require(!only || !model.recipeTexts().isEmpty(), "--only needs the recipes to run, each after --filter");
        require(!logs.given() || scenario.name() == null, "give logs or --scenario, and not both");
        return new Selection.Settings(
                model.recipeTexts(),
                only,
                budget == null ? TimeBudget.NONE : TimeBudget.parse(budget),
                tolerance == null ? OptionalDouble.empty() : OptionalDouble.of(tolerance),
                effort,
                new WorkerPool(threads));
    }

    private Dataset dataset(Model read) {
        if (!logs.given()) {
            Dataset.Criterion by = criterion == null ? Dataset.Criterion.ERROR : criterion;
            return ScenarioDataset.of(Truth.of(read, scenario.name()), scenario.seed(), runs, by);
        }
        try (RowSource rows = logs.open(read)) {
            return LogDataset.read(rows, Optional.ofNullable(criterion));
        }
    }
}
