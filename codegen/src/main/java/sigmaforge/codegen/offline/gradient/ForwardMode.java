package sigmaforge.codegen.offline.gradient;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sigmaforge.codegen.passes.optimise.Optimiser;
import sigmaforge.codegen.program.Buffer;
import sigmaforge.codegen.program.ConstantTable;
import sigmaforge.codegen.program.KernelTable;
import sigmaforge.codegen.program.Memory;
import sigmaforge.codegen.program.Routine;
import sigmaforge.codegen.program.Slot;
import sigmaforge.codegen.program.Statement;
import sigmaforge.modeldsl.graph.Derivatives;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.graph.Nodes;
import sigmaforge.modeldsl.graph.Op;
import sigmaforge.runtime.random.Draws;

/**
 * Forward-mode differentiation of a recorded routine. Beside each store goes one of the value's derivative, and beside
 * each kernel its rule. No method, form or modifier is known here, so all of them have exact derivatives.
 */
final class ForwardMode {
    private final Routine routine;
    private final SensitivityMemory memory;
    private final Map<Expr, Slot> slots;
    private final Map<Expr, Expr> sensitivities = new HashMap<>();
    private final Map<Buffer, Buffer> derivativeArrays = new HashMap<>();
    private final Map<ConstantTable, Integer> arrays = new HashMap<>();

    private ForwardMode(Routine routine, SensitivityMemory memory) {
        this.routine = routine;
        this.memory = memory;
        slots = new HashMap<>(routine.slots());
    }

    static Routine of(Routine routine, SensitivityMemory memory) {
        ForwardMode tangent = new ForwardMode(routine, memory);
        return Optimiser.optimise(
                new Routine(tangent.differentiated(routine.statements()), tangent.slots, routine.names()));
    }

    /** The name of the array that holds an array's derivatives. */
    static String sensitivityOf(String array) {
        return array + "Sensitivity";
    }

    private List<Statement> differentiated(List<Statement> statements) {
        List<Statement> differentiated = new ArrayList<>();
        for (Statement statement : statements) {
            if (statement instanceof Statement.Store store) {
                differentiated.add(store);
                placeOfSensitivity(store.slot())
                        .ifPresent(slot -> differentiated.add(new Statement.Store(slot, sensitivity(store.value()))));
            } else if (statement instanceof Statement.Call call) {
                differentiated.addAll(call.draws() ? draw(call) : kernel(call));
            } else if (statement instanceof Statement.Loop loop) {
                differentiated.add(new Statement.Loop(loop.iterations(), differentiated(loop.body())));
            } else if (statement instanceof Statement.Iterate loop) {
                differentiated.add(new Statement.Iterate(
                        loop.opening().stream().map(this::phase).toList(),
                        loop.maxIterations(),
                        phase(loop.test()),
                        loop.body().map(this::phase)));
            } else if (statement instanceof Statement.Stage stage) {
                List<Expr> results = Stream.concat(
                                stage.results().stream(),
                                stage.results().stream().map(this::sensitivity))
                        .toList();
                differentiated.add(new Statement.Stage(stage.name(), stage.description(), results));
            } else {
                differentiated.add(statement);
            }
        }
        return differentiated;
    }

    private Statement.Phase phase(Statement.Phase phase) {
        return new Statement.Phase(phase.name(), phase.description(), of(phase.routine(), memory));
    }

    private Expr sensitivity(Expr value) {
        for (Expr node : Nodes.under(List.of(value), sensitivities::containsKey)) {
            if (!sensitivities.containsKey(node)) {
                sensitivities.put(node, node.op() == Op.SYMBOL ? loadedSensitivity(node) : chained(node));
            }
        }
        return known(value);
    }

    private Expr known(Expr node) {
        return Objects.requireNonNull(sensitivities.get(node));
    }

    private Expr loadedSensitivity(Expr load) {
        Optional<Slot> place = placeOfSensitivity(routine.slotOf(load));
        if (place.isEmpty()) {
            return load.graph().zero();
        }
        Expr symbol = load.graph().symbol("sensitivity");
        slots.put(symbol, place.get());
        return symbol;
    }

