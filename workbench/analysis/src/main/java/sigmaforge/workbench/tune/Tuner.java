package sigmaforge.workbench.tune;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import java.util.function.DoubleConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.linear.MatrixUtils;
import org.jspecify.annotations.Nullable;
import sigmaforge.codegen.FilterGenerator;
import sigmaforge.codegen.algorithm.filter.Design;
import sigmaforge.codegen.algorithm.filter.GaussianDesign;
import sigmaforge.codegen.algorithm.form.Form;
import sigmaforge.codegen.recipe.Catalogue;
import sigmaforge.codegen.support.Progress;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.modeldsl.diagnostics.Diagnostic;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Recipe;
import sigmaforge.runtime.Estimator;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.workbench.replay.Replay;
import sigmaforge.workbench.replay.Summary;
import sigmaforge.workbench.rows.Row;
import sigmaforge.workbench.rows.RowSource;
import sigmaforge.workbench.rows.StoredRows;
import sigmaforge.workbench.tune.objective.FilterObjective;
import sigmaforge.workbench.tune.objective.Fit;
import sigmaforge.workbench.tune.objective.Objective;
import sigmaforge.workbench.tune.objective.ParameterPrior;
import sigmaforge.workbench.tune.objective.Recording;
import sigmaforge.workbench.tune.objective.TunedParam;
import sigmaforge.workbench.tune.search.Descent;
import sigmaforge.workbench.tune.search.FittedValues;
import sigmaforge.workbench.tune.search.Metropolis;
import sigmaforge.workbench.tune.search.StandardErrors;
import sigmaforge.workbench.tune.smoothed.Em;
import sigmaforge.workbench.tune.smoothed.FixedPointLikelihood;

/** Tunes a model's params on recordings. */
public final class Tuner {
    /** The readings are gated again after each search, until the same ones are rejected. */
    private static final int MAX_ROUNDS = 10;

    private final Model model;
    private final Recipe written;
    private final Catalogue.Choice recipe;
    private final TuningSettings settings;
    private final List<TunedParam> unknowns;
    private final List<ParameterPrior> priors = new ArrayList<>();
    private final List<Double> history = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();
    private @Nullable Estimator deployed;

    /** Checks all that can be checked before a log is read. */
    public Tuner(Model model, Recipe recipe, TuningSettings settings, Progress preparation) {
        this.model = model;
        this.settings = settings;
        written = recipe;
        unknowns = TunedParam.select(model, settings.params());
        settings.priors().forEach(text -> priors.addAll(ParameterPrior.parse(text, unknowns)));
        if (priors.stream().map(ParameterPrior::unknown).distinct().count() < priors.size()) {
            throw new BadInputException("a param has more than one --prior");
        }
        this.recipe = Catalogue.resolve(model, recipe, preparation);
        if (this.recipe.design().likelihood() == Design.Likelihood.NONE) {
            throw refusal(
                    "'" + this.recipe.text() + "' gives no likelihood to tune by",
                    "tune with a Gaussian filter, as with --filter ckf");
        }
        if (isRandom() && settings.method() != TuningSettings.Method.METROPOLIS) {
            throw refusal(
                    "a particle filter's likelihood is random, and has no gradient",
                    "add --method metropolis, or tune with a Gaussian filter, as with --filter ckf");
        }
        if (settings.fit() == Fit.TRUTH && this.recipe.design().form() == Form.NO_PRIOR) {
            throw refusal(
                    "with no prior, the first estimates give the truth no likelihood",
                    "use --fit readings or --fit error, or keep the prior and make it wide");
        }
        if (settings.method() == TuningSettings.Method.EM || settings.method() == TuningSettings.Method.ITERATED) {
            requireSmoother();
        }
    }

    private void requireSmoother() {
        if (!(recipe.design() instanceof GaussianDesign)) {
            throw refusal(
                    "this --method needs a Gaussian smoother, and '" + recipe.text() + "' has none", "use --method ml");
        }
        if (settings.method() == TuningSettings.Method.ITERATED
                && recipe.design().form() == Form.NO_PRIOR) {
            throw refusal("with no prior, the iterated smoother has no likelihood", "keep the prior, and make it wide");
        }
    }

    private BadInputException refusal(String cause, String help) {
        return new BadInputException(Diagnostic.error(recipe.design().at(), cause, help));
    }

    private boolean isRandom() {
        return recipe.design().likelihood() == Design.Likelihood.SAMPLED;
    }

