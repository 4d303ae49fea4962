package sigmaforge.codegen.program;

import java.util.List;
import java.util.Optional;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.runtime.Status;
import sigmaforge.runtime.filter.Kernels;

/**
 * One effect of a routine. Expressions are pure and are computed when a statement first needs them. A symbol stands
 * for what its slot held when the routine began or, in a work array, once the array was filled.
 */
public sealed interface Statement {
    /** The expressions that must be computed by the time this runs. */
    default List<Expr> needs() {
        return List.of();
    }

    /** Writes a number. */
    record Store(Slot slot, Expr value) implements Statement {
        @Override
        public List<Expr> needs() {
            return List.of(value);
        }

        /** Whether nothing else writes the slot, so that it may be written early and holds the value from then on. */
        public boolean isFinal() {
            return slot.buffer() instanceof Buffer.Work;
        }
    }

    /** Leaves the routine with a status unless the condition holds. */
    record Require(Expr condition, Status otherwise) implements Statement {
        @Override
        public List<Expr> needs() {
            return List.of(condition);
        }
    }

    /**
     * Calls a static method of the runtime, which does this many operations.
     *
     * @param owner {@link Kernels}, or a class with a method {@code initialise} for the constructor to call
     */
    record Call(
            Class<?> owner,
            String kernel,
            List<Buffer> reads,
            List<Buffer> writes,
            List<Integer> sizes,
            long operations)
            implements Statement {
        public Call(String kernel, List<Buffer> reads, List<Buffer> writes, List<Integer> sizes, long operations) {
            this(Kernels.class, kernel, reads, writes, sizes, operations);
        }
    }

    /** A routine that another one runs. */
    record Phase(String name, String description, Routine routine) {}

    /**
     * Runs other routines, which use the same work arrays, and so stands only at the start of its own. A refusal by an
     * opening phase is that of the whole. Then come at most so many turns of the test, until it refuses, and of the body,
     * whose refusals are for the next test to notice.
     */
    record Iterate(List<Phase> opening, int maxIterations, Phase test, Optional<Phase> body) implements Statement {}

    /** Runs the stores of its body a fixed number of times. */
    record Loop(int iterations, List<Statement> body) implements Statement {}

    /** Ends a step of the algorithm, with its results. Everything since the previous stage belongs to it. */
    record Stage(String name, String description, List<Expr> results) implements Statement {
        @Override
        public List<Expr> needs() {
            return results;
        }
    }
}
