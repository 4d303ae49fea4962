package sigmaforge.codegen.passes.optimise;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import sigmaforge.codegen.program.Buffer;
import sigmaforge.codegen.program.Routine;
import sigmaforge.codegen.program.Statement;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Nodes;
import sigmaforge.modeldsl.graph.Op;

/**
 * Removes what no result depends on. Algorithms lean on this: they compute a whole factor or gain, and the columns
 * that are never used cost nothing.
 */
final class DeadCode {
    private final Routine routine;
    private final Set<Expr> liveValues = new HashSet<>();
    private final Set<Buffer> liveArrays = new HashSet<>();

    private DeadCode(Routine routine) {
        this.routine = routine;
    }

    static Routine remove(Routine routine) {
        return routine.with(new DeadCode(routine).live(routine.statements()));
    }

    /** Goes backwards, so that every reader is seen before what it reads is written. */
    private List<Statement> live(List<Statement> statements) {
        Deque<Statement> retained = new ArrayDeque<>();
        for (int i = statements.size() - 1; i >= 0; i--) {
            pruned(statements.get(i)).ifPresent(retained::addFirst);
        }
        return List.copyOf(retained);
    }

    private Optional<Statement> pruned(Statement statement) {
        if (statement instanceof Statement.Stage stage) {
            List<Expr> results =
                    stage.results().stream().filter(liveValues::contains).toList();
            return Optional.of(new Statement.Stage(stage.name(), stage.description(), results));
        }
        if (statement instanceof Statement.Loop loop) {
            List<Statement> body = live(loop.body());
            return body.isEmpty() ? Optional.empty() : Optional.of(new Statement.Loop(loop.iterations(), body));
        }
        if (statement instanceof Statement.Store store && !isLive(store.slot().buffer())) {
            return Optional.empty();
        }
        if (statement instanceof Statement.Call call) {
            if (call.writes().stream().noneMatch(this::isLive)) {
                return Optional.empty();
            }
            liveArrays.addAll(call.reads());
        }
        for (Expr node : Nodes.under(statement.needs(), liveValues::contains)) {
            if (liveValues.add(node) && node.op() == Op.SYMBOL) {
                liveArrays.add(routine.slotOf(node).buffer());
            }
        }
        return Optional.of(statement);
    }

    private boolean isLive(Buffer buffer) {
        return buffer.persists() || liveArrays.contains(buffer);
    }
}
