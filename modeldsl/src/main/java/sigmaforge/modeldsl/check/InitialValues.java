package sigmaforge.modeldsl.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import sigmaforge.modeldsl.check.Spreads.Site;
import sigmaforge.modeldsl.check.Targets.Use;
import sigmaforge.modeldsl.diagnostics.Findings;
import sigmaforge.modeldsl.diagnostics.Limit;
import sigmaforge.modeldsl.diagnostics.Location;
import sigmaforge.modeldsl.diagnostics.Rejection;
import sigmaforge.modeldsl.diagnostics.Spelling;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.model.Distribution;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Spread;
import sigmaforge.modeldsl.model.Type;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.modeldsl.syntax.Expression;
import sigmaforge.modeldsl.syntax.ModelStatement;
import sigmaforge.modeldsl.syntax.ModelStatement.Declaration;
import sigmaforge.modeldsl.syntax.ModelStatement.Kind;
import sigmaforge.modeldsl.syntax.Setting;

/** What a filter starts from: the values of params and inputs, and the prior, as the settings leave them. */
record InitialValues(
        Context context,
        Declarations declarations,
        Targets targets,
        Spreads spreads,
        Scope file,
        Map<String, Setting> settings) {

    void checkSettingNames() {
        List<String> settable = new ArrayList<>(file.namesOf("param"));
        settable.addAll(file.namesOf("state"));
        settings.forEach((name, setting) -> {
            if (!settable.contains(name) && !file.isDoubtful(name)) {
                String some = "it has " + String.join(", ", settable.subList(0, Math.min(20, settable.size())));
                context.error(
                        setting.name().at(),
                        "the model has no param or state '" + name + "'",
                        file.binding(name)
                                .map(other -> "'" + name + "' is declared with '" + other.kind + "'; make it a param")
                                .orElseGet(() -> Spelling.suggest(name, settable, some)));
            }
        });
    }

    Model.Param param(Declaration line) {
        Variable param = declarations.variableOf(line, file);
        Expression written = Declarations.requireValue(line);
        List<Double> initial = numbers(start(line, param, Use.CONSTANT));
        Interval range =
                range(line, param, initial, setting(param).orElse(written).at());
        for (int i = 0; i < initial.size(); i++) {
            context.symbols().setInitial(param.symbols().get(i), initial.get(i));
        }
        return new Model.Param(
                param,
                initial,
                range.min(),
                range.max(),
                line.qualifier("known").isPresent());
    }

    private record Interval(double min, double max) {}

    /** The line's bounds, within which the value at this place must lie. */
    private Interval range(Declaration line, Variable variable, List<Double> initial, Location at) {
        double min = bound(line.bounds().flatMap(ModelStatement.Bounds::low), variable, Double.NEGATIVE_INFINITY);
        double max = bound(line.bounds().flatMap(ModelStatement.Bounds::high), variable, Double.POSITIVE_INFINITY);
        if (min > max) {
            throw new Rejection(line.bounds().orElseThrow().at(), "the lower bound is above the upper", "swap them");
        }
        if (initial.stream().anyMatch(value -> value < min || value > max)) {
            throw new Rejection(
                    at,
                    "'" + variable.name() + "' is outside its bounds",
                    "line " + line.at().line() + " allows " + shown(min, variable) + " .. " + shown(max, variable));
        }
        return new Interval(min, max);
    }

    Model.Input input(Declaration line) {
        Variable input = declarations.variableOf(line, file);
        Optional<Model.Input.Stale> stale = line.qualifier("stale")
                .flatMap(ModelStatement.Qualifier::after)
                .map(after -> new Model.Input.Stale(
                        targets.seconds(after, file, "the time for which an input is trusted"),
                        context.symbols().staleFlag(input.symbols()).orElseThrow()));
        return new Model.Input(input, numbers(start(line, input, Use.CONSTANT)), Qualifiers.timing(line, input), stale);
    }

    Model.State state(Declaration line) {
        Variable state = declarations.variableOf(line, file);
        Optional<Distribution> choice = choice(line, state);
        List<Expr> mean = choice.map(Distribution::mean).orElseGet(() -> start(line, state, Use.START));
        Location at = setting(state).or(line::value).map(Expression::at).orElse(state.at());
        List<Double> initial = Arrays.stream(
                        context.symbols().initially(mean, at).orElseThrow())
                .boxed()
                .toList();
        if (!initial.stream().allMatch(Double::isFinite)) {
            throw Symbols.notFinite(at, "the value of '" + state.name() + "'");
        }
        Type.Kind kind = state.type().kind();
        if (line.bounds().isPresent()
                && (kind == Type.Kind.ANGLE || kind == Type.Kind.QUATERNION || choice.isPresent())) {
            throw new Rejection(
                    line.bounds().get().at(),
                    "an angle, a quaternion or a discrete state has no bounds",
                    kind == Type.Kind.ANGLE ? "declare a joint that cannot turn round as a scalar" : "");
        }
        Interval range = range(line, state, initial, at);
        return new Model.State(state, mean, range.min(), range.max(), choice);
    }

    /** The prior of a discrete state. A setting replaces its probabilities. */
    private Optional<Distribution> choice(Declaration line, Variable state) {
        return line.distribution()
                .filter(clause -> clause.name().text().equals("categorical"))
                .map(clause -> {
                    Distribution choice = new Distributions(targets, spreads, file, state).of(clause);
                    if (state.type().kind() != Type.Kind.VECTOR) {
                        int values = ((Distribution.Mixture) choice).parts().size();
                        throw new Rejection(
                                state.at(),
                                "a discrete state is a vector with a place for each of its values",
                                "write: state " + state.name() + " : vector(" + values + ") ~ categorical(...)");
                    }
                    targets.require(choice.mean(), clause.name().at(), "the probabilities", Use.START);
                    return setting(state)
                            .map(given -> new Categories(targets, file, state).of(given, Optional.empty()))
                            .map(set -> {
                                targets.require(
                                        set.mean(), setting(state).orElseThrow().at(), "the probabilities", Use.START);
                                return set;
                            })
                            .orElse(choice);
                });
    }

    /** The variables of the states that are well declared. */
    List<Variable> stateVariables(List<Declaration> lines) {
        List<Variable> states = context.findings().each(lines, line -> declarations.variableOf(line, file));
        int size = 0;
        for (Variable state : states) {
            size += state.type().errorSize();
            if (size > Limit.SIZE.value()) {
                throw context.findings()
                        .stop(Limit.SIZE.exceeded(state.at(), "split the model into independent filters"));
            }
        }
        return states;
    }

    Spread prior(List<ModelStatement> statements) {
        Findings findings = context.findings();
        List<Declaration> lines = ModelStatement.select(statements, Kind.STATE);
        Optional<ModelStatement.Prior> whole = context.single(statements, ModelStatement.Prior.class, "a prior line");
        boolean unsure = ModelStatement.select(statements, ModelStatement.Broken.class).stream()
                .anyMatch(broken ->
                        !broken.keyword().equals("const") && !broken.keyword().equals("param"));
        if (whole.isEmpty()) {
            return spreads.joined(findings.all(lines, line -> {
                Variable state = declarations.variableOf(line, file);
                Optional<Distribution> choice = choice(line, state);
                if (choice.isPresent()) {
                    return choice.get().spread();
                }
                ModelStatement.SpreadClause clause = line.spread()
                        .orElseThrow(() -> unsure && noneSpread(lines)
                                ? Rejection.alreadyReported()
                                : new Rejection(
                                        state.at(),
                                        "the state '" + state.name() + "' needs a spread",
                                        "say how uncertain its start is, as in 'sd 1', or 'sd 0' if it is known"));
                return spreads.of(clause, file, List.of(state), Site.PRIOR);
            }));
        }
        lines.forEach(line -> line.spread()
                .ifPresent(clause -> findings.error(
                        clause.word().at(),
                        "the prior on line " + whole.get().at().line() + " already gives this state's spread",
                        "remove this spread, or the prior line")));
        lines.forEach(line -> line.distribution()
                .ifPresent(clause -> findings.error(
                        clause.name().at(),
                        "a model with a discrete state cannot have a prior line",
                        "give each of the other states its own spread")));
        List<Variable> states = findings.all(lines, line -> declarations.variableOf(line, file));
        if (unsure || states.isEmpty()) {
            throw Rejection.alreadyReported();
        }
        return spreads.of(whole.get().spread(), file, states, Site.PRIOR);
    }

    private static boolean noneSpread(List<Declaration> lines) {
        return lines.stream().allMatch(line -> line.spread().isEmpty());
    }

    /** The value from the settings, else from the line, else zero or no rotation. The line's is checked anyway. */
    private List<Expr> start(Declaration line, Variable variable, Use use) {
        String what = "the value of '" + variable.name() + "'";
        Optional<List<Expr>> written = line.value().map(value -> targets.fit(value, file, variable, what, use));
        return setting(variable)
                .filter(value -> line.kind() != Kind.INPUT)
                .map(value -> targets.fit(value, file, variable, what, use))
                .or(() -> written)
                .orElseGet(() -> {
                    Expr zero = context.graph().zero();
                    return variable.type().equals(Type.QUATERNION)
                            ? List.of(context.graph().one(), zero, zero, zero)
                            : Collections.nCopies(variable.type().size(), zero);
                });
    }

    private Optional<Expression> setting(Variable variable) {
        return Optional.ofNullable(settings.get(variable.name())).map(Setting::value);
    }

    private double bound(Optional<Expression> given, Variable param, double otherwise) {
        Expected unit = Expected.of(param);
        return given.map(bound -> targets.number(bound, file, unit, "a bound of '" + param.name() + "'"))
                .orElse(otherwise);
    }

    private static String shown(double bound, Variable param) {
        return Double.isInfinite(bound)
                ? ""
                : Float.toString((float) (bound / param.unit().scale()));
    }

    static List<Double> numbers(List<Expr> constants) {
        return constants.stream().map(Expr::value).toList();
    }
}
