package sigmaforge.codegen.algorithm.function;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.graph.Op;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Spread;
import sigmaforge.runtime.Status;

/** What the model's symbols stand for in one routine. */
public final class Bindings {
    private final Tape tape;
    private final Map<Expr, Expr> values;
    private final double spreadFactor;
    private final List<Bound> bounds;

    public Bindings(Tape tape) {
        this(tape, Map.of(), 1, List.of());
    }

    private Bindings(Tape tape, Map<Expr, Expr> values, double spreadFactor, List<Bound> bounds) {
        this.tape = tape;
        this.bounds = bounds;
        this.spreadFactor = spreadFactor;
        this.values = values;
    }

    /** With the model's t and dt bound. A fixed period stays a constant, which is one node with all others of its value. */
    public static Bindings ofClock(Tape tape, Model model, Expr time, Expr dt) {
        Expr length = model.dt().isConstant() ? tape.graph().constant(model.dt().value()) : dt;
        return new Bindings(tape).with(List.of(model.time(), model.dt()), List.of(time, length));
    }

    public Tape tape() {
        return tape;
    }

    public Bindings with(List<Expr> symbols, List<Expr> replacements) {
        Map<Expr, Expr> more = new HashMap<>(values);
        for (int i = 0; i < symbols.size(); i++) {
            more.put(symbols.get(i), replacements.get(i));
        }
        return new Bindings(tape, more, spreadFactor, bounds);
    }

    /** The bindings under which each spread stands for this many times its covariance. */
    public Bindings withSpreadsTimes(double factor) {
        return new Bindings(tape, values, factor, bounds);
    }

    /** The bindings under which the model is evaluated only within these bounds of its states. */
    public Bindings within(List<Bound> domain) {
        return new Bindings(tape, values, spreadFactor, domain);
    }

    public List<Bound> bounds() {
        return bounds;
    }

    /** The nearest value of the states that is clear of their bounds, for an estimate with this mean. */
    public List<Expr> withinBounds(List<Expr> mean, List<Expr> value) {
        List<Expr> within = new ArrayList<>(value);
        for (Bound bound : bounds) {
            Expr own = value.get(bound.value());
            within.set(
                    bound.value(),
                    own.equals(mean.get(bound.value())) ? own : bound.cleared(own, mean.get(bound.value())));
        }
        return within;
    }

    /** The same for an offset from the mean. */
    public Matrix withinBounds(List<Expr> mean, Matrix offset) {
        List<Expr> within = new ArrayList<>(offset.column(0));
        for (Bound bound : bounds) {
            Expr from = mean.get(bound.value());
            within.set(
                    bound.error(),
                    bound.cleared(from.plus(offset.get(bound.error(), 0)), from).minus(from));
        }
        return bounds.isEmpty() ? offset : Matrix.vector(tape, within);
    }

    /** Expressions of the model, in the routine's graph. */
    public List<Expr> resolve(List<Expr> expressions) {
        return tape.graph().substitute(expressions, values);
    }

    /** The spread's covariance. The routine is refused where it is not one. */
    public Matrix covariance(Spread spread) {
        Graph graph = tape.graph();
        int n = spread.covariance().size();
        List<Expr> entries =
                resolve(spread.covariance().stream().flatMap(List::stream).toList());
        Matrix covariance = Matrix.of(tape, n, n, (i, j) -> entries.get(Math.max(i, j) * n + Math.min(i, j)));
        List<Expr> conditions = new ArrayList<>();
        resolve(spread.magnitudes())
                .forEach(magnitude -> conditions.add(isNegative(magnitude).not()));
        boolean correlated = IntStream.range(0, n * n)
                .anyMatch(i -> i / n != i % n && !entries.get(i).isZero());
        if (correlated && !entries.stream().allMatch(Expr::isConstant)) {
            conditions.add(covariance.isPositiveSemidefinite());
        } else if (conditions.isEmpty()) {
            covariance
                    .diagonal()
                    .forEach(variance -> conditions.add(isNegative(variance).not()));
        }
        tape.require(graph.all(conditions), Status.NEGATIVE_SPREAD);
        return covariance.times(graph.constant(spreadFactor));
    }

    /** A square is not, nor is a positive constant times what is not. Many spreads then share the test of dt. */
    private static Expr isNegative(Expr value) {
        boolean product = value.op() == Op.MULTIPLY;
        if (product && value.operand(0).equals(value.operand(1))) {
            return value.graph().zero();
        }
        return product && value.operand(0).value() > 0 ? isNegative(value.operand(1)) : value.lessThan(0);
    }
}