    /** The filter as it flies, with the history that the scored one lacks. Only a log with late rows needs it compiled. */
    private Estimator deployed() {
        if (deployed == null) {
            deployed = CompiledFilter.of(FilterGenerator.generate(model, written, "deployed"))
                    .newInstance();
        }
        return deployed;
    }

    /** Each log starts from the prior, and their likelihoods multiply. */
    public Tuning tune(List<StoredRows> logs, TuningProgress progress) {
        List<Recording> recordings =
                logs.stream().map(log -> new Recording(log, this::deployed)).toList();
        requireData(recordings);
        FilterObjective filter =
                new FilterObjective(recipe.design(), unknowns, recordings, settings.fit(), !isRandom());
        Objective objective = filter.given(priors);
        double[] start = unknowns.stream().mapToDouble(TunedParam::searchStart).toArray();
        List<Summary> before = replays(
                recordings,
                filter,
                unknowns.stream().mapToDouble(TunedParam::start).toArray());
        if (filter.survey().counted().stream().allMatch(count -> count == 0) && settings.fit() == Fit.READINGS) {
            throw cannotStart("accepts no reading", before);
        }
        FittedValues estimate = withoutStandardErrors(start);
        if (!isRandom()) {
            // The gates find their outliers by the filter's likelihood, and the smoother is safest from its peak.
            boolean direct = settings.method() == TuningSettings.Method.EM
                    && model.sensors().stream().allMatch(sensor -> sensor.gate().isEmpty());
            Descent.Minimum minimum =
                    direct ? em(recordings, filter, start, progress) : peak(filter, objective, start, progress, before);
            if (settings.method() == TuningSettings.Method.ITERATED) {
                objective = new FixedPointLikelihood(written, unknowns, recordings, filter::params, minimum.values())
                        .given(priors);
                minimum = fixedPoint(objective, minimum.values(), progress);
            } else if (settings.method() == TuningSettings.Method.EM && !direct) {
                minimum = em(recordings, filter, minimum.values(), progress);
            }
            estimate = withStandardErrors(objective, minimum);
        }
        Optional<Metropolis.Chain> chain = Optional.empty();
        if (settings.method() == TuningSettings.Method.METROPOLIS) {
            chain = Optional.of(sampled(filter, objective, estimate, progress));
            warnings.addAll(estimate.unidentified());
            estimate = chain.get().estimate();
        }
        recordings.forEach(recording -> warnings.addAll(recording.warnings()));
        warnIfHistoryDiffers(recordings, filter.params(estimate.values()));
        warnings.addAll(estimate.warnings());
        warnings.addAll(TuningWarnings.ofReadings(model, filter.survey()));
        List<Summary> after = replays(recordings, filter, estimate.values());
        for (int i = 0; i < after.size(); i++) {
            TuningWarnings.ofHarm(
                            settings.fit(),
                            before.get(i).accuracy().nees(),
                            after.get(i).accuracy().nees())
                    .ifPresent(warnings::add);
        }
        after.forEach(summary -> warnings.addAll(summary.warnings()));
        return new Tuning(
                new Tuning.Problem(model, recipe.text(), settings, unknowns, recordings),
                filter,
                objective,
                estimate,
                chain,
                history,
                before,
                after,
                warnings.stream().distinct().toList());
    }

    private void warnIfHistoryDiffers(List<Recording> recordings, double[] tuned) {
        long differences = recordings.stream()
                .mapToLong(recording -> recording.differencesUnder(() -> {
                    TunedParam.setAll(deployed(), tuned);
                    return deployed();
                }))
                .sum();
        if (differences > 0) {
            warnings.add("the tuned params change whether the filter's history reaches "
                    + Numbers.count(differences, "late reading")
                    + "; give it a longer history, or tune again from these values");
        }
    }

    private static boolean anyRow(Recording recording, Predicate<Row> test) {
        RowSource rows = recording.rows().source();
        while (rows.next()) {
            if (test.test(rows.row())) {
                return true;
            }
        }
        return false;
    }

    private void requireData(List<Recording> recordings) {
        for (Recording recording : recordings) {
            if (!anyRow(
                    recording, row -> IntStream.range(0, model.sensors().size()).anyMatch(row::hasReading))) {
                throw new BadInputException(Stream.of(
                                List.of("there is no reading to tune on"),
                                recording.description(),
                                recording.warnings())
                        .flatMap(List::stream)
                        .collect(Collectors.joining("\n  ")));
            }
        }
        if (settings.fit() != Fit.READINGS
                && recordings.stream().noneMatch(recording -> anyRow(recording, Row::hasTruth))) {
            throw new BadInputException("--fit " + settings.fit().name().toLowerCase(Locale.ROOT)
                    + " needs the truth, in columns such as true."
                    + model.stateVariables().get(0).componentName(0));
        }
    }

