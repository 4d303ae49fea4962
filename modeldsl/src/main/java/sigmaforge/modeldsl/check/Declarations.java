package sigmaforge.modeldsl.check;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import sigmaforge.modeldsl.check.Symbols.Role;
import sigmaforge.modeldsl.check.Targets.Use;
import sigmaforge.modeldsl.diagnostics.Rejection;
import sigmaforge.modeldsl.diagnostics.Spelling;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.model.Type;
import sigmaforge.modeldsl.model.Unit;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.modeldsl.syntax.Expression;
import sigmaforge.modeldsl.syntax.Expression.Name;
import sigmaforge.modeldsl.syntax.ModelStatement;
import sigmaforge.modeldsl.syntax.ModelStatement.Declaration;
import sigmaforge.modeldsl.syntax.ModelStatement.Kind;
import sigmaforge.modeldsl.units.SiUnit;
import sigmaforge.modeldsl.units.Units;
import sigmaforge.modeldsl.values.Measure;
import sigmaforge.modeldsl.values.Quantity;
import sigmaforge.modeldsl.values.Shapes;
import sigmaforge.modeldsl.values.Value;

/** Enters declared names into scopes, and works out their types and units. */
record Declarations(Context context, Targets targets) {
    private static final List<String> TYPES = List.of("scalar", "angle", "vector", "matrix", "quaternion");
    private static final Set<Kind> SPREAD = Set.of(Kind.STATE, Kind.NOISE, Kind.NEXT, Kind.DER, Kind.CHANNEL);
    private static final Set<Kind> DISTRIBUTED = Set.of(Kind.NOISE, Kind.NEXT, Kind.CHANNEL);

    /** A scope with the helpers of these statements, and their declarations of the given kinds. */
    Scope open(Scope outer, List<ModelStatement> statements, Set<Kind> kinds) {
        Scope scope = new Scope(outer);
        context.scopes().add(scope);
        for (ModelStatement statement : statements) {
            if (statement instanceof Declaration line) {
                checkClauses(line, kinds);
                if (kinds.contains(line.kind())) {
                    context.findings().check(() -> declare(line, scope));
                } else if (line.kind() == Kind.CHANNEL) {
                    Supplier<Scope.Meaning> read = () -> symbolic(variable(line, scope, Role.READING));
                    scope.channels.putIfAbsent(line.name().text(), new Scope.Binding("channel", line.name(), read));
                }
            } else if (statement instanceof ModelStatement.SensorBlock sensor) {
                String name = sensor.name().text();
                Supplier<Scope.Meaning> started =
                        () -> new Scope.Meaning(Value.of(context.symbols().symbol(name, Role.STARTED), Measure.BARE));
                scope.sensors.putIfAbsent(name, new Scope.Binding("sensor", sensor.name(), started));
            } else if (statement instanceof ModelStatement.HelperLine line) {
                context.findings().check(() -> declare(line, scope));
            } else if (statement instanceof ModelStatement.Broken broken) {
                scope.doubtful.addAll(broken.names());
            }
        }
        return scope;
    }

    /** Checks every definition of a scope, used or not. */
    void resolve(Scope scope) {
        context.findings().each(scope.bindings.values(), binding -> binding.meaning(binding.name, context.findings()));
        scope.helpers.values().forEach(targets.expressions()::checkAlone);
    }

    /** The variable that a line of this scope declares. */
    Variable variableOf(Declaration line, Scope scope) {
        Scope.Binding binding = scope.bindings.get(line.name().text());
        if (binding == null || !binding.name.equals(line.name())) {
            throw Rejection.alreadyReported();
        }
        return binding.meaning(line.name(), context.findings()).variable().orElseThrow();
    }

    private void declare(Declaration line, Scope scope) {
        Name name = line.name();
        requireFree(name);
        scope.binding(name.text()).ifPresent(other -> {
            String first = "the " + other.kind + " on line " + other.name.at().line();
            if (scope.bindings.containsKey(name.text())) {
                throw new Rejection(
                        name.at(), "'" + name.text() + "' is already declared, as " + first, "rename one of the two");
            }
            context.findings()
                    .warn(name.at(), "'" + name.text() + "' hides " + first + " from this whole block", "rename it");
        });
        scope.bindings.put(name.text(), new Scope.Binding(line.kind().word(), name, () -> meaning(line, scope)));
    }

