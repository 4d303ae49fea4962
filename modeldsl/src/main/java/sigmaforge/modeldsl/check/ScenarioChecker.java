package sigmaforge.modeldsl.check;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import sigmaforge.modeldsl.check.Symbols.Role;
import sigmaforge.modeldsl.check.Targets.Use;
import sigmaforge.modeldsl.diagnostics.Findings;
import sigmaforge.modeldsl.diagnostics.Location;
import sigmaforge.modeldsl.diagnostics.Rejection;
import sigmaforge.modeldsl.diagnostics.Spelling;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Nodes;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Scenario;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.modeldsl.model.Type;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.modeldsl.syntax.Expression;
import sigmaforge.modeldsl.syntax.Expression.Name;
import sigmaforge.modeldsl.syntax.ModelStatement;
import sigmaforge.modeldsl.syntax.ModelStatement.Declaration;
import sigmaforge.modeldsl.syntax.ModelStatement.Kind;
import sigmaforge.modeldsl.values.Value;

/** Checks one scenario. */
final class ScenarioChecker {
    /**
     * The model that scenarios are about, as far as it has passed its checks.
     *
     * @param complete false if a sensor may be missing because of an error
     */
    record Subject(
            Scope file,
            List<Model.Input> inputs,
            List<Variable> states,
            List<Sensor> sensors,
            boolean complete,
            OptionalDouble period,
            Expr dt) {}

    private final Context context;
    private final Findings findings;
    private final Declarations declarations;
    private final Targets targets;
    private final Subject subject;
    private final ModelStatement.ScenarioBlock block;
    private final Scope scope;
    private final List<Expr> errors = new ArrayList<>();
    private final Map<Variable, Location> given = new HashMap<>();
    private final Map<Expr, Expr> inputs = new LinkedHashMap<>();

    /** What dt and the inputs stand for, as far as the lines so far say. */
    private final Map<Expr, Expr> known = new HashMap<>();

    ScenarioChecker(Declarations declarations, Subject subject, ModelStatement.ScenarioBlock block) {
        this.context = declarations.context();
        this.findings = context.findings();
        this.declarations = declarations;
        this.targets = declarations.targets();
        this.subject = subject;
        this.block = block;
        this.scope = declarations.open(withErrors(), block.body(), Set.of(Kind.CONST, Kind.LET));
    }

    private Scope withErrors() {
        Scope outer = new Scope(subject.file());
        for (Variable state : subject.states()) {
            int size = state.type().errorSize();
            Type type = state.type().equals(Type.QUATERNION) ? Type.vector(size) : state.type();
            Name name = new Name(block.at(), "error(" + state.name() + ")");
            List<Expr> symbols = context.symbols()
                    .variable(name, type, state.unit(), "", Role.ERROR)
                    .symbols();
            errors.addAll(symbols);
            outer.provide(
                    Expressions.ERROR_OF + state.name(),
                    block.at(),
                    () -> Value.of(type, symbols, Expected.of(state).measure()));
        }
        return outer;
    }

    Scenario check() {
        List<ModelStatement> body = block.body();
        declarations.resolve(scope);
        context.spend(10.0 * (subject.sensors().size() + Variable.size(inputVariables())), block.at());
        Optional<Double> duration = findings.attempt(this::duration);
        Optional<Double> tick = findings.attempt(this::tick);
        if (!subject.dt().isConstant()) {
            known.put(subject.dt(), context.graph().constant(tick.orElse(1.0)));
        }

        inputs(ModelStatement.select(body, Kind.INPUT));
        Map<Expr, Expr> truth = new LinkedHashMap<>();
        Map<Expr, Double> params = new LinkedHashMap<>();
        findings.each(ModelStatement.select(body, Kind.TRUTH), line -> {
            Variable state = UnknownNames.variable(line.name(), Kind.STATE, subject.file(), context);
            return put(truth, state, value(line, state, Use.START));
        });
        findings.each(ModelStatement.select(body, Kind.SET), line -> {
            Variable param = UnknownNames.variable(line.name(), Kind.PARAM, subject.file(), context);
            return put(params, param, InitialValues.numbers(value(line, param, Use.CONSTANT)));
        });
        Samplings samplings = new Samplings(targets, scope, subject, this::resolved);
        List<Scenario.Sampling> sampled = samplings.of(body, tick.orElse(Double.MIN_VALUE));
        Optional<Scenario.Loss> loss =
                findings.each(ModelStatement.select(body, ModelStatement.Lost.class), this::lost).stream()
                        .reduce(Expr::or)
                        .map(condition -> new Scenario.Loss(condition, List.copyOf(errors)));
        sampled.forEach(sampling -> warnOfUnsetInputs(subject.sensors().get(sampling.sensor())));
        return new Scenario(
                block.name().text(),
                block.name().at(),
                duration.orElseThrow(Rejection::alreadyReported),
                tick.orElseThrow(Rejection::alreadyReported),
                Collections.unmodifiableMap(inputs),
                Collections.unmodifiableMap(truth),
                Collections.unmodifiableMap(params),
                sampled,
                loss);
    }

