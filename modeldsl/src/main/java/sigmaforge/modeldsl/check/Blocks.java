package sigmaforge.modeldsl.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import sigmaforge.modeldsl.check.Spreads.Site;
import sigmaforge.modeldsl.check.Symbols.Role;
import sigmaforge.modeldsl.check.Targets.Use;
import sigmaforge.modeldsl.diagnostics.Findings;
import sigmaforge.modeldsl.diagnostics.Limit;
import sigmaforge.modeldsl.diagnostics.Location;
import sigmaforge.modeldsl.diagnostics.Rejection;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.model.Block;
import sigmaforge.modeldsl.model.Block.Equation;
import sigmaforge.modeldsl.model.Distribution;
import sigmaforge.modeldsl.model.Noise;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.modeldsl.model.Step;
import sigmaforge.modeldsl.model.Type;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.modeldsl.syntax.Expression;
import sigmaforge.modeldsl.syntax.Expression.Name;
import sigmaforge.modeldsl.syntax.ModelStatement;
import sigmaforge.modeldsl.syntax.ModelStatement.Declaration;
import sigmaforge.modeldsl.syntax.ModelStatement.Kind;
import sigmaforge.modeldsl.values.Measure;
import sigmaforge.modeldsl.values.Value;

/** Checks the step and the sensors. */
record Blocks(Context context, Declarations declarations, Targets targets, Spreads spreads, Scope file) {
    private static final Set<Kind> LOCAL = Set.of(Kind.CONST, Kind.LET, Kind.NOISE, Kind.INPUT);
    private static final int MAX_COUNT = 1_000_000;

    /** The step of a model without dynamics. */
    static Step still(Location at, List<Variable> states) {
        List<Equation> equations = states.stream()
                .map(state -> new Equation(state, state.symbols(), Optional.empty()))
                .toList();
        return new Step(
                "", OptionalDouble.empty(), new Block(at, List.of(), equations, Optional.empty()), Optional.empty());
    }

    /** The step, or the flow that stands in its place. */
    Step step(ModelStatement.StepBlock step, OptionalDouble period, List<Variable> states, Expr time, Expr dt) {
        if (step.flow().isEmpty()) {
            return new Step(step.comment(), period, dynamics(step, states, Kind.NEXT), Optional.empty());
        }
        Block rates = dynamics(step, states, Kind.DER);
        return context.findings()
                .attempt(() -> new Flows(targets, file, step, time, dt).step(rates))
                .orElseGet(() -> still(step.at(), states));
    }

    /** The block of the next lines or of the der lines. */
    private Block dynamics(ModelStatement.StepBlock step, List<Variable> states, Kind kind) {
        Findings findings = context.findings();
        boolean flow = kind == Kind.DER;
        Scope scope = declarations.open(file, step.body(), LOCAL);
        declarations.resolve(scope);
        Map<String, Location> given = new HashMap<>();
        Map<String, Equation> equations = new HashMap<>();
        List<Noise> noises = new ArrayList<>();
        boolean unplaced = ModelStatement.anyBroken(step.body());
        for (Declaration line : ModelStatement.select(step.body(), Declaration.class)) {
            if (line.kind() == Kind.NOISE) {
                findings.check(() -> noises.add(noise(line, scope, flow ? Site.WHITE : Site.STEP)));
            } else if (line.kind() == kind) {
                String name = line.name().text();
                Location earlier = given.putIfAbsent(name, line.at());
                unplaced |= !file.bindings.containsKey(name) || earlier != null;
                findings.check(() -> {
                    Variable state = UnknownNames.variable(line.name(), Kind.STATE, file, context);
                    if (!flow) {
                        declarations.requireSameHead(line, scope, state);
                    }
                    if (earlier != null) {
                        context.repeated(line.name().at(), "a " + kind.word() + " line for '" + name + "'", earlier);
                    }
                    equations.put(name, equation(line, scope, state, flow ? Site.RATE : Site.STEP, noises));
                });
            }
        }
        List<String> missing = states.stream()
                .map(Variable::name)
                .filter(name -> !given.containsKey(name))
                .toList();
        if (!missing.isEmpty() && !unplaced) {
            findings.error(
                    step.at(),
                    (flow ? "the flow has no der line for '" : "the step has no next line for '")
                            + String.join("', '", missing) + "'",
                    "for a state that stays as it is, write: " + kind.word() + " " + missing.get(0) + " = "
                            + (flow ? "0" : missing.get(0)));
        }
        List<Equation> ordered = states.stream()
                .flatMap(state -> Optional.ofNullable(equations.get(state.name())).stream())
                .toList();
        return new Block(step.at(), List.copyOf(noises), ordered, step.using());
    }