    private void declare(ModelStatement.HelperLine line, Scope scope) {
        requireFree(line.name());
        Optional<Scope.HelperBinding> earlier = scope.helper(line.name().text());
        if (earlier.isPresent()) {
            context.repeated(
                    line.name().at(),
                    "a helper '" + line.name().text() + "'",
                    earlier.get().line.at());
            return;
        }
        scope.helpers.put(line.name().text(), new Scope.HelperBinding(line, scope));
        Set<String> seen = new HashSet<>();
        for (Name parameter : line.parameters()) {
            if (!seen.add(parameter.text())) {
                throw new Rejection(parameter.at(), "two arguments are named '" + parameter.text() + "'");
            }
        }
    }

    static void requireFree(Name name) {
        if (List.of("t", "dt", "pi").contains(name.text())) {
            throw new Rejection(
                    name.at(),
                    "'" + name.text() + "' is reserved, and cannot be a name",
                    name.text().equals("dt") ? "fix the step's length with: step every 0.01 [s] {" : "choose another");
        }
    }

    private void checkClauses(Declaration line, Set<Kind> declared) {
        Kind kind = line.kind();
        if (line.bounds().isPresent() && kind != Kind.PARAM && kind != Kind.STATE) {
            context.error(line.bounds().get().at(), "only a param or a state has bounds", "");
        }
        if (line.spread().isPresent() && !SPREAD.contains(kind)) {
            context.error(
                    line.spread().get().word().at(),
                    "this " + kind.word() + " cannot have a spread",
                    "declare a noise in the step or the sensor, and add it where the value is used");
        }
        line.distribution().ifPresent(clause -> checkDistribution(line, clause.name()));
        Qualifiers.checkPlaces(line, declared.contains(Kind.PARAM), context);
        if (line.reference().sensor().isPresent() && (kind != Kind.INPUT || declared.contains(kind))) {
            context.error(line.reference().sensor().get().at(), "a name cannot hold a '.'", "use '_'");
        }
    }

    private void checkDistribution(Declaration line, Name distribution) {
        boolean discrete = line.kind() == Kind.STATE && distribution.text().equals("categorical");
        if (!DISTRIBUTED.contains(line.kind()) && !discrete) {
            context.error(
                    distribution.at(),
                    "this " + line.kind().word() + " cannot have a distribution",
                    "'~' is for a noise, a next line or a channel");
        } else if (line.value().isPresent()) {
            context.error(
                    distribution.at(),
                    "a line has either '=' or '~'",
                    "give the value as an argument, as in: z ~ student(dof=3, mean=x, scale=0.1)");
        }
    }

    private Scope.Meaning meaning(Declaration line, Scope scope) {
        return switch (line.kind()) {
            case PARAM -> symbolic(variable(line, scope, Role.PARAM));
            case INPUT -> {
                Variable input = variable(line, scope, Role.INPUT);
                line.qualifier("stale").ifPresent(word -> context.symbols().addStaleFlag(input));
                yield symbolic(input);
            }
            case STATE -> symbolic(variable(line, scope, Role.STATE));
            case NOISE -> symbolic(variable(line, scope, Role.NOISE));
            default -> {
                Value value = definition(line, scope);
                context.notes().value(line.name(), value);
                yield new Scope.Meaning(value);
            }
        };
    }

    private static Scope.Meaning symbolic(Variable variable) {
        Measure measure = Expected.of(variable).measure();
        return new Scope.Meaning(Value.of(variable.type(), variable.symbols(), measure), Optional.of(variable));
    }

    /** A const or a let. It has the shape and the dimensions of its value, unless it declares its own. */
    private Value definition(Declaration line, Scope scope) {
        Expression given = requireValue(line);
        Unit declared = unit(line, Type.SCALAR);
        Value value = targets.expressions()
                .value(given, scope, Expected.of(Type.SCALAR, declared).dimension());
        String what = "the " + line.kind().word() + " '" + line.name().text() + "'";
        Use use = line.kind() == Kind.CONST ? Use.CONSTANT : Use.NAMED;
        if (line.type().isPresent() || line.unit().isPresent()) {
            Type type = line.type().isPresent() ? type(line, scope) : value.type();
            context.notes().type(line.name(), type);
            Expected unit = Expected.of(type, unit(line, type));
            List<Expr> components = targets.fit(value, given.at(), type, unit, what, use);
            return Value.of(type, components, unit.measure());
        }
        context.spend(value.parts().size(), given.at());
        if (use == Use.CONSTANT) {
            targets.require(value.exprs(), given.at(), what, use);
        }
        if (value.isCondition()) {
            return value;
        }
        Value named = value.map(part -> keepsMeasure(part, use) ? part : new Quantity(part.expr(), Measure.ANY));
        return new Value(value.type(), named.parts());
    }

