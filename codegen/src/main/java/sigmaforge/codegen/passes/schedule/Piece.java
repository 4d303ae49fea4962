package sigmaforge.codegen.passes.schedule;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import sigmaforge.codegen.program.Routine;
import sigmaforge.codegen.program.Slot;
import sigmaforge.codegen.program.Statement;
import sigmaforge.modeldsl.graph.Expr;

/**
 * The lines of one generated method.
 *
 * @param received for each value from an earlier method, the number of the field that carries it
 * @param passed the same for the values that later methods need
 * @param stored the values that earlier methods left in work arrays, which need no field
 */
public record Piece(
        List<Instruction> lines, Map<Expr, Integer> received, Map<Expr, Integer> passed, Map<Expr, Slot> stored) {
    /** Where a value from outside the method is found, if no field carries it. */
    public Slot slotOf(Expr value, Routine routine) {
        Slot slot = stored.get(value);
        return slot != null ? slot : routine.slotOf(value);
    }

    /** The name of the step of the algorithm that most of the lines belong to. */
    public String stage() {
        Map<String, Integer> sizes = new LinkedHashMap<>();
        lines.forEach(line -> sizes.merge(line.stage().name(), 1 + line.bytes(), Integer::sum));
        return sizes.entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse("part");
    }

    public boolean mayRefuse() {
        return lines.stream()
                .anyMatch(line -> line.action() instanceof Instruction.Perform perform
                        && (perform.statement() instanceof Statement.Require
                                || perform.statement() instanceof Statement.Iterate));
    }
}
