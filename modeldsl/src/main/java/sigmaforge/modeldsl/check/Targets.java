package sigmaforge.modeldsl.check;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import sigmaforge.modeldsl.check.Symbols.Role;
import sigmaforge.modeldsl.diagnostics.Location;
import sigmaforge.modeldsl.diagnostics.Rejection;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.model.Type;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.modeldsl.syntax.Expression;
import sigmaforge.modeldsl.values.Shapes;
import sigmaforge.modeldsl.values.Value;

/** Fits an expression to what it is given for: that target's shape, its unit, and what it may depend on. */
record Targets(Context context, Expressions expressions) {
    /** What a value is for. */
    enum Use {
        CONSTANT,
        START,
        SIGNAL,
        /** Of a distribution. */
        ARGUMENT,
        EQUATION,
        /** A let, which is checked where it is used. */
        NAMED,
        /** Of a sensor's {@code when} line. */
        CONDITION
    }

    Graph graph() {
        return context.graph();
    }

    List<Expr> fit(Expression given, Scope scope, Variable target, String what, Use use) {
        return fit(given, scope, target.type(), Expected.of(target), what, use);
    }

    List<Expr> fit(Expression given, Scope scope, Type type, Expected unit, String what, Use use) {
        return fit(expressions.value(given, scope, unit.dimension()), given.at(), type, unit, what, use);
    }

    /** The components in SI. A scalar given for a vector or a matrix applies to each component. */
    List<Expr> fit(Value value, Location at, Type type, Expected unit, String what, Use use) {
        value.requireNumbers(at);
        context.spend(type.size(), at);
        List<Expr> components = new ArrayList<>();
        if (type.kind() == Type.Kind.QUATERNION) {
            components.addAll(Shapes.quaternion(value, at).components());
        } else if (value.isScalar() || value.hasShape(type) || (value.isFlat() && isFlatOfSize(type, value))) {
            boolean computed = use == Use.EQUATION || use == Use.ARGUMENT || use == Use.NAMED;
            Expected.Place place =
                    new Expected.Place(context, at, what, computed ? Expected.Clause.EQUATION : Expected.Clause.VALUE);
            for (int i = 0; i < type.size(); i++) {
                components.add(unit.fit(value.broadcast(i), place));
            }
        } else {
            throw new Rejection(
                    at,
                    what + " must be " + Value.describe(type) + ", but this is " + value.describe(),
                    type.equals(Type.SCALAR)
                            ? "a name is a scalar unless it is declared with a type, such as ': "
                                    + value.describe().substring(2) + "'"
                            : "");
        }
        require(components, at, what, use);
        return List.copyOf(components);
    }

    void require(List<Expr> components, Location at, String what, Use use) {
        Set<Role> allowed =
                switch (use) {
                    case CONSTANT -> Set.of();
                    case START -> Set.of(Role.PARAM);
                    case SIGNAL, ARGUMENT -> Set.of(Role.PARAM, Role.INPUT, Role.STATE, Role.TIME);
                    case EQUATION -> EnumSet.complementOf(EnumSet.of(Role.READING, Role.STARTED));
                    case NAMED -> EnumSet.allOf(Role.class);
                    case CONDITION -> EnumSet.complementOf(EnumSet.of(Role.NOISE, Role.ERROR));
                };
        String help = use == Use.CONSTANT
                ? "use numbers and consts only"
                : use == Use.START ? "use numbers, consts and params only" : "";
        context.symbols().require(components, allowed, at, what, help);
    }

    double number(Expression given, Scope scope, Expected unit, String what) {
        Value value = Value.of(expressions.value(given, scope, unit.dimension()).requireScalar(given.at()));
        return fit(value, given.at(), Type.SCALAR, unit, what, Use.CONSTANT)
                .get(0)
                .value();
    }

    /** A length of time above zero. */
    double seconds(Expression given, Scope scope, String what) {
        double seconds = number(given, scope, Expected.SECONDS, what);
        if (seconds <= 0) {
            throw new Rejection(given.at(), what + " must be above zero, but this is " + seconds + " s");
        }
        return seconds;
    }

    /** A whole number from 1 to {@code most}. */
    int count(Expression given, Scope scope, String what, int most) {
        int count = expressions.value(given, scope).requireWhole(given.at(), what);
        if (count < 1 || count > most) {
            throw new Rejection(given.at(), what + " must be from 1 to " + most);
        }
        return count;
    }

    private static boolean isFlatOfSize(Type type, Value value) {
        return (type.rows() == 1 || type.columns() == 1)
                && type.size() == value.parts().size();
    }
}
