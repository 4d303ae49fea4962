package sigmaforge.codegen.algorithm.routine;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import sigmaforge.codegen.algorithm.function.Bindings;
import sigmaforge.codegen.program.Memory;
import sigmaforge.codegen.program.Routine;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Nodes;
import sigmaforge.modeldsl.graph.Op;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.runtime.Status;

/** The test of a sensor's {@code when} line. It sees only the mean that the caller reads, so one routine serves every recipe. */
public final class Condition {
    /** The method of the runtime that the routines override. */
    public static final String METHOD = "runCondition";

    /** A condition in Kleene's logic. Where it turns on a NaN, such as an absent channel, it neither holds nor fails. */
    private record Truth(Expr holds, Expr fails) {}

    private Condition() {}

    /** The routine of each sensor that has a condition, if there is any. */
    public static Optional<FilterProgram.Part> hook(Model model) {
        Map<Integer, Routine> routines = new TreeMap<>();
        for (Sensor sensor : model.sensors()) {
            sensor.when()
                    .ifPresent(when -> routines.put(model.sensors().indexOf(sensor), routine(model, sensor, when)));
        }
        return routines.isEmpty()
                ? Optional.empty()
                : Optional.of(new FilterProgram.SensorHook(
                        METHOD, "Skips the reading unless its condition holds.", routines));
    }

    private static Routine routine(Model model, Sensor sensor, Sensor.When when) {
        RoutineContext context = new RoutineContext(model, Tape.Goal.SIZE);
        Tape tape = context.tape();
        Reading reading = new Reading(context, sensor, false);
        Bindings bindings = context.bindings()
                .with(Variable.symbols(model.stateVariables()), context.mean())
                .with(Variable.symbols(sensor.channels()), reading.values());
        for (int other = 0; other < model.sensors().size(); other++) {
            Expr flag = when.started().get(model.sensors().get(other).name());
            if (flag != null) {
                bindings = bindings.with(List.of(flag), List.of(tape.load(Memory.STARTED.at(other))));
            }
        }
        tape.require(certainly(bindings.resolve(List.of(when.holds())).get(0)), Status.SKIPPED);
        return context.end("test", "Test the condition.");
    }

    /** Without this, {@code read(x) != 0} would hold of a channel that was not read. */
    private static Expr certainly(Expr condition) {
        List<Truth> truths = Nodes.fold(List.of(condition), node -> !isConnective(node), (node, parts) -> {
            if (parts.isEmpty()) {
                return compared(node);
            }
            Truth a = parts.get(0);
            Truth b = parts.get(parts.size() - 1);
            return switch (node.op()) {
                case AND -> new Truth(a.holds().and(b.holds()), a.fails().or(b.fails()));
                case OR -> new Truth(a.holds().or(b.holds()), a.fails().and(b.fails()));
                default -> new Truth(/* holds= */ a.fails(), /* fails= */ a.holds());
            };
        });
        return truths.get(0).holds();
    }

    private static boolean isConnective(Expr node) {
        return node.op() == Op.AND || node.op() == Op.OR || node.op() == Op.NOT;
    }

    /** The opposite of a comparison is another comparison, and so is false of a NaN too. */
    private static Truth compared(Expr test) {
        List<Expr> sides = test.operands();
        return new Truth(
                test,
                switch (test.op()) {
                    case LESS -> sides.get(1).atMost(sides.get(0));
                    case LESS_OR_EQUAL -> sides.get(1).lessThan(sides.get(0));
                    case EQUAL ->
                        sides.get(0).lessThan(sides.get(1)).or(sides.get(1).lessThan(sides.get(0)));
                    default -> test.not();
                });
    }
}