    private double duration() {
        return context.single(block.body(), ModelStatement.Duration.class, "a duration")
                .map(line -> targets.seconds(line.seconds(), scope, "the duration"))
                .orElseThrow(() -> missing(block.name().at(), "a duration", "duration 60 [s]"));
    }

    private double tick() {
        Optional<ModelStatement.Tick> line = context.single(block.body(), ModelStatement.Tick.class, "a tick");
        if (line.isPresent()) {
            return targets.seconds(line.get().seconds(), scope, "the tick");
        }
        return subject.period()
                .orElseThrow(() -> subject.complete()
                        ? missing(block.at(), "a tick, since the step has no period", "every 0.1 [s]")
                        : Rejection.alreadyReported());
    }

    private Rejection missing(Location at, String what, String example) {
        return ModelStatement.anyBroken(block.body())
                ? Rejection.alreadyReported()
                : new Rejection(at, "the scenario needs " + what, "add a line such as: " + example);
    }

    private List<Variable> inputVariables() {
        List<Variable> all = new ArrayList<>();
        subject.inputs().forEach(input -> all.add(input.variable()));
        subject.sensors().forEach(sensor -> all.addAll(sensor.inputs()));
        return all;
    }

    /** A line may use the inputs of the lines before it, and those that keep their initial values. */
    private void inputs(List<Declaration> lines) {
        Set<String> driven = lines.stream()
                .filter(line -> line.reference().sensor().isEmpty())
                .map(line -> line.name().text())
                .collect(Collectors.toSet());
        for (Model.Input input : subject.inputs()) {
            if (!driven.contains(input.variable().name())) {
                put(
                        known,
                        input.variable(),
                        input.initial().stream().map(context.graph()::constant).toList());
            }
        }
        lines.forEach(line -> findings.check(() -> input(line)));
    }

    /** A name without its sensor sets every input that has it. */
    private void input(Declaration line) {
        Name name = line.name();
        List<Variable> candidates = line.reference()
                .sensor()
                .map(sensor -> subject.sensors()
                        .get(Samplings.sensorIndex(sensor, subject))
                        .inputs())
                .orElseGet(this::inputVariables);
        context.spend(candidates.size() + subject.sensors().size(), name.at());
        List<Variable> matches =
                candidates.stream().filter(v -> v.name().equals(name.text())).toList();
        if (matches.isEmpty()) {
            boolean broken = subject.file().namesOf("input").contains(name.text())
                    && line.reference().sensor().isEmpty();
            if (!subject.complete() || broken || scope.isDoubtful(name.text())) {
                throw Rejection.alreadyReported();
            }
            List<String> names = candidates.stream().map(Variable::name).toList();
            throw new Rejection(
                    name.at(),
                    "there is no input '" + name.text() + "'",
                    Spelling.suggest(name.text(), names, "give a state with 'truth', and a param with 'set'"));
        }
        for (Variable input : matches) {
            // Should this line fail, a stand-in spares the lines that use its input an error of their own.
            List<Expr> value = findings.attempt(() -> resolved(value(line, input, Use.SIGNAL), name.at()))
                    .orElse(Collections.nCopies(
                            input.type().size(), context.graph().one()));
            put(inputs, input, value);
            put(known, input, value);
        }
    }

    private List<Expr> value(Declaration line, Variable target, Use use) {
        Location earlier = given.putIfAbsent(target, line.at());
        if (earlier != null) {
            context.repeated(line.name().at(), "a value for '" + target.name() + "'", earlier);
        }
        declarations.requireSameHead(line, scope, target);
        return targets.fit(Declarations.requireValue(line), scope, target, "the value of '" + target.name() + "'", use);
    }

    private Expr lost(ModelStatement.Lost line) {
        Expression condition = line.condition();
        Expr holds = targets.expressions().value(condition, scope).requireCondition(condition.at());
        return resolved(List.of(holds), condition.at()).get(0);
    }

    /** The values with dt and the inputs replaced by what they are in this scenario. */
    private List<Expr> resolved(List<Expr> values, Location at) {
        context.spend(3.0 * Nodes.under(values).size(), at);
        List<Expr> resolved = context.graph().substitute(values, known);
        Set<Role> allowed = Set.of(Role.PARAM, Role.STATE, Role.TIME, Role.ERROR);
        context.symbols().require(resolved, allowed, at, "this line", "give that input on an earlier line");
        return resolved;
    }

    private void warnOfUnsetInputs(Sensor sensor) {
        sensor.inputs().stream()
                .filter(input -> !given.containsKey(input))
                .findFirst()
                .ifPresent(input -> findings.warn(
                        block.name().at(),
                        "the scenario leaves '" + input.name() + "', an input of '" + sensor.name() + "', at 0",
                        "add a line: input " + input.name() + " = ..."));
    }

    private static <T> Variable put(Map<Expr, T> map, Variable variable, List<T> values) {
        for (int i = 0; i < values.size(); i++) {
            map.put(variable.symbols().get(i), values.get(i));
        }
        return variable;
    }
}