    private static BadInputException cannotStart(String cause, List<Summary> replays) {
        return new BadInputException("with the params as they are, the filter " + cause
                + "; give them other values with --set"
                + replays.stream()
                        .flatMap(summary -> Stream.concat(summary.lines().stream(), summary.warnings().stream()))
                        .map(line -> "\n  " + line)
                        .collect(Collectors.joining()));
    }

    private static FittedValues withoutStandardErrors(double[] values) {
        double[] sds = new double[values.length];
        Arrays.fill(sds, Double.POSITIVE_INFINITY);
        return new FittedValues(values, sds, MatrixUtils.createRealIdentityMatrix(values.length), List.of());
    }

    private Descent.Minimum peak(
            FilterObjective filter,
            Objective objective,
            double[] start,
            TuningProgress progress,
            List<Summary> before) {
        try (TuningProgress.Task task = progress.start("searching", TuningProgress.UNKNOWN)) {
            DoubleConsumer trace = task.andThen(history::add);
            Descent.Minimum minimum = Descent.from(start, objective, unknowns, trace);
            if (!minimum.cost().isFinite()) {
                throw cannotStart("has no finite likelihood or gradient", before);
            }
            for (int round = 1; round < MAX_ROUNDS && filter.regate(minimum.values()); round++) {
                minimum = Descent.from(minimum.values(), objective, unknowns, trace);
            }
            return minimum;
        }
    }

    private Descent.Minimum fixedPoint(Objective objective, double[] start, TuningProgress progress) {
        history.clear();
        try (TuningProgress.Task task = progress.start("iterating", TuningProgress.UNKNOWN)) {
            Descent.Minimum minimum = Descent.from(start, objective, unknowns, task.andThen(history::add));
            if (!minimum.cost().isFinite()) {
                throw new BadInputException(
                        "the iterated smoother does not settle on these logs, so its likelihood has no gradient;"
                                + " smooth --iterations shows its passes, and --method ml needs none");
            }
            return minimum;
        }
    }

    /** EM cannot move a param of an equation that has no noise, and the filter's own likelihood shows that. */
    private Descent.Minimum em(
            List<Recording> recordings, FilterObjective filter, double[] start, TuningProgress progress) {
        try (TuningProgress.Task task = progress.start("iterating", TuningProgress.UNKNOWN)) {
            Descent.Minimum minimum =
                    new Em(written, unknowns, priors, recordings, filter, start).run(task.andThen(history::add));
            if (!minimum.cost().isFinite()) {
                throw new BadInputException("EM has come to params under which the filter cannot run; use --method ml");
            }
            double gain = minimum.cost().value()
                    - Descent.step(minimum.values(), filter.given(priors), unknowns)
                            .cost()
                            .value();
            if (gain > 0.5) {
                warnings.add(
                        "EM stopped where the filter's log-likelihood can still rise by " + Numbers.rounded(gain)
                                + " or more: the model is far from linear, or a param stands in an equation without noise, where EM cannot move it; --method ml can");
            }
            return minimum;
        }
    }

    private FittedValues withStandardErrors(Objective objective, Descent.Minimum minimum) {
        if (!minimum.converged()) {
            warnings.add(
                    "the search did not converge, so these are only the best values that it met; try other starting values, with --set");
        }
        return StandardErrors.of(objective, unknowns, minimum, settings.fit() == Fit.READINGS);
    }

    private Metropolis.Chain sampled(
            FilterObjective filter, Objective objective, FittedValues start, TuningProgress progress) {
        Random random = new Random(settings.seed());
        if (isRandom()) {
            filter.drawFrom(random);
        }
        try (TuningProgress.Task task =
                progress.start("sampling", settings.samples() + Metropolis.burnIn(settings.samples()))) {
            return new Metropolis(objective, unknowns, random).run(start, settings.samples(), task);
        }
    }

    private static List<Summary> replays(List<Recording> recordings, FilterObjective filter, double[] values) {
        return recordings.stream()
                .map(recording -> Replay.run(recording.rows().source(), filter.filter(values), List.of()))
                .toList();
    }
}
