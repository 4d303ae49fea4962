package sigmaforge.codegen.passes.optimise;

import sigmaforge.codegen.program.Routine;

/** The passes over a recorded routine, in order. Sharing and constant folding are done by then: the graph does them. */
public final class Optimiser {

    private Optimiser() {}

    public static Routine optimise(Routine recorded) {
        return DeadCode.remove(IdleStatements.remove(recorded));
    }
}
