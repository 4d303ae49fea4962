package sigmaforge.codegen.passes.schedule;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import sigmaforge.codegen.program.Routine;
import sigmaforge.codegen.program.Slot;
import sigmaforge.codegen.program.Statement;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Nodes;
import sigmaforge.modeldsl.graph.Op;

/**
 * Turns statements into lines. A value is computed when a statement first needs it, in the order in which the algorithm
 * made it. It gets a line of its own if it is shared, named or large, and is otherwise written out where it is used.
 */
public final class Scheduler {
    /** An expression of this many operations is a line. */
    private static final int LINE = 7;

    /** Up to this many nodes keep the algorithm's order, in which chains overlap. More would not fit the registers so. */
    private static final int LONG_STAGE = 400;

    private static final Statement.Stage NO_STAGE = new Statement.Stage("part", "", List.of());

    private final Routine routine;
    private final Set<Expr> locals = new HashSet<>();
    private final Map<Expr, Integer> sizes = new HashMap<>();

    private Scheduler(Routine routine) {
        this.routine = routine;
    }

    public static List<Instruction> schedule(Routine routine) {
        Scheduler scheduler = new Scheduler(routine);
        scheduler.chooseLocals();
        return scheduler.rescueOverwrittenLoads(scheduler.lines());
    }

    private void chooseLocals() {
        Map<Expr, Integer> uses = new HashMap<>();
        routine.statements().forEach(statement -> statement.needs().forEach(need -> uses.merge(need, 1, Integer::sum)));
        List<Expr> nodes = Nodes.under(uses.keySet());
        for (int i = nodes.size() - 1; i >= 0; i--) {
            // A sign costs nothing where it is used, so it is repeated there and its operand is what is shared.
            int times = nodes.get(i).op() == Op.NEGATE ? uses.getOrDefault(nodes.get(i), 1) : 1;
            nodes.get(i).operands().forEach(operand -> uses.merge(operand, times, Integer::sum));
        }
        for (Expr node : nodes) {
            if (!node.operands().isEmpty()) {
                int size =
                        1 + node.operands().stream().mapToInt(this::inlineSize).sum();
                sizes.put(node, size);
                boolean notable =
                        uses.getOrDefault(node, 0) > 1 || routine.names().containsKey(node) || size >= LINE;
                if (notable && node.op() != Op.NEGATE) {
                    locals.add(node);
                }
            }
        }
    }

    private int inlineSize(Expr node) {
        return locals.contains(node) ? 0 : sizes.getOrDefault(node, 0);
    }

    private List<Instruction> lines() {
        List<Instruction> lines = new ArrayList<>();
        Set<Expr> done = new HashSet<>();
        Set<Statement> performed = Collections.newSetFromMap(new IdentityHashMap<>());
        Map<Expr, List<Statement.Store>> early = routine.statements().stream()
                .filter(statement -> statement instanceof Statement.Store store && store.isFinal())
                .map(Statement.Store.class::cast)
                .collect(Collectors.groupingBy(Statement.Store::value));
        List<Statement> statements = routine.statements();
        Deque<Statement.Stage> stages = new ArrayDeque<>();
        statements.stream().filter(Statement.Stage.class::isInstance).forEach(s -> stages.add((Statement.Stage) s));
        stages.add(NO_STAGE);
        for (Statement statement : statements) {
            List<Expr> needed = Nodes.under(statement.needs(), done::contains);
            for (Expr node : needed.size() > LONG_STAGE ? depthFirst(statement.needs(), done) : needed) {
                if (locals.contains(node) && done.add(node)) {
                    lines.add(line(
                            new Instruction.Compute(node), node.operands(), Bytes.of(node.op()), stages.getFirst()));
                    for (Statement.Store store : early.getOrDefault(node, List.of())) {
                        performed.add(store);
                        lines.add(line(new Instruction.Perform(store), store.needs(), 0, stages.getFirst()));
                    }
                }
            }
            if (statement instanceof Statement.Stage) {
                stages.removeFirst();
            } else if (!performed.contains(statement)) {
                lines.add(line(new Instruction.Perform(statement), statement.needs(), 0, stages.getFirst()));
            }
        }
        return lines;
    }

    /** The nodes that the results still need, each as late as it can be: just before the first node that reads it. */
    private static List<Expr> depthFirst(List<Expr> results, Set<Expr> done) {
        Comparator<Expr> youngestFirst = Comparator.comparingInt(Expr::id).reversed();
        Set<Expr> opened = new HashSet<>();
        Set<Expr> ordered = new LinkedHashSet<>();
        Deque<Expr> pending = new ArrayDeque<>();
        results.stream().sorted(youngestFirst).forEach(pending::push);
        while (!pending.isEmpty()) {
            Expr node = pending.getFirst();
            if (!done.contains(node) && opened.add(node)) {
                node.operands().stream().sorted(youngestFirst).forEach(pending::push);
            } else {
                ordered.add(pending.pop());
            }
        }
        return List.copyOf(ordered);
    }

    private Instruction line(Instruction.Action action, List<Expr> operands, int ownBytes, Statement.Stage stage) {
        List<Expr> reads = new ArrayList<>();
        return new Instruction(action, reads, ownBytes + writeOut(operands, reads), stage);
    }

    /** Collects what the expressions read when they are written out, and returns the bytes of the rest of them. */
    private int writeOut(List<Expr> expressions, List<Expr> reads) {
        int bytes = 0;
        for (Expr node : expressions) {
            if (locals.contains(node) || node.op() == Op.SYMBOL) {
                reads.add(node);
            } else {
                bytes += Bytes.of(node.op()) + writeOut(node.operands(), reads);
            }
        }
        return bytes;
    }

    /** The estimate is updated in place, so an old entry that is still needed is read before its slot is written. */
    private List<Instruction> rescueOverwrittenLoads(List<Instruction> lines) {
        Map<Expr, Integer> lastRead = new HashMap<>();
        Map<Slot, Expr> intact = new LinkedHashMap<>();
        for (int i = 0; i < lines.size(); i++) {
            for (Expr read : lines.get(i).reads()) {
                lastRead.put(read, i);
                if (read.op() == Op.SYMBOL && routine.slotOf(read).buffer().persists()) {
                    intact.put(routine.slotOf(read), read);
                }
            }
        }
        List<Instruction> safe = new ArrayList<>();
        for (int i = 0; i < lines.size(); i++) {
            for (Slot slot : overwritten(lines.get(i).action(), intact.keySet())) {
                Expr load = intact.remove(slot);
                if (load != null && lastRead.getOrDefault(load, 0) > i) {
                    safe.add(new Instruction(
                            new Instruction.Compute(load),
                            List.of(),
                            0,
                            lines.get(i).stage()));
                }
            }
            safe.add(lines.get(i));
        }
        return safe;
    }

    private static List<Slot> overwritten(Instruction.Action action, Set<Slot> candidates) {
        if (action instanceof Instruction.Perform perform) {
            if (perform.statement() instanceof Statement.Store store) {
                return List.of(store.slot());
            }
            if (perform.statement() instanceof Statement.Call call) {
                return candidates.stream()
                        .filter(slot -> call.writes().contains(slot.buffer()))
                        .toList();
            }
        }
        return List.of();
    }
}
