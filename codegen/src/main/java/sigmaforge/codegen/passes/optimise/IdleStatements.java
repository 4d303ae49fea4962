package sigmaforge.codegen.passes.optimise;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import sigmaforge.codegen.program.Buffer;
import sigmaforge.codegen.program.Routine;
import sigmaforge.codegen.program.Statement;
import sigmaforge.modeldsl.graph.Expr;

/** Removes the checks that always pass, and the stores that put back what was there. */
final class IdleStatements {
    private IdleStatements() {}

    static Routine remove(Routine routine) {
        Set<Buffer> overwritten = new HashSet<>();
        Set<Expr> established = new HashSet<>();
        List<Statement> retained = new ArrayList<>();
        for (Statement statement : routine.statements()) {
            boolean idle = false;
            if (statement instanceof Statement.Require require) {
                idle = require.condition().is(1) || !established.add(require.condition());
            } else if (statement instanceof Statement.Store store) {
                idle = store.slot().equals(routine.slots().get(store.value()))
                        && !overwritten.contains(store.slot().buffer());
            } else if (statement instanceof Statement.Call call) {
                overwritten.addAll(call.writes());
            }
            if (!idle) {
                retained.add(statement);
            }
        }
        return routine.with(retained);
    }
}
