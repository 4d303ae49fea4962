package sigmaforge.codegen.passes.schedule;

import sigmaforge.codegen.program.Statement;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Op;

/** The bytecode that lines take. */
final class Bytes {
    /** HotSpot never compiles a method of more than 8,000 bytes. */
    static final int BUDGET = 7900;

    // The longest encodings: wide locals, an index from the constant pool, and an index that moves with a loop.
    private static final int LOCAL = 4;
    private static final int ELEMENT = 14;
    private static final int BRANCH = 8;
    private static final int CALL = 48;

    private static final int USUAL_ACCESS = 3;

    private Bytes() {}

    /** The most that one operator or constant takes. */
    static int of(Op op) {
        return switch (op) {
            case ADD, SUBTRACT, MULTIPLY, DIVIDE, NEGATE -> 1;
            default -> op.isCondition() || op == Op.SELECT ? BRANCH : 3;
        };
    }

    /** The most that a line takes if all that it reads is in locals already. */
    static int max(Instruction line) {
        int bytes = line.bytes();
        for (Expr read : line.reads()) {
            bytes += LOCAL + (read.op().isCondition() ? 2 * BRANCH : 0);
        }
        if (line.action() instanceof Instruction.Compute compute) {
            Op op = compute.value().op();
            return bytes + ELEMENT + 2 * LOCAL + (op == Op.SYMBOL || op.isCondition() ? 2 * BRANCH : 0);
        }
        return bytes + (((Instruction.Perform) line.action()).statement() instanceof Statement.Store ? ELEMENT : CALL);
    }

    /** The most that it takes to bring values into locals. */
    static int toFetch(int values) {
        return values * (ELEMENT + LOCAL);
    }

    /** About what a line takes. */
    static int usual(Instruction line) {
        return line.bytes() + USUAL_ACCESS * (line.reads().size() + 1);
    }
}
