package sigmaforge.codegen.program;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.runtime.Status;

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

    /** Calls a kernel, which does this many operations. {@link Kernel#call} makes one. */
    record Call(Kernel kernel, List<Buffer> reads, List<Buffer> writes, List<Integer> sizes, long operations)
            implements Statement {
        /** The same call on other arrays. */
        public Call on(List<Buffer> otherReads, List<Buffer> otherWrites) {
            return new Call(kernel, otherReads, otherWrites, sizes, operations);
        }

        /** For a kernel that skips the zeros of a matrix with so many entries. */
        public Call sparse(long nonzeros, long entries) {
            return new Call(kernel, reads, writes, sizes, operations / entries * nonzeros);
        }

        public boolean draws() {
            return kernel.derivative() == Kernel.Rule.RANDOM;
        }

        /** The same draw, with the generator in another array. */
        public Call drawingFrom(Buffer generator) {
            return on(
                    Stream.concat(Stream.of(generator), reads.stream().skip(1)).toList(), writes);
        }
    }

    /** A routine that another one runs. */
    record Phase(String name, String description, Routine routine) {}

    /**
     * Runs other routines. They use the same work arrays, so this stands only at the start of its own routine. If an
     * opening phase is refused, so is the whole. Then the test and the body alternate until the test is refused, at most so
     * many times. A refusal of the body is for the next test to notice.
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
