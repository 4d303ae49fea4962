package sigmaforge.modeldsl.values;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sigmaforge.modeldsl.diagnostics.Rejection;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.graph.Op;
import sigmaforge.modeldsl.graph.Quaternion;
import sigmaforge.modeldsl.model.Type;

/** The built-in functions. A new one is a line of the table. */
public final class Functions {
    private static final int MANY = Integer.MAX_VALUE;
    private static final Map<String, Definition> TABLE = new LinkedHashMap<>();

    /** The {@code cost} is about the number of operations made for each component of the arguments. */
    private record Definition(String form, int fewest, int most, int cost, Function<BuiltInCall, Value> body) {}

    static {
        for (Op op : List.of(Op.SIN, Op.COS, Op.TAN, Op.SINH, Op.COSH, Op.TANH, Op.EXP, Op.LOG)) {
            define(word(op) + "(x)", 1, 1, 1, call -> ofPure(call, x -> x.apply(op), Functions::ratio));
        }
        for (Op op : List.of(Op.ASIN, Op.ACOS, Op.ATAN, Op.WRAP)) {
            define(word(op) + "(x)", 1, 1, 1, call -> ofPure(call, x -> x.apply(op), m -> Measure.RADIANS));
        }
        define("sinc(x)", 1, 1, 2, call -> ofPure(call, Functions::sinc, Functions::ratio));
        define("sqrt(x)", 1, 1, 1, call -> each(call, Expr::sqrt, measure -> measure.power(0.5)));
        define("abs(x)", 1, 1, 1, call -> each(call, Expr::abs, measure -> measure));
        define("floor(x)", 1, 1, 1, call -> each(call, x -> x.apply(Op.FLOOR), measure -> measure));
        define("sign(x)", 1, 1, 1, call -> each(call, x -> x.apply(Op.SIGN), Functions::ratio));
        define("atan2(y, x)", 2, 2, 1, Functions::atan2);
        define("min(a, b)", 1, MANY, 1, call -> extreme(call, Op.MIN));
        define("max(a, b)", 1, MANY, 1, call -> extreme(call, Op.MAX));
        define("clamp(x, low, high)", 3, 3, 1, Functions::clamp);
        define("if(condition, a, b)", 3, 3, 1, Functions::choice);
        define("hypot(a, b)", 2, MANY, 2, call -> zip(call, 0, parts -> length(call, parts)));
        define("norm(v)", 1, 1, 2, call -> Value.of(length(call, call.vector(0))));
        define("dot(a, b)", 2, 2, 0, Functions::dot);
        define("cross(a, b)", 2, 2, 1, Functions::cross);
        define("transpose(M)", 1, 1, 0, call -> Arithmetic.transpose(call.numbers(0)));
        define("diag(v)", 1, MANY, 0, Functions::diag);
        define("identity(n)", 1, 1, 0, Functions::identity);
        define("conjugate(q)", 1, 1, 1, Functions::conjugate);
        define("rotate(q, v)", 2, 2, 6, Functions::rotate);
        define("rotation(v)", 1, 1, 5, Functions::rotation);
        define("euler(q)", 1, 1, 8, Functions::euler);
    }

    private Functions() {}

    public static Set<String> names() {
        return Collections.unmodifiableSet(TABLE.keySet());
    }

    /** A call of one of the {@link #names}, with its arguments named: {@code atan2(y, x)}. */
    public static String form(String name) {
        return Objects.requireNonNull(TABLE.get(name)).form();
    }

    /** The result of a call of one of the {@link #names}. */
    public static Value apply(BuiltInCall call) {
        Definition function = Objects.requireNonNull(TABLE.get(call.name()));
        int given = call.arguments().size();
        if (given < function.fewest() || given > function.most()) {
            String count = (function.most() == MANY ? "at least " : "") + arguments(function.fewest());
            throw new Rejection(
                    call.at(), call.name() + " takes " + count + ", but has " + given, "write " + function.form());
        }
        int widest =
                call.arguments().stream().mapToInt(v -> v.parts().size()).max().orElse(0);
        call.arithmetic().budget().spend((double) function.cost() * widest * given, call.at());
        return function.body().apply(call);
    }

    /** "1 argument", "2 arguments". */
    public static String arguments(int count) {
        return count + (count == 1 ? " argument" : " arguments");
    }

    private static void define(String form, int fewest, int most, int cost, Function<BuiltInCall, Value> body) {
        TABLE.put(form.substring(0, form.indexOf('(')), new Definition(form, fewest, most, cost, body));
    }

