package sigmaforge.modeldsl.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import sigmaforge.modeldsl.check.Symbols.Role;
import sigmaforge.modeldsl.diagnostics.Findings;
import sigmaforge.modeldsl.diagnostics.Location;
import sigmaforge.modeldsl.glossary.Notes;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.TooLargeException;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Recipe;
import sigmaforge.modeldsl.model.Scenario;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.modeldsl.model.Spread;
import sigmaforge.modeldsl.model.Step;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.modeldsl.syntax.Expression.Name;
import sigmaforge.modeldsl.syntax.ModelStatement;
import sigmaforge.modeldsl.syntax.ModelStatement.Kind;
import sigmaforge.modeldsl.syntax.ModelText;
import sigmaforge.modeldsl.syntax.Setting;
import sigmaforge.modeldsl.syntax.Syntax;
import sigmaforge.modeldsl.values.Measure;
import sigmaforge.modeldsl.values.Value;

/** Checks a whole model, part by part, going on after an error wherever the rest still makes sense. */
public final class ModelChecker {
    private static final String DEFAULT_RECIPE = "cqkf(order=2) + sqrt";
    private static final Set<Kind> GLOBAL = Set.of(Kind.CONST, Kind.PARAM, Kind.INPUT, Kind.STATE, Kind.LET);

    private final ModelText text;
    private final List<ModelStatement> statements;
    private final Findings findings;
    private final Context context;
    private final Declarations declarations;
    private final Spreads spreads;
    private final Optional<ModelStatement.StepBlock> stepBlock;
    private final Scope builtIn = new Scope(null);
    private final Scope file;

    private ModelChecker(ModelText text, Findings findings, Notes notes) {
        this.text = text;
        this.statements = text.statements();
        this.findings = findings;
        this.context = Context.create(findings, notes, text.start(), hasUnits(statements));
        Expressions expressions = new Expressions(context);
        this.declarations = new Declarations(context, new Targets(context, expressions));
        this.spreads = new Spreads(context, expressions);
        this.stepBlock = context.single(statements, ModelStatement.StepBlock.class, "a step or a flow");
        this.file = declarations.open(builtIn, statements, GLOBAL);
    }

    /** The model, with its warnings left in the findings. Errors end in one report of them all. */
    public static Model check(
            ModelText text, Map<String, Setting> settings, long fingerprint, Findings findings, Notes notes) {
        ModelChecker checker = new ModelChecker(text, findings, notes);
        try {
            return checker.model(settings, fingerprint);
        } catch (TooLargeException e) {
            throw checker.context.arithmetic().budget().graphTooLarge();
        }
    }