    /** Some functions are infinitely steep at a point that filters do visit, such as the root of no variance. */
    private Expr chained(Expr node) {
        Graph graph = node.graph();
        List<Expr> operands = node.operands().stream().map(this::known).toList();
        if (operands.stream().allMatch(Expr::isZero)) {
            return graph.zero();
        }
        return switch (node.op()) {
            case SQRT ->
                node.operand(0).greaterThan(Double.MIN_NORMAL).select(Derivatives.chain(node, operands), graph.zero());
            case POW, ASIN, ACOS, ATAN2 ->
                graph.sum(IntStream.range(0, operands.size())
                        .mapToObj(i -> share(node, operands, i))
                        .toList());
            default -> Derivatives.chain(node, operands);
        };
    }

    /** What one operand adds to the derivative, which is nothing if it does not move. */
    private static Expr share(Expr node, List<Expr> operands, int operand) {
        Expr zero = node.graph().zero();
        List<Expr> alone = new ArrayList<>(Collections.nCopies(operands.size(), zero));
        alone.set(operand, operands.get(operand));
        return node.graph().apply(Op.EQUAL, operands.get(operand), zero).select(zero, Derivatives.chain(node, alone));
    }

    private Optional<Slot> placeOfSensitivity(Slot slot) {
        if (slot.buffer() instanceof Buffer.Named || slot.buffer() instanceof Buffer.Scalar) {
            return memory.sensitivityOf(slot);
        }
        Buffer derivativeArray = derivativeArray(slot.buffer());
        return derivativeArray instanceof Buffer.Constant
                ? Optional.empty()
                : Optional.of(new Slot(derivativeArray, slot.index(), slot.stride()));
    }

    /** The array of an array's derivatives. That of the filter's memory is a copy, for a kernel to work on. */
    private Buffer derivativeArray(Buffer buffer) {
        return derivativeArrays.computeIfAbsent(buffer, unused -> {
            if (buffer instanceof Buffer.Work work) {
                return array(new ConstantTable(work.template()
                        .values()
                        .map(known -> Double.isNaN(known) ? known : 0)
                        .toArray()));
            }
            if (buffer instanceof Buffer.Shared shared) {
                return new Buffer.Shared(sensitivityOf(shared.name()), shared.size());
            }
            if (buffer instanceof Buffer.Constant constant) {
                return zeros(constant.values().size());
            }
            return memory.partFor(buffer)
                    .map(part -> array(ConstantTable.unknown(part.size())))
                    .or(() -> memory.derivativeArrayOf(buffer))
                    .orElseThrow(() ->
                            new IllegalStateException("a kernel works on " + buffer + ", which has no derivatives"));
        });
    }

    /** Negative ordinals keep these apart from the routine's own arrays. */
    private Buffer array(ConstantTable template) {
        return new Buffer.Work(template, -arrays.merge(template, 1, Integer::sum));
    }

    private static Buffer zeros(int size) {
        return new Buffer.Constant(new ConstantTable(new double[size]));
    }

    private List<Statement> kernel(Statement.Call call) {
        List<Statement> statements = new ArrayList<>(List.of(call));
        Stream.concat(call.reads().stream(), call.writes().stream())
                .forEach(buffer -> memory.partFor(buffer)
                        .ifPresent(part -> statements.add(
                                copy(Memory.AUXILIARY, part.start(), derivativeArray(buffer), 0, part.size()))));
        statements.addAll(KernelRules.of(
                call,
                call.reads().stream().map(this::derivativeArray).toList(),
                call.writes().stream().map(this::derivativeArray).toList(),
                size -> array(ConstantTable.unknown(size))));
        call.writes()
                .forEach(buffer -> memory.partFor(buffer)
                        .ifPresent(part -> statements.add(
                                copy(derivativeArray(buffer), 0, Memory.AUXILIARY, part.start(), part.size()))));
        return statements;
    }

    /** Draws do not depend on the params. They look for their generator at the end of an array, where it no longer is. */
    private List<Statement> draw(Statement.Call call) {
        call.writes()
                .forEach(buffer -> derivativeArrays.put(
                        buffer, zeros(((Buffer.Work) buffer).template().size())));
        Buffer generator = array(ConstantTable.unknown(Draws.STATE_SIZE));
        return List.of(
                copy(Memory.AUXILIARY, memory.auxiliary() - Draws.STATE_SIZE, generator, 0, Draws.STATE_SIZE),
                call.drawingFrom(generator));
    }

    private static Statement copy(Buffer from, int start, Buffer to, int target, int size) {
        return KernelTable.copy(from.from(start), to.from(target), size);
    }
}
