package sigmaforge.modeldsl.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import sigmaforge.modeldsl.diagnostics.Diagnostic;
import sigmaforge.modeldsl.diagnostics.Findings;
import sigmaforge.modeldsl.diagnostics.Limit;
import sigmaforge.modeldsl.diagnostics.Location;
import sigmaforge.modeldsl.diagnostics.Rejection;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.model.Type;
import sigmaforge.modeldsl.syntax.Expression;
import sigmaforge.modeldsl.syntax.Expression.Chain;
import sigmaforge.modeldsl.syntax.Expression.Name;
import sigmaforge.modeldsl.syntax.Expression.Operator;
import sigmaforge.modeldsl.syntax.Expression.Suffixed;
import sigmaforge.modeldsl.units.Dimension;
import sigmaforge.modeldsl.units.SiUnit;
import sigmaforge.modeldsl.units.Units;
import sigmaforge.modeldsl.values.Arithmetic;
import sigmaforge.modeldsl.values.BuiltInCall;
import sigmaforge.modeldsl.values.Functions;
import sigmaforge.modeldsl.values.Measure;
import sigmaforge.modeldsl.values.Quantity;
import sigmaforge.modeldsl.values.Shapes;
import sigmaforge.modeldsl.values.Value;

/** Gives an expression its value: looks up its names, expands its helpers and applies its operators. */
final class Expressions {
    /** In a scenario, {@code error(x)} is the name that is bound with this prefix. No modeller can write one. */
    static final String ERROR_OF = "error of ";

    /** The cost of copying one component, where that of making an operation is 1. */
    private static final double COPY = 0.05;

    private final Context context;
    private final Findings findings;
    private final Arithmetic arithmetic;
    private final Map<String, Optional<SiUnit>> units = new HashMap<>();
    private int depth;

    Expressions(Context context) {
        this.context = context;
        this.findings = context.findings();
        this.arithmetic = context.arithmetic();
    }

    Value value(Expression expression, Scope scope) {
        if (depth == Limit.DEPTH.value()) {
            throw findings.stop(Limit.DEPTH.exceeded(expression.at(), "declare names before the lines that use them"));
        }
        context.spend(1, expression.at());
        depth++;
        try {
            Value value = evaluate(expression, scope);
            context.spend(COPY * value.parts().size(), expression.at());
            return value;
        } finally {
            depth--;
        }
    }

    /**
     * The value of a whole clause. The unit in {@code 1 / 100 [s]} belongs to the divisor, but where the clause must
     * have that unit's dimension, the modeller means the fraction.
     */
    Value value(Expression clause, Scope scope, Dimension wanted) {
        if (clause instanceof Chain chain
                && chain.operators().get(chain.operators().size() - 1).text().equals("/")
                && chain.operands().get(chain.operators().size()) instanceof Suffixed divisor
                && divisor.target() instanceof Expression.Literal
                && unit(divisor).filter(unit -> unit.dimension().equals(wanted)).isPresent()) {
            List<Expression> operands = new ArrayList<>(chain.operands());
            operands.set(operands.size() - 1, divisor.target());
            Value fraction = value(new Chain(chain.at(), operands, chain.operators()), scope);
            if (fraction.parts().stream().allMatch(part -> part.measure().equals(Measure.BARE))) {
                return inUnit(fraction, divisor);
            }
        }
        return value(clause, scope);
    }

    /** The step's length: the period if there is one, and otherwise the symbol. */
    Expr dt(Location at, Scope scope) {
        return value(new Name(at, "dt"), scope).exprs().get(0);
    }

    private Value evaluate(Expression expression, Scope scope) {
        if (expression instanceof Expression.Literal literal) {
            return Value.of(context.graph().constant(literal.value()), Measure.BARE);
        }
        if (expression instanceof Name name) {
            return lookUp(name, scope);
        }
        if (expression instanceof Expression.Call call) {
            return call(call, scope);
        }
        if (expression instanceof Expression.Bracketed list) {
            return Shapes.stack(values(list.items(), scope), places(list.items()), list.at());
        }
        if (expression instanceof Suffixed suffixed) {
            return suffixed(suffixed, scope);
        }
        if (expression instanceof Expression.Prefixed prefixed) {
            Value operand = value(prefixed.operand(), scope);
            Location at = prefixed.operand().at();
            context.spend(operand.parts().size(), at);
            return switch (prefixed.operator()) {
                case "not" -> Value.condition(operand.requireCondition(at).not());
                case "-" -> arithmetic.negated(operand, at);
                default -> operand.requireNumbers(at);
            };
        }
        return chain((Chain) expression, scope);
    }

