package sigmaforge.tools.cli.host;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Stack;
import me.tongfei.progressbar.ProgressBar;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.IParameterConsumer;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.targets.host.files.WholeFile;
import sigmaforge.tools.cli.options.LogOptions;
import sigmaforge.tools.cli.options.ModelCommand;
import sigmaforge.tools.cli.terminal.Terminal;
import sigmaforge.workbench.rows.StoredRows;
import sigmaforge.workbench.tune.ModelFile;
import sigmaforge.workbench.tune.Tuner;
import sigmaforge.workbench.tune.Tuning;
import sigmaforge.workbench.tune.TuningProgress;
import sigmaforge.workbench.tune.TuningReport;
import sigmaforge.workbench.tune.TuningSettings;
import sigmaforge.workbench.tune.objective.Fit;

/** {@code sigmaforge tune}. */
@Command(
        name = "tune",
        description = "Fits params to logs, and prints each with its standard error and as a line of the model.",
        footer = "%nExample: sigmaforge tune examples/robot.ssm circle.csv --write")
public final class TuneCommand extends ModelCommand implements Runnable {
    @Mixin
    LogOptions logs;

    @Option(names = "--separate", description = "Each LOG is a recording of its own, which starts from the prior.")
    boolean separate;

    @Option(
            names = "--param",
            paramLabel = "NAME",
            arity = "1..*",
            parameterConsumer = Names.class,
            description =
                    "The params to tune, or components such as bias[2]. By default those with bounds, unless known.")
    List<String> params = new ArrayList<>();

    @Option(
            names = "--prior",
            paramLabel = "NAME=LAW",
            description = "normal(MEAN,SD) or lognormal(MEDIAN,FACTOR), in the param's unit.")
    List<String> priors = new ArrayList<>();

    @Option(
            names = "--fit",
            paramLabel = "readings|error|truth",
            description =
                    "The likelihood of the readings, by default. With truth columns, the least RMSE, or the likelihood of the truth.")
    Fit fit = Fit.READINGS;

    @Option(
            names = "--method",
            paramLabel = "ml|em|iterated|metropolis",
            description =
                    "The peak of the filter's likelihood, by default; EM; the peak of the iterated smoother's; or the posterior's mean.")
    TuningSettings.Method method = TuningSettings.Method.ML;

    @Option(names = "--samples", paramLabel = "N", description = "The draws that metropolis keeps. By default 4000.")
    int samples = 4000;

    @Option(names = "--seed", paramLabel = "N", description = "Decides those draws. By default 1.")
    long seed = 1;

    @Option(names = "--write", description = "Puts the values into the model file, and changes nothing else in it.")
    boolean write;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "OUT.txt",
            description = "By default standard output.")
    @Nullable
    Path output;

    @Mixin
    ReportOption report;

    @Override
    public void run() {
        requireDistinct(model.file(), logs.inputs(), output, report.file);
        TuningSettings settings = new TuningSettings(params, priors, fit, method, samples, seed);
        Model read = model.read();
        if (write) {
            ModelFile.requireWritable(model.file());
        }
        Optional<ModelFile> file = ModelFile.of(model.file());
        Tuner tuner = new Tuner(read, model.recipe(read), settings, terminal().preparation());
        try (WholeFile values = terminal().result(output);
                WholeFile page = terminal().resultIfNamed(report.file)) {
            Tuning tuning = tuner.tune(logs.each(read, separate, StoredRows::read), progress());
            List<String> lines = file.map(text -> text.lines(tuning)).orElse(List.of());
            tuning.summary().forEach(terminal().err()::println);
            terminal().warn(tuning.warnings());
            values.write(String.join("\n", tuning.lines()) + "\n\n" + String.join("\n", lines) + "\n");
            values.commit();
            Terminal.finish(page, () -> TuningReport.of(tuning, lines).html());
            if (write) {
                file.orElseThrow().write(tuning);
                terminal().err().println("wrote " + model.file());
            }
        }
    }

    /** Takes the words after {@code --param} up to an option or a file's name, and splits them at commas. */
    static final class Names implements IParameterConsumer {
        @Override
        public void consumeParameters(Stack<String> words, ArgSpec option, CommandSpec command) {
            List<String> names = option.getValue();
            int before = names.size();
            while (!words.isEmpty() && words.peek().matches("[^-./\\\\]+")) {
                names.addAll(List.of(words.pop().split(",(?![^\\[]*])")));
            }
            if (names.size() == before) {
                throw new ParameterException(command.commandLine(), "--param needs the name of a param");
            }
        }
    }

    private TuningProgress progress() {
        return (title, steps) -> new TuningProgress.Task() {
            private final ProgressBar bar = terminal().progress(title, steps);

            @Override
            public void accept(double objective) {
                bar.step().setExtraMessage(Numbers.rounded(objective, 9));
            }

            @Override
            public void close() {
                bar.close();
            }
        };
    }
}
