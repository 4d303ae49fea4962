package sigmaforge.codegen.program;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.runtime.filter.Recursion;

/**
 * One computation of a filter, such as its step.
 *
 * @param slots where the value of each symbol is found
 * @param names what to call the values that have a name in the model or in the algorithm
 */
public record Routine(List<Statement> statements, Map<Expr, Slot> slots, Map<Expr, String> names) {
    public Routine with(List<Statement> others) {
        return new Routine(List.copyOf(others), slots, names);
    }

    /** This routine, with a statement that needs none of its values in front. */
    public Routine after(Statement first) {
        Statement stage = new Statement.Stage("iterate", "Iterate.", List.of());
        return with(Stream.concat(Stream.of(first, stage), statements.stream()).toList());
    }

    /** Whether it covers only the common case, and so needs a general routine beside it. */
    public boolean isForCommonCase() {
        return statements.stream()
                .anyMatch(statement -> statement instanceof Statement.Iterate loop
                        ? loop.opening().stream()
                                .anyMatch(phase -> phase.routine().isForCommonCase())
                        : statement instanceof Statement.Require check && check.otherwise() == Recursion.NOT_COMMON);
    }

    public Slot slotOf(Expr symbol) {
        return Objects.requireNonNull(slots.get(symbol), symbol::toString);
    }
}
