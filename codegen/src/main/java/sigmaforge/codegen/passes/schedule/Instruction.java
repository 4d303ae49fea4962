package sigmaforge.codegen.passes.schedule;

import java.util.List;
import sigmaforge.codegen.program.Statement;
import sigmaforge.modeldsl.graph.Expr;

/**
 * One line of generated code.
 *
 * @param reads the loads and the earlier values that it mentions, as often as it mentions them
 * @param bytes the most bytecode that its operators and constants can take
 * @param stage the step of the algorithm that it belongs to
 */
public record Instruction(Action action, List<Expr> reads, int bytes, Statement.Stage stage) {
    /** What a line does. */
    public sealed interface Action {}

    /** Gives a value a local variable. For a load, this rescues what its slot holds before that is overwritten. */
    public record Compute(Expr value) implements Action {}

    /** Carries out a statement. */
    public record Perform(Statement statement) implements Action {}
}