    private Value lookUp(Name name, Scope scope) {
        Scope.Binding binding = scope.binding(name.text()).orElseThrow(() -> UnknownNames.value(name, scope, context));
        binding.used = true;
        context.notes().use(name, binding.name);
        return binding.meaning(name, findings).value();
    }

    /** Comparisons chain as in mathematics: a &lt; b &lt; c holds if both of its steps do. */
    private Value chain(Chain chain, Scope scope) {
        List<Value> operands = values(chain.operands(), scope);
        Value result = operands.get(0);
        for (int i = 1; i < operands.size(); i++) {
            Operator operator = chain.operators().get(i - 1);
            if (i > 1 && "<>=!".indexOf(operator.text().charAt(0)) >= 0) {
                Value step = arithmetic.apply(operator.text(), operands.get(i - 1), operands.get(i), operator.at());
                result = arithmetic.apply("and", result, step, operator.at());
            } else {
                result = arithmetic.apply(operator.text(), result, operands.get(i), operator.at());
            }
        }
        return result;
    }

    private Value suffixed(Suffixed suffixed, Scope scope) {
        Value target =
                value(suffixed.target(), scope).requireNumbers(suffixed.target().at());
        if (suffixed.indices().isEmpty()
                && !target.isScalar()
                && !suffixed.spaced()
                && unit(suffixed).isEmpty()) {
            throw new Rejection(
                    suffixed.unit().at(),
                    "expected an index between these brackets",
                    "an index is one whole number; list a part of a vector as [v[0], v[1]]");
        }
        if (isUnit(suffixed, target, scope)) {
            return inUnit(target, suffixed);
        }
        List<Value> indices = values(suffixed.indices(), scope);
        Value part = target;
        for (int i = 0; i < indices.size(); i++) {
            Location at = suffixed.indices().get(i).at();
            if (part.type().equals(Type.SCALAR)) {
                throw i == 0
                        ? new Rejection(suffixed.at(), "a scalar has no components to index")
                        : new Rejection(at, "too many indices for " + target.describe());
            }
            part = Shapes.select(part, indices.get(i).requireWhole(at, "an index"), at);
        }
        return part;
    }

    /** Only {@code v[m]} can be read both ways. It is an index if {@code m} is declared and no space precedes it. */
    private boolean isUnit(Suffixed suffixed, Value target, Scope scope) {
        if (suffixed.indices().isEmpty() || suffixed.target() instanceof Expression.Literal) {
            return true;
        }
        Expression first = suffixed.indices().get(0);
        boolean named = suffixed.target() instanceof Name || suffixed.target() instanceof Suffixed;
        if (suffixed.indices().size() > 1 || first instanceof Expression.Literal) {
            return suffixed.unit().text().equals("1") && suffixed.spaced() && !named;
        }
        if (target.type().equals(Type.SCALAR)) {
            return true;
        }
        while (first instanceof Chain chain) {
            first = chain.operands().get(0);
        }
        boolean declared =
                first instanceof Name name && scope.binding(name.text()).isPresent();
        if (suffixed.spaced() && !named && !declared) {
            return true;
        }
        return (suffixed.spaced() || !declared) && unit(suffixed).isPresent();
    }

    private Optional<SiUnit> unit(Suffixed suffixed) {
        return units.computeIfAbsent(suffixed.unit().text(), text -> {
            context.spend(20.0 * text.length(), suffixed.at());
            return Units.find(text);
        });
    }

    private Value inUnit(Value target, Suffixed suffixed) {
        Location at = suffixed.unit().at();
        SiUnit unit = unit(suffixed).orElseGet(() -> Units.parse(suffixed.unit().text(), at));
        context.spend(target.parts().size(), at);
        return target.map(part -> {
            Measure measure = part.measure();
            if (measure.origin() == Measure.Origin.STATED) {
                throw new Rejection(
                        at,
                        "this value has a unit already",
                        "conversion is automatic; to multiply by a unit, write * 1 ["
                                + suffixed.unit().text() + "]");
            }
            Expr scaled = part.expr().times(unit.scale());
            return new Quantity(scaled, Measure.stated(unit.dimension()));
        });
    }