    private static boolean keepsMeasure(Quantity part, Use use) {
        return use == Use.CONSTANT
                ? part.measure().origin() == Measure.Origin.STATED
                : part.measure().isFixed();
    }

    static Expression requireValue(Declaration line) {
        return line.value()
                .orElseThrow(() -> new Rejection(
                        line.name().at(), "'" + line.name().text() + "' needs a value", "add '=' and the value"));
    }

    Variable variable(Declaration line, Scope scope, Role role) {
        Type type = type(line, scope);
        context.notes().type(line.name(), type);
        return context.symbols().variable(line.name(), type, unit(line, type), line.comment(), role);
    }

    /** A line that assigns to a variable may repeat its type and unit, but not change them. */
    void requireSameHead(Declaration line, Scope scope, Variable target) {
        String name = target.name();
        String declared = "the declaration is on line " + target.at().line();
        if (line.type().isPresent() && !type(line, scope).equals(target.type())) {
            throw new Rejection(
                    line.type().get().name().at(), "'" + name + "' is " + Value.describe(target.type()), declared);
        }
        line.unit().ifPresent(unit -> {
            if (unit.text().matches("[0-9]+") && target.type().size() > 1) {
                throw new Rejection(
                        unit.at(), "'" + name + "' is given as a whole", "list its components: " + name + " = [a, b]");
            }
            if (!Optional.of(Units.parse(unit.text(), unit.at()))
                    .equals(Expected.of(target).size())) {
                throw new Rejection(
                        unit.at(),
                        "this is not the declared unit of '" + name + "'",
                        "write a number's unit after it, as in 2 [" + unit.text() + "]; " + declared);
            }
        });
    }

    private Type type(Declaration line, Scope scope) {
        if (line.type().isEmpty()) {
            return Type.SCALAR;
        }
        Name name = line.type().get().name();
        if (!TYPES.contains(name.text())) {
            String types = "the types are angle, vector(n), matrix(r, c) and quaternion; a scalar needs none";
            throw new Rejection(
                    name.at(), "unknown type '" + name.text() + "'", Spelling.suggest(name.text(), TYPES, types));
        }
        List<Integer> sizes = context.findings()
                .all(
                        line.type().get().sizes(),
                        size -> Shapes.requireSize(
                                targets.expressions().value(size, scope).requireWhole(size.at(), "a size"), size.at()));
        return switch (name.text() + sizes.size()) {
            case "scalar0" -> Type.SCALAR;
            case "angle0" -> Type.ANGLE;
            case "quaternion0" -> Type.QUATERNION;
            case "vector1" -> Type.vector(sizes.get(0));
            case "matrix2" -> Type.matrix(sizes.get(0), sizes.get(1));
            default ->
                throw new Rejection(
                        name.at(),
                        "wrong number of sizes for " + name.text(),
                        "write vector(n) or matrix(r, c); the other types have no size");
        };
    }

    private Unit unit(Declaration line, Type type) {
        if (line.unit().isEmpty()) {
            return Unit.NONE;
        }
        Expression.UnitText unit = line.unit().get();
        context.spend(2.0 * unit.text().length(), unit.at());
        if (unit.text().matches("[2-9]|[1-9][0-9]{1,2}")) {
            throw new Rejection(
                    unit.at(), "brackets here hold a unit", "for a vector, write ': vector(" + unit.text() + ")'");
        }
        SiUnit size = Units.parse(unit.text(), unit.at());
        if (type.kind() == Type.Kind.ANGLE && !size.dimension().isPure()) {
            throw new Rejection(unit.at(), "an angle cannot be in [" + unit.text() + "]", "use [rad] or [deg]");
        }
        if (type.kind() == Type.Kind.QUATERNION && !size.equals(SiUnit.ONE)) {
            throw new Rejection(
                    unit.at(), "a quaternion has no unit", "its spread is in radians, or write one as: sd 2 [deg]");
        }
        return new Unit(unit.text(), size.scale());
    }
}
