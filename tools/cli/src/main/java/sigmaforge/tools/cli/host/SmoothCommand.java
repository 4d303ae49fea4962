package sigmaforge.tools.cli.host;

import java.util.List;
import java.util.Objects;
import me.tongfei.progressbar.ProgressBar;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import sigmaforge.codegen.offline.smoother.SmootherGenerator;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Recipe;
import sigmaforge.targets.host.files.WholeFile;
import sigmaforge.tools.cli.options.LogOptions;
import sigmaforge.tools.cli.options.ModelOptions;
import sigmaforge.tools.cli.terminal.Destinations;
import sigmaforge.tools.cli.terminal.Terminal;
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
public final class SmoothCommand implements Runnable {
    private static final int MAX_ITERATIONS = 10_000;

    @Spec
    CommandSpec command;

    @Mixin
    ModelOptions model;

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

    @Mixin
    ParticleOptions particles;

    @Override
    public void run() {
        Terminal terminal = Terminal.of(command);
        GaussianSmoother.Options options = options();
        Destinations.requireDistinct(model.file(), logs.inputs(), results.output, results.report.file);
        Model read = model.read();
        Smoother smoother = smoother(read, model.recipe(read), options);
        try (RowSource source = logs.open(read);
                WholeFile estimates = terminal.result(results.output);
                WholeFile page = terminal.resultIfNamed(results.report.file)) {
            StoredRows rows = smoother.read(source);
            ReplayReport charts = new ReplayReport(rows.layout());
            Smoothed smoothed;
            Summary summary;
            try (ProgressBar bar = terminal.progress("smoothing", (smoother.passes() + 1L) * rows.size())) {
                smoothed = smoother.smooth(rows, bar::stepBy);
                Replay.Observer csv = new EstimateCsv(read, estimates, results.covariance);
                summary = smoother.replay(
                        rows, smoothed, page == null ? List.of(csv) : List.of(csv, charts), bar::stepBy);
                bar.stepTo(bar.getMax());
            }
            estimates.flush();
            if (page != null) {
                page.write(charts.report("smooth", smoother.recipe(), summary, smoothed::describe)
                        .html());
                page.commit();
            }
            estimates.commit();
            smoothed.lines().forEach(terminal.err()::println);
            terminal.summarise(summary);
            terminal.warn(smoothed.warnings());
        }
    }

    private Smoother smoother(Model read, Recipe recipe, GaussianSmoother.Options options) {
        if (!SmootherGenerator.suits(read, recipe, Terminal.of(command).preparation())) {
            Usage.require(iterations == 0, "--iterations is for Gaussian filters");
            return new ParticleSmoother(
                    model.generate(read, recipe, ModelOptions.DEFAULT_PACKAGE),
                    recipe,
                    particles.of(options.threads()));
        }
        Usage.require(!particles.given(), "--method and --paths are for particle, ensemble and discrete filters");
        GaussianSmoother smoother =
                GaussianSmoother.of(read, recipe, options, Terminal.of(command).preparation());
        model.print(smoother.warnings());
        return smoother;
    }

    private GaussianSmoother.Options options() {
        int cores = Objects.requireNonNullElse(
                threads, parallel ? Runtime.getRuntime().availableProcessors() : 1);
        Usage.require(
                iterations >= 0 && iterations <= MAX_ITERATIONS, "--iterations must be from 0 to " + MAX_ITERATIONS);
        Usage.require(tolerance >= 0 && Double.isFinite(tolerance), "--tolerance must be a number from 0 up");
        Usage.require(tolerance == 0 || iterations > 0, "--tolerance needs --iterations");
        Usage.requireThreads(cores);
        return new GaussianSmoother.Options(iterations, tolerance, cores);
    }
}