    private static String word(Op op) {
        return op.name().toLowerCase(Locale.ROOT);
    }

    private static Measure ratio(Measure argument) {
        return argument.equals(Measure.BARE) ? Measure.BARE : Measure.RATIO;
    }

    private static Expr sinc(Expr x) {
        return x.graph().apply(Op.BESSEL, x.graph().zero(), x.squared());
    }

    /** Applies to each component of a vector. A matrix is refused, since exp(M) and sqrt(M) mean something else. */
    private static Value each(BuiltInCall call, UnaryOperator<Expr> function, UnaryOperator<Measure> measure) {
        call.vector(0);
        return call.numbers(0).map(part -> new Quantity(function.apply(part.expr()), measure.apply(part.measure())));
    }

    private static Value ofPure(BuiltInCall call, UnaryOperator<Expr> function, UnaryOperator<Measure> measure) {
        call.vector(0).forEach(part -> call.requirePure(part.measure()));
        return each(call, function, measure);
    }

    /** Applies to matching components of the arguments from {@code first} on. A scalar matches every component. */
    private static Value zip(BuiltInCall call, int first, Function<List<Quantity>, Quantity> function) {
        List<Value> operands = new ArrayList<>();
        Value widest = call.numbers(first);
        for (int i = first; i < call.arguments().size(); i++) {
            Value operand = call.numbers(i);
            if (!widest.isScalar() && !operand.isScalar() && !operand.hasShape(widest.type())) {
                throw call.wrongShape(i, widest.describe());
            }
            widest = operand.isScalar() ? widest : operand;
            operands.add(operand);
        }
        List<Quantity> parts = IntStream.range(0, widest.parts().size())
                .mapToObj(i -> function.apply(
                        operands.stream().map(v -> v.broadcast(i)).toList()))
                .toList();
        return new Value(operands.stream().allMatch(Value::isQuaternion) ? Type.QUATERNION : widest.plainType(), parts);
    }

    private static Value atan2(BuiltInCall call) {
        return zip(call, 0, sides -> {
            call.common(sides);
            return new Quantity(
                    call.graph()
                            .apply(Op.ATAN2, sides.get(0).expr(), sides.get(1).expr()),
                    Measure.RADIANS);
        });
    }

    private static Value extreme(BuiltInCall call, Op op) {
        Function<List<Quantity>, Quantity> pick = parts -> new Quantity(
                parts.stream()
                        .map(Quantity::expr)
                        .reduce((a, b) -> call.graph().apply(op, a, b))
                        .orElseThrow(),
                call.common(parts));
        if (call.arguments().size() > 1) {
            return zip(call, 0, pick);
        }
        if (call.numbers(0).type().equals(Type.SCALAR)) {
            throw call.wrongShape(0, "a second argument, or a vector");
        }
        return Value.of(pick.apply(call.vector(0)));
    }

    private static Value clamp(BuiltInCall call) {
        return zip(call, 0, parts -> {
            Expr low = parts.get(1).expr();
            Expr high = parts.get(2).expr();
            if (low.value() > high.value()) {
                throw new Rejection(
                        call.at(), "the low end of clamp is above its high end", "write clamp(x, low, high)");
            }
            Expr raised = call.graph().apply(Op.MAX, parts.get(0).expr(), low);
            return new Quantity(call.graph().apply(Op.MIN, raised, high), call.common(parts));
        });
    }

    private static Value choice(BuiltInCall call) {
        Expr condition = call.condition(0);
        if (call.arguments().get(1).isCondition()) {
            Expr whenTrue = call.condition(1);
            Expr whenFalse = call.condition(2);
            return Value.condition(condition.and(whenTrue).or(condition.not().and(whenFalse)));
        }
        return zip(
                call,
                1,
                both -> new Quantity(
                        condition.select(both.get(0).expr(), both.get(1).expr()), call.common(both)));
    }

    private static Quantity length(BuiltInCall call, List<Quantity> parts) {
        List<Expr> sides = parts.stream().map(Quantity::expr).toList();
        Expr length = sides.size() == 1
                ? sides.get(0).abs()
                : call.graph().dot(sides, sides).sqrt();
        return new Quantity(length, call.common(parts));
    }

    private static Value dot(BuiltInCall call) {
        List<Quantity> left = call.vector(0);
        return Value.of(call.arithmetic().dot(left, call.vector(1, left.size()), call.at()));
    }