    private Model model(Map<String, Setting> settings, long fingerprint) {
        Optional<ModelStatement.Title> title = title();
        Expr time = context.symbols().symbol("t", Role.TIME);
        builtIn.provide("t", text.start(), () -> Value.of(time, Measure.TIME));
        builtIn.provide("pi", text.start(), () -> Value.of(context.graph().constant(Math.PI), Measure.BARE));
        builtIn.provide("dt", text.start(), () -> Value.of(stepLength(), Measure.TIME));
        Optional<Expr> length =
                findings.attempt(() -> declarations.targets().expressions().dt(text.start(), file));
        Expr dt = length.orElseGet(() -> context.symbols().symbol("dt", Role.TIME));
        OptionalDouble period = dt.isConstant() ? OptionalDouble.of(dt.value()) : OptionalDouble.empty();
        declarations.resolve(file);

        InitialValues starts =
                new InitialValues(context, declarations, declarations.targets(), spreads, file, settings);
        starts.checkSettingNames();
        List<Variable> variables = starts.stateVariables(ModelStatement.select(statements, Kind.STATE));
        List<Model.Param> params = findings.each(ModelStatement.select(statements, Kind.PARAM), starts::param);
        List<Model.Input> inputs = findings.each(ModelStatement.select(statements, Kind.INPUT), starts::input);
        List<Model.State> states = findings.each(ModelStatement.select(statements, Kind.STATE), starts::state);
        Optional<Spread> prior = findings.attempt(() -> starts.prior(statements));

        Blocks blocks = new Blocks(context, declarations, declarations.targets(), spreads, file);
        Step step = stepBlock
                .map(block -> blocks.step(block, period, variables, time, dt))
                .orElseGet(() -> Blocks.still(title.map(ModelStatement::at).orElse(text.start()), variables));
        Categories.checkStep(states, step, findings);
        List<ModelStatement.SensorBlock> sensorBlocks =
                distinct(ModelStatement.SensorBlock.class, ModelStatement.SensorBlock::name, "sensor");
        List<Sensor> sensors = findings.each(sensorBlocks, blocks::sensor);
        List<Scope> defining = List.copyOf(context.scopes());

        boolean complete =
                sensors.size() == sensorBlocks.size() && !ModelStatement.anyBroken(statements) && length.isPresent();
        ScenarioChecker.Subject subject =
                new ScenarioChecker.Subject(file, inputs, variables, sensors, complete, period, dt);
        List<Scenario> scenarios = findings.each(
                distinct(ModelStatement.ScenarioBlock.class, ModelStatement.ScenarioBlock::name, "scenario"),
                block -> new ScenarioChecker(declarations, subject, block).check());
        Recipe recipe = context.single(statements, ModelStatement.Filter.class, "a filter line")
                .map(ModelStatement.Filter::recipe)
                .orElseGet(() -> Syntax.recipe("the default recipe", DEFAULT_RECIPE, findings));
        findings.throwIfErrors();

        Model model = new Model(
                title.orElseThrow().name().text(),
                title.orElseThrow().comment(),
                title.orElseThrow().name().at(),
                fingerprint,
                params,
                inputs,
                states,
                prior.orElseThrow(),
                step,
                sensors,
                recipe,
                scenarios,
                time,
                dt,
                lets(defining),
                Optional.empty());
        Warnings.unused(context.scopes(), findings);
        Warnings.unobservable(model, findings);
        Warnings.neverFused(model, findings);
        Amounts.warn(model, findings);
        ShortHistory.warn(model, findings);
        Optional<Model> shared = findings.attempt(() -> SharedStep.of(model));
        findings.throwIfErrors();
        return shared.orElseThrow();
    }

    private Optional<ModelStatement.Title> title() {
        Optional<ModelStatement.Title> title = context.single(statements, ModelStatement.Title.class, "a model line");
        if (!ModelStatement.anyBroken(statements)) {
            if (title.isEmpty()) {
                Location first =
                        statements.isEmpty() ? text.start() : statements.get(0).at();
                findings.error(first, "the file has no model line", "start it with the model's name: model Robot");
            } else if (ModelStatement.select(statements, Kind.STATE).isEmpty()) {
                findings.error(title.get().name().at(), "the model has no state", "declare one: state x = 0 sd 1");
            }
        }
        return title;
    }

    private Expr stepLength() {
        return stepBlock
                .flatMap(ModelStatement.StepBlock::period)
                .map(period -> context.graph().constant(declarations.targets().seconds(period, file, "the period")))
                .orElseGet(() -> context.symbols().symbol("dt", Role.TIME));
    }

    private <T extends ModelStatement> List<T> distinct(Class<T> kind, Function<T, Name> naming, String what) {
        Map<String, Location> seen = new HashMap<>();
        List<T> blocks = ModelStatement.select(statements, kind);
        for (T block : blocks) {
            Name name = naming.apply(block);
            Location earlier = seen.putIfAbsent(name.text(), name.at());
            if (earlier != null) {
                context.repeated(name.at(), "a " + what + " '" + name.text() + "'", earlier);
            }
        }
        return blocks;
    }

    private List<Model.Let> lets(List<Scope> scopes) {
        List<Model.Let> lets = new ArrayList<>();
        for (Scope scope : scopes) {
            scope.bindings.values().stream()
                    .filter(binding -> binding.kind.equals("let"))
                    .forEach(let -> lets.add(new Model.Let(
                            let.name.text(),
                            let.name.at(),
                            let.meaning(let.name, findings).value().exprs())));
        }
        return List.copyOf(lets);
    }

    private static boolean hasUnits(List<ModelStatement> statements) {
        return statements.stream()
                .anyMatch(statement -> (statement instanceof ModelStatement.Declaration line
                                && line.unit().isPresent())
                        || (statement instanceof ModelStatement.StepBlock step && hasUnits(step.body()))
                        || (statement instanceof ModelStatement.SensorBlock sensor && hasUnits(sensor.body())));
    }
}