    Sensor sensor(ModelStatement.SensorBlock sensor) {
        Findings findings = context.findings();
        List<ModelStatement> body = sensor.body();
        Scope scope = declarations.open(file, body, LOCAL);
        List<Declaration> channels = ModelStatement.select(body, Kind.CHANNEL);
        boolean hasCondition =
                !ModelStatement.select(body, ModelStatement.WhenLine.class).isEmpty();
        channels.forEach(line -> scope.advice.put(
                line.name().text(),
                "a channel is not a value; name what channels share with 'let'"
                        + (hasCondition ? ", and write read(" + line.name().text() + ") in a 'when' line" : "")));
        declarations.resolve(scope);
        List<Variable> inputs = findings.each(ModelStatement.select(body, Kind.INPUT), line -> input(line, scope));
        Map<String, Location> columns = new HashMap<>();
        inputs.forEach(input -> columns.put(input.name(), input.at()));
        List<Noise> noises = new ArrayList<>();
        List<Equation> equations = new ArrayList<>();
        for (Declaration line : ModelStatement.select(body, Declaration.class)) {
            if (line.kind() == Kind.NOISE) {
                findings.check(() -> noises.add(noise(line, scope, Site.SENSOR)));
            } else if (line.kind() == Kind.CHANNEL) {
                findings.check(() -> equations.add(channel(line, scope, columns, noises)));
            }
        }
        Optional<Sensor.Gate> gate = context.single(body, ModelStatement.GateLine.class, "a gate")
                .flatMap(line -> findings.attempt(() -> gate(line, scope)));
        Optional<Sensor.Late> late = context.single(body, ModelStatement.LateLine.class, "a late line")
                .flatMap(line -> findings.attempt(() -> late(line, scope)));
        Optional<Sensor.When> when = context.single(body, ModelStatement.WhenLine.class, "a when line")
                .flatMap(line -> findings.attempt(() -> when(line, scope)));
        if (ModelStatement.anyBroken(body)
                || equations.size() < channels.size()
                || inputs.size() < ModelStatement.select(body, Kind.INPUT).size()) {
            throw Rejection.alreadyReported();
        }
        Name name = sensor.name();
        if (channels.isEmpty()) {
            throw new Rejection(
                    name.at(),
                    "the sensor '" + name.text() + "' has no channel",
                    "add one, as in: range [m] = x   sd 1");
        }
        Block block = new Block(sensor.at(), List.copyOf(noises), List.copyOf(equations), sensor.using());
        if (Variable.errorSize(block.targets()) > Limit.SIZE.value()) {
            throw new Rejection(Limit.SIZE.exceeded(name.at(), "split the sensor in two"));
        }
        return new Sensor(name.text(), sensor.comment(), inputs, block, gate, late, when);
    }

    private Variable input(Declaration line, Scope scope) {
        if (line.value().isPresent()) {
            throw new Rejection(
                    line.value().get().at(),
                    "a sensor's input arrives with each reading, and has no initial value",
                    "for a value that holds between readings, declare the input at the top level");
        }
        return declarations.variableOf(line, scope);
    }

    private Equation channel(Declaration line, Scope scope, Map<String, Location> columns, List<Noise> noises) {
        Name name = line.name();
        Declarations.requireFree(name);
        Location earlier = columns.putIfAbsent(name.text(), name.at());
        if (earlier != null) {
            context.repeated(name.at(), "a channel or input '" + name.text() + "' in this sensor", earlier);
        }
        Variable channel = scope.channel(name.text())
                .filter(first -> first.name.equals(name))
                .flatMap(binding -> binding.meaning(name, context.findings()).variable())
                .orElseGet(() -> declarations.variable(line, scope, Role.READING));
        return equation(line, scope, channel, Site.SENSOR, noises);
    }

