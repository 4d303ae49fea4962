package sigmaforge.modeldsl.check;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import sigmaforge.modeldsl.diagnostics.Findings;
import sigmaforge.modeldsl.graph.Evaluator;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Nodes;
import sigmaforge.modeldsl.model.Block.Equation;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Type;
import sigmaforge.modeldsl.model.Variable;

/**
 * Finds held inputs that the step adds to a state however short it is. Each step that a reading cuts off adds such an input
 * again. The step is tried at one arbitrary state, so the way in which it is written does not matter.
 */
final class Amounts {
    /** A step of no length, but for one that divides by it. */
    private static final double INSTANT = 1e-40;

    private static final double NUDGE = 1e-3;
    private static final double ROUNDING = 1e-13;

    /** With a fixed period a rate moves the state too. An amount has the state's dimension, and moves it by about itself. */
    private static final double MIN_GAIN = 0.25;

    /** The most operations to evaluate, so that a huge model is still checked quickly. */
    private static final long MAX_WORK = 1_000_000;

    private final Model model;
    private final Map<Expr, Double> point = new HashMap<>();
    private long work;

    private Amounts(Model model) {
        this.model = model;
        Random random = new Random(1);
        for (Model.State state : model.states()) {
            double low = Math.max(state.min(), Math.min(0, state.max() - 1));
            double width = Math.min(1, state.max() - low);
            double[] value =
                    random.doubles(state.variable().type().size(), 0.3, 0.7).toArray();
            double length = Math.sqrt(Arrays.stream(value).map(v -> v * v).sum());
            for (int i = 0; i < value.length; i++) {
                point.put(
                        state.variable().symbols().get(i),
                        isQuaternion(state.variable()) ? value[i] / length : low + width * value[i]);
            }
        }
        for (Model.Param param : model.params()) {
            for (int i = 0; i < param.initial().size(); i++) {
                point.put(param.variable().symbols().get(i), param.initial().get(i));
            }
        }
        model.inputVariables().stream()
                .filter(Amounts::isQuaternion)
                .forEach(turn -> point.put(turn.symbols().get(0), 1.0));
        point.put(model.dt(), INSTANT);
    }

    static void warn(Model model, Findings findings) {
        if (model.step().flow().isEmpty() && !model.inputs().isEmpty()) {
            new Amounts(model).warn(findings);
        }
    }

    private void warn(Findings findings) {
        for (Model.Input input : model.inputs()) {
            Variable variable = input.variable();
            if (input.timing() == Model.Input.Timing.HELD && !isQuaternion(variable)) {
                model.step().block().equations().stream()
                        .filter(equation -> work < MAX_WORK && adds(equation, variable))
                        .findFirst()
                        .ifPresent(equation -> findings.warn(
                                variable.at(),
                                "the input '" + variable.name() + "' is used as an amount: each step adds it to '"
                                        + equation.target().name() + "' again, even one that a reading cuts short",
                                "if it is what was gained since the last sample, end this line with 'accumulated';"
                                        + " if it is a rate, multiply it by dt"));
            }
        }
    }

    private boolean adds(Equation equation, Variable input) {
        boolean periodic = model.step().period().isPresent();
        if (periodic && !haveOneDimension(input, equation.target())) {
            return false;
        }
        List<Expr> nodes = Nodes.under(equation.value());
        Set<Expr> used = Set.copyOf(nodes);
        work += nodes.size();
        for (Expr component : input.symbols()) {
            if (used.contains(component) && work < MAX_WORK) {
                work += 3L * nodes.size();
                double[] still = changes(equation, component, 0);
                double[] once = changes(equation, component, NUDGE);
                double[] twice = changes(equation, component, 2 * NUDGE);
                for (int i = 0; i < still.length; i++) {
                    double gain = Math.abs(once[i] - still[i]);
                    boolean proportional = Math.abs(twice[i] - 2 * once[i] + still[i]) < 0.1 * gain;
                    if ((periodic || Math.abs(still[i]) < ROUNDING)
                            && proportional
                            && gain > (periodic ? MIN_GAIN * NUDGE : ROUNDING)
                            && (!periodic || keeps(equation, i))) {
                        return true;
                    }
                }
            }
        }
        return false;
    }

    /** Whether a fixed step carries a component over whole. One that forgets it follows the input, and does not sum it. */
    private boolean keeps(Equation equation, int component) {
        Expr own = equation.target().symbols().get(component);
        double value = point.getOrDefault(own, 0.0);
        return Math.abs(changes(equation, own, value + NUDGE)[component] - changes(equation, own, value)[component])
                < 1e-3 * NUDGE;
    }

    /** What the step adds to the state, with one symbol at this value, and other inputs and the noise at zero. */
    private double[] changes(Equation equation, Expr symbol, double value) {
        ToDoubleFunction<Expr> at = leaf -> leaf.equals(symbol) ? value : point.getOrDefault(leaf, 0.0);
        double[] changes = Evaluator.evaluate(equation.value(), at);
        for (int i = 0; i < changes.length; i++) {
            changes[i] -= at.applyAsDouble(equation.target().symbols().get(i));
        }
        return changes;
    }

    private static boolean haveOneDimension(Variable input, Variable state) {
        Expected given = Expected.of(input);
        Expected moved = Expected.of(state);
        return given.size().isPresent()
                && moved.size().isPresent()
                && given.dimension().equals(moved.dimension());
    }

    private static boolean isQuaternion(Variable variable) {
        return variable.type().equals(Type.QUATERNION);
    }
}
