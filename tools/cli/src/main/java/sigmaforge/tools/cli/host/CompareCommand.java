package sigmaforge.tools.cli.host;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import me.tongfei.progressbar.ProgressBar;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import sigmaforge.codegen.GeneratedFilter;
import sigmaforge.codegen.algorithm.filter.Design;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Recipe;
import sigmaforge.targets.host.files.WholeFile;
import sigmaforge.tools.cli.options.ModelCommand;
import sigmaforge.tools.cli.options.ModelOptions;
import sigmaforge.tools.cli.options.ScenarioOptions;
import sigmaforge.workbench.compare.Campaign;
import sigmaforge.workbench.compare.Comparison;
import sigmaforge.workbench.compare.Shard;
import sigmaforge.workbench.compare.ShardFile;
import sigmaforge.workbench.parallel.WorkerPool;
import sigmaforge.workbench.simulate.Truth;

/** {@code sigmaforge compare}. */
@Command(
        name = "compare",
        description = "Runs each --filter over many simulations of a scenario, on common random numbers.",
        footer = "%nExample: sigmaforge compare examples/robot.ssm --filter ekf --filter ckf --report compare.html")
public final class CompareCommand extends ModelCommand implements Runnable {
    private static final long MAX_RUNS = 1_000_000_000_000L;

    @Mixin
    ScenarioOptions scenario;

    @Mixin
    ResultOptions results;

    @Option(names = "--runs", paramLabel = "N", description = "By default ${DEFAULT-VALUE}.")
    long runs = 1000;

    @Option(
            names = "--fail-above",
            paramLabel = "E",
            description = "Counts a run as failed once the error in any state passes E, in that state's unit.")
    double failAbove = 1e100;

    @Option(names = "--no-bound", description = "Leaves out the Cramér-Rao bound.")
    boolean noBound;

    @Option(names = "--threads", paramLabel = "N", description = "By default all cores. Results do not depend on it.")
    int threads = Runtime.getRuntime().availableProcessors();

    @Option(names = "--shard", paramLabel = "I/N", description = "Runs part I of N, and saves it for merge.")
    @Nullable
    String part;

    @Option(names = "--save", paramLabel = "FILE", description = "The shard's file. By default <Model>.I-of-N.shard.")
    @Nullable
    Path save;

    @Override
    public void run() {
        Shard shard = part == null ? Shard.WHOLE : Shard.parse(part);
        require(runs >= shard.count() && runs <= MAX_RUNS, "--runs must be from " + shard.count() + " to " + MAX_RUNS);
        requireThreads(threads);
        require(failAbove > 0, "--fail-above must be positive");
        Model read = model.read();
        Path file = save != null || part == null
                ? save
                : Path.of(read.name() + "." + shard.number() + "-of-" + shard.count() + ".shard");
        requireDistinct(model.file(), List.of(), results.output, results.report.file, file);
        Campaign campaign = new Campaign(
                Truth.of(read, scenario.name()),
                entries(read),
                new Campaign.Settings(scenario.seed(), runs, failAbove, !noBound));
        try (WholeFile saved = file == null ? null : WholeFile.create(file)) {
            results.publish(terminal(), () -> {
                Comparison comparison;
                try (ProgressBar progress = terminal().progress("runs", shard.size(runs))) {
                    comparison = campaign.run(shard, new WorkerPool(threads), progress::step);
                }
                if (saved != null) {
                    saved.write(ShardFile.text(comparison));
                    saved.commit();
                    terminal().err().println("saved " + file + "; join the shards with: sigmaforge merge FILE...");
                }
                return comparison;
            });
        }
    }

    private List<Campaign.LabelledFilter> entries(Model read) {
        List<Campaign.LabelledFilter> entries = new ArrayList<>();
        for (Recipe recipe : model.recipes(read)) {
            GeneratedFilter filter = model.generate(read, recipe, ModelOptions.DEFAULT_PACKAGE + entries.size());
            require(
                    !(filter.design() instanceof Design.Inverse),
                    "a scenario simulates no observer, so it has no truth for an inverse filter; replay a log of one");
            String label = model.recipeTexts().isEmpty()
                    ? filter.recipe()
                    : model.recipeTexts().get(entries.size()).strip();
            entries.add(new Campaign.LabelledFilter(label, filter));
        }
        return entries;
    }
}
