package sigmaforge.tools.cli.host;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import me.tongfei.progressbar.ProgressBar;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import sigmaforge.codegen.GeneratedFilter;
import sigmaforge.codegen.offline.smoother.SmootherGenerator;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Recipe;
import sigmaforge.runtime.Protection;
import sigmaforge.targets.host.files.WholeFile;
import sigmaforge.tools.cli.options.LogOptions;
import sigmaforge.tools.cli.options.ModelCommand;
import sigmaforge.tools.cli.options.ModelOptions;
import sigmaforge.tools.cli.terminal.Terminal;
import sigmaforge.workbench.replay.Estimate;
import sigmaforge.workbench.replay.EstimateCsv;
import sigmaforge.workbench.replay.Replay;
import sigmaforge.workbench.replay.Summary;
import sigmaforge.workbench.report.ReplayReport;
import sigmaforge.workbench.rows.RowSource;
import sigmaforge.workbench.rows.StoredRows;
import sigmaforge.workbench.smooth.Smoothed;
import sigmaforge.workbench.smooth.Smoother;
import sigmaforge.workbench.smooth.gaussian.GaussianSmoother;
import sigmaforge.workbench.smooth.particle.ParticleSmoother;

/** {@code sigmaforge smooth}. */
@Command(
        name = "smooth",
        description = "As replay, but each row's estimate uses the whole log, and not only what came before it.",
        footer = "%nExample: sigmaforge smooth examples/robot.ssm circle.csv -o smoothed.csv --report circle.html")
public final class SmoothCommand extends ModelCommand implements Runnable {
    private static final int MAX_ITERATIONS = 10_000;
    private static final int DEFAULT_PATHS = 100;
    private static final int MAX_PATHS = 1_000_000;

    @Mixin
    LogOptions logs;

    @Mixin
    EstimateOptions results;

    @Option(
            names = "--iterations",
            paramLabel = "N",
            description = "Makes N passes, each with the model linearised about the last one's result.")
    int iterations;

    @Option(
            names = "--tolerance",
            paramLabel = "SD",
            description = "Ends the passes once one moves no state by more standard deviations than this.")
    double tolerance;

    @Option(names = "--parallel", description = "Smooths by a scan that is parallel in time, on all cores.")
    boolean parallel;

    @Option(names = "--threads", paramLabel = "N", description = "The same, on so many threads.")
    @Nullable
    Integer threads;

    @Option(
            names = "--method",
            paramLabel = "NAME",
            description = "For particle, enkf and hmm: backward, rejection, reweighting or viterbi.")
    ParticleSmoother.@Nullable Method method;

    @Option(names = "--paths", paramLabel = "N", description = "How many paths to draw from particles. By default 100.")
    @Nullable
    Integer paths;

    @Option(names = "--seed", paramLabel = "N", description = "The same seed gives the same paths. By default 1.")
    long seed = 1;

    @Override
    public void run() {
        GaussianSmoother.Options options = options();
        requireDistinct(model.file(), logs.inputs(), results.output, results.report.file);
        Model read = model.read();
        Recipe recipe = model.recipe(read);
        Smoother chosen = smoother(read, recipe, options);
        try (RowSource source = logs.open(read);
                WholeFile estimates = terminal().result(results.output);
                WholeFile page = terminal().resultIfNamed(results.report.file)) {
            StoredRows rows = chosen.read(source);
            Smoother smoother = keepingRank(chosen, read, recipe, options, rows);
            ReplayReport charts = new ReplayReport(rows.layout());
            Smoothed smoothed;
            Summary summary;
            try (ProgressBar bar = terminal().progress("smoothing", (smoother.passes() + 1L) * rows.size())) {
                smoothed = smoother.smooth(rows, bar::stepBy);
                Replay.Observer csv = new EstimateCsv(read, estimates, results.covariance);
                summary = smoother.replay(
                        rows, smoothed, page == null ? List.of(csv) : List.of(csv, charts), bar::stepBy);
                bar.stepTo(bar.getMax());
            }
            estimates.flush();
            Terminal.finish(
                    page,
                    () -> charts.report("smooth", smoother.recipe(), summary, smoothed::describe)
                            .html());
            estimates.commit();
            smoothed.lines().forEach(terminal().err()::println);
            terminal().summarise(summary);
            terminal().warn(smoothed.warnings());
        }
    }

    /** The chosen smoother, or its square-root form if its filter's covariance loses rank on these rows. */
    private Smoother keepingRank(
            Smoother chosen, Model read, Recipe recipe, GaussianSmoother.Options options, StoredRows rows) {
        Optional<Recipe> factored =
                SmootherGenerator.withFactors(read, recipe, terminal().preparation());
        if (factored.isEmpty()) {
            return chosen;
        }
        Estimate own = Estimate.of(chosen.filter());
        Replay.run(rows.source(), chosen.filter(), row -> own, List.of());
        if (chosen.filter().timesProtected(Protection.ZERO_PIVOT) == 0) {
            return chosen;
        }
        terminal().err().println("under " + chosen.recipe() + " the covariance lost its rank, so '+ sqrt' is added");
        return GaussianSmoother.of(read, factored.get(), options, terminal().preparation());
    }

    private Smoother smoother(Model read, Recipe recipe, GaussianSmoother.Options options) {
        if (!SmootherGenerator.suits(read, recipe, terminal().preparation())) {
            require(iterations == 0, "--iterations is for Gaussian filters");
            GeneratedFilter filter = model.generate(read, recipe, ModelOptions.DEFAULT_PACKAGE);
            int count = paths == null ? DEFAULT_PATHS : paths;
            require(count >= 1 && count <= MAX_PATHS, "--paths must be from 1 to " + MAX_PATHS);
            return new ParticleSmoother(
                    filter,
                    recipe,
                    new ParticleSmoother.Options(Optional.ofNullable(method), count, seed, options.threads()));
        }
        require(
                method == null && paths == null,
                "--method and --paths are for particle, ensemble and discrete filters");
        GaussianSmoother smoother =
                GaussianSmoother.of(read, recipe, options, terminal().preparation());
        model.print(smoother.warnings());
        return smoother;
    }

    private GaussianSmoother.Options options() {
        int cores = Objects.requireNonNullElse(
                threads, parallel ? Runtime.getRuntime().availableProcessors() : 1);
        require(iterations >= 0 && iterations <= MAX_ITERATIONS, "--iterations must be from 0 to " + MAX_ITERATIONS);
        require(tolerance >= 0 && Double.isFinite(tolerance), "--tolerance must be a number from 0 up");
        require(tolerance == 0 || iterations > 0, "--tolerance needs --iterations");
        requireThreads(cores);
        return new GaussianSmoother.Options(iterations, tolerance, cores);
    }
}