    private Value call(Expression.Call call, Scope scope) {
        Name name = call.function();
        Optional<Scope.HelperBinding> helper = scope.helper(name.text());
        if (helper.isPresent()) {
            context.notes().use(name, helper.get().line.name());
            return expand(helper.get(), call, scope);
        }
        if (name.text().equals("error") && call.arguments().size() == 1) {
            return value(errorOf(call.arguments().get(0), scope), scope);
        }
        if (Queries.NAMES.contains(name.text())) {
            return new Queries(context, this).value(call, scope);
        }
        if (!Functions.names().contains(name.text())) {
            findings.each(call.arguments(), argument -> value(argument, scope));
            throw UnknownNames.function(name, scope, context);
        }
        List<Value> arguments = values(call.arguments(), scope);
        return Functions.apply(
                new BuiltInCall(name.text(), call.at(), arguments, places(call.arguments()), arithmetic));
    }

    private Expression errorOf(Expression state, Scope scope) {
        if (state instanceof Suffixed part && part.target() instanceof Name) {
            return new Suffixed(part.at(), errorOf(part.target(), scope), part.indices(), part.unit(), part.spaced());
        }
        if (state instanceof Name name && scope.binding(ERROR_OF + name.text()).isPresent()) {
            scope.binding(name.text()).ifPresent(binding -> context.notes().use(name, binding.name));
            return new Name(name.at(), ERROR_OF + name.text());
        }
        value(state, scope);
        throw new Rejection(state.at(), "error() takes the name of a state, in a scenario's 'lost when' line");
    }

    private Value expand(Scope.HelperBinding helper, Expression.Call call, Scope scope) {
        String name = call.function().text();
        helper.used = true;
        if (helper.active) {
            throw new Rejection(call.at(), "'" + name + "' calls itself", "a helper cannot be recursive");
        }
        int wanted = helper.line.parameters().size();
        if (call.arguments().size() != wanted) {
            throw new Rejection(
                    call.at(),
                    name + " takes " + Functions.arguments(wanted) + ", but has "
                            + call.arguments().size(),
                    "it is defined on line " + helper.line.at().line());
        }
        List<Value> arguments = values(call.arguments(), scope);
        try {
            return body(helper, Optional.of(arguments));
        } catch (Rejection rejection) {
            helper.broken = true;
            rejection.diagnostic().ifPresent(cause -> findings.error(calledFrom(cause, call)));
            throw Rejection.alreadyReported();
        }
    }

    private static Diagnostic calledFrom(Diagnostic cause, Expression.Call call) {
        String origin = "called as '" + call.function().text() + "' on line "
                + call.at().line();
        return Diagnostic.error(
                cause.at(), cause.message(), cause.help().isEmpty() ? origin : cause.help() + "; " + origin);
    }

    /** Finds the errors in a helper that do not depend on its arguments, such as unknown names. */
    void checkAlone(Scope.HelperBinding helper) {
        findings.attempt(() -> body(helper, Optional.empty()));
    }

    private Value body(Scope.HelperBinding helper, Optional<List<Value>> arguments) {
        if (helper.broken) {
            throw Rejection.alreadyReported();
        }
        Scope inner = new Scope(helper.scope);
        List<Name> parameters = helper.line.parameters();
        for (int i = 0; i < parameters.size(); i++) {
            int index = i;
            Supplier<Scope.Meaning> argument = () -> new Scope.Meaning(
                    arguments.orElseThrow(Rejection::alreadyReported).get(index));
            inner.bindings.put(parameters.get(i).text(), new Scope.Binding("argument", parameters.get(i), argument));
        }
        helper.active = true;
        try {
            return value(helper.line.body(), inner);
        } finally {
            helper.active = false;
        }
    }

    private List<Value> values(List<Expression> expressions, Scope scope) {
        return findings.all(expressions, expression -> value(expression, scope));
    }

    private static List<Location> places(List<Expression> expressions) {
        return expressions.stream().map(Expression::at).toList();
    }
}
