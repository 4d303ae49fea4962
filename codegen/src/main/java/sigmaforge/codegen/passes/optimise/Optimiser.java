package sigmaforge.codegen.passes.optimise;

import java.util.List;
import java.util.function.UnaryOperator;
import sigmaforge.codegen.program.Routine;

/** The passes over a recorded routine, in order. Sharing and constant folding are done by then: the graph does them. */
public final class Optimiser {
    private static final List<UnaryOperator<Routine>> PASSES = List.of(IdleStatements::remove, DeadCode::remove);

    private Optimiser() {}

    public static Routine optimise(Routine recorded) {
        Routine routine = recorded;
        for (UnaryOperator<Routine> pass : PASSES) {
            routine = pass.apply(routine);
        }
        return routine;
    }
}