    private static Value cross(BuiltInCall call) {
        List<Quantity> a = call.vector(0, 3);
        List<Quantity> b = call.vector(1, 3);
        List<Quantity> parts = new ArrayList<>();
        for (int i = 0; i < 3; i++) {
            int j = (i + 1) % 3;
            int k = (i + 2) % 3;
            parts.add(call.arithmetic()
                    .dot(List.of(a.get(j), a.get(k).negated()), List.of(b.get(k), b.get(j)), call.at()));
        }
        return new Value(Type.vector(3), parts);
    }

    /** The matrix with these scalars and vectors along its diagonal, or the diagonal of one square matrix. */
    private static Value diag(BuiltInCall call) {
        Value first = call.numbers(0);
        int rows = first.type().rows();
        if (call.arguments().size() == 1 && rows > 1 && rows == first.type().columns()) {
            return new Value(
                    Type.vector(rows),
                    IntStream.range(0, rows).mapToObj(i -> first.part(i, i)).toList());
        }
        List<Quantity> entries = new ArrayList<>();
        for (int i = 0; i < call.arguments().size(); i++) {
            entries.addAll(call.vector(i));
            Shapes.requireSize(entries.size(), call.at());
        }
        return Shapes.diagonal(entries, new Quantity(call.graph().zero(), Measure.BARE));
    }

    private static Value identity(BuiltInCall call) {
        int size = Shapes.requireSize(call.numbers(0).requireWhole(call.places().get(0), "a size"), call.at());
        return Shapes.diagonal(
                Collections.nCopies(size, new Quantity(call.graph().one(), Measure.BARE)),
                new Quantity(call.graph().zero(), Measure.BARE));
    }

    private static Value conjugate(BuiltInCall call) {
        List<Quantity> parts = call.vector(0, 4);
        Stream<Quantity> vector = parts.stream().skip(1).map(Quantity::negated);
        return new Value(
                call.numbers(0).type(),
                Stream.concat(Stream.of(parts.get(0)), vector).toList());
    }

    private static Value rotation(BuiltInCall call) {
        call.vector(0, 3).forEach(part -> call.requirePure(part.measure()));
        return Value.of(Type.QUATERNION, Quaternion.exp(call.numbers(0).exprs()).components(), Measure.ANY);
    }

    private static Value rotate(BuiltInCall call) {
        List<List<Expr>> matrix = rotationMatrix(call.quaternion(0));
        Measure measure = call.common(call.vector(1, 3));
        List<Expr> vector = call.numbers(1).exprs();
        return Value.of(
                Type.vector(3),
                matrix.stream().map(row -> call.graph().dot(row, vector)).toList(),
                measure);
    }

    /** Roll, pitch and yaw, such that the rotation is Rz(yaw) Ry(pitch) Rx(roll). */
    private static Value euler(BuiltInCall call) {
        Graph graph = call.graph();
        List<List<Expr>> matrix = rotationMatrix(call.quaternion(0));
        List<Expr> last = matrix.get(2);
        // Unlike asin, this form of the pitch survives a sine that rounding has pushed past 1.
        Expr level = last.get(1).squared().plus(last.get(2).squared()).sqrt();
        List<Expr> angles = List.of(
                graph.apply(Op.ATAN2, last.get(1), last.get(2)),
                graph.apply(Op.ATAN2, last.get(0).negated(), level),
                graph.apply(Op.ATAN2, matrix.get(1).get(0), matrix.get(0).get(0)));
        return Value.of(Type.vector(3), angles, Measure.RADIANS);
    }

    /** The rotation matrix from body to world, by rows. */
    private static List<List<Expr>> rotationMatrix(Quaternion q) {
        Expr one = q.w().graph().one();
        Expr x2 = q.x().plus(q.x());
        Expr y2 = q.y().plus(q.y());
        Expr z2 = q.z().plus(q.z());
        Expr xx = q.x().times(x2);
        Expr yy = q.y().times(y2);
        Expr zz = q.z().times(z2);
        Expr xy = q.x().times(y2);
        Expr xz = q.x().times(z2);
        Expr yz = q.y().times(z2);
        Expr wx = q.w().times(x2);
        Expr wy = q.w().times(y2);
        Expr wz = q.w().times(z2);
        return List.of(
                List.of(one.minus(yy.plus(zz)), xy.minus(wz), xz.plus(wy)),
                List.of(xy.plus(wz), one.minus(xx.plus(zz)), yz.minus(wx)),
                List.of(xz.minus(wy), yz.plus(wx), one.minus(xx.plus(yy))));
    }
}