    private Equation equation(Declaration line, Scope scope, Variable target, Site site, List<Noise> noises) {
        if (line.distribution().isPresent()) {
            Distribution distribution = distribution(line, scope, target);
            Noise noise =
                    new Noise(noiseOf(target, line.distribution().get().name().at()), distribution);
            noises.add(noise);
            return new Equation(line.at(), target, distribution.mean(), Optional.of(noise));
        }
        Expression given = Declarations.requireValue(line);
        String what = (site == Site.STEP ? "the next '" : "the channel '") + target.name() + "'";
        Optional<List<Expr>> value = context.findings()
                .attempt(() -> site == Site.RATE
                        ? Flows.rate(targets, line, scope, target)
                        : targets.fit(given, scope, target, what, Use.EQUATION));
        Optional<Noise> added = line.spread()
                .map(clause -> new Noise(
                        noiseOf(target, clause.word().at()), spreads.of(clause, scope, List.of(target), site)));
        added.ifPresent(noises::add);
        return new Equation(line.at(), target, value.orElseThrow(Rejection::alreadyReported), added);
    }

    private Variable noiseOf(Variable target, Location at) {
        int size = target.type().errorSize();
        Type type = size == 1 ? Type.SCALAR : Type.vector(size);
        return context.symbols().variable(new Name(at, target.name() + "_noise"), type, target.unit(), "", Role.NOISE);
    }

    private Distribution distribution(Declaration line, Scope scope, Variable target) {
        return new Distributions(targets, spreads, scope, target)
                .of(line.distribution().orElseThrow());
    }

    private Noise noise(Declaration line, Scope scope, Site site) {
        Variable noise = declarations.variableOf(line, scope);
        if (noise.type().kind() == Type.Kind.QUATERNION) {
            throw new Rejection(
                    noise.at(), "a noise cannot be a quaternion", "declare a vector(3), and turn by q * rotation(w)");
        }
        if (line.distribution().isPresent()) {
            if (site == Site.WHITE) {
                throw new Rejection(
                        line.distribution().get().name().at(),
                        "noise in a flow is white and Gaussian",
                        "give it a psd, or write the dynamics as a step");
            }
            return new Noise(noise, distribution(line, scope, noise));
        }
        if (line.value().isPresent()) {
            List<Expr> mean = targets.fit(line.value().get(), scope, noise, "the mean of a noise", Use.EQUATION);
            if (!mean.stream().allMatch(Expr::isZero)) {
                throw new Rejection(line.value().get().at(), "a noise has mean zero", "add the mean where it is used");
            }
        }
        ModelStatement.SpreadClause clause = line.spread()
                .orElseThrow(() -> new Rejection(
                        noise.at(),
                        "the noise '" + noise.name() + "' needs a spread",
                        "add one, such as: " + (site == Site.WHITE ? "psd" : "sd") + " 1"));
        return new Noise(noise, spreads.of(clause, scope, List.of(noise), site));
    }

    private Sensor.Gate gate(ModelStatement.GateLine line, Scope scope) {
        double probability = targets.number(line.probability(), scope, Expected.PURE, "a gate");
        if (probability <= 0 || probability >= 1) {
            throw new Rejection(
                    line.probability().at(),
                    "a gate must be a probability above 0 and below 1",
                    "it is the share of good readings that pass, such as 0.999");
        }
        Optional<Expression> after = line.recoverAfter();
        if (after.isPresent() && hasUnit(after.get(), scope)) {
            double seconds = targets.seconds(after.get(), scope, "the time until recovery");
            return new Sensor.Gate(probability, OptionalInt.empty(), OptionalDouble.of(seconds));
        }
        return new Sensor.Gate(probability, count(after, scope, "the number of rejections"), OptionalDouble.empty());
    }

    private boolean hasUnit(Expression given, Scope scope) {
        Value value = targets.expressions().value(given, scope);
        Measure measure = value.requireScalar(given.at()).measure();
        return measure.isFixed() && !measure.dimension().isPure();
    }

    private Sensor.When when(ModelStatement.WhenLine line, Scope scope) {
        Location at = line.condition().at();
        Expr holds = targets.expressions().value(line.condition(), scope).requireCondition(at);
        targets.require(List.of(holds), at, "the condition", Use.CONDITION);
        Map<String, Expr> started = context.symbols().under(holds, Role.STARTED);
        boolean followsEstimate = !started.isEmpty()
                || !context.symbols().under(holds, Role.STATE).isEmpty();
        return new Sensor.When(line.at(), holds, started, followsEstimate);
    }

    private Sensor.Late late(ModelStatement.LateLine line, Scope scope) {
        return new Sensor.Late(
                targets.seconds(line.limit(), scope, "the delay"), count(line.history(), scope, "the history"));
    }

    private OptionalInt count(Optional<Expression> given, Scope scope, String what) {
        return given.stream()
                .mapToInt(count -> targets.count(count, scope, what, MAX_COUNT))
                .findFirst();
    }
}
