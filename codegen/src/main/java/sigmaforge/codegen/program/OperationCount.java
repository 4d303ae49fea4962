package sigmaforge.codegen.program;

import java.util.List;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Nodes;
import sigmaforge.modeldsl.graph.Op;

/**
 * The work of a routine.
 *
 * @param functions calls of elementary functions
 */
public record OperationCount(long arithmetic, long functions) {
    public static final OperationCount NONE = new OperationCount(0, 0);

    public static OperationCount of(List<Statement> statements) {
        OperationCount count = NONE;
        for (Expr node :
                Nodes.under(statements.stream().flatMap(s -> s.needs().stream()).toList())) {
            boolean free = node.operands().isEmpty() || node.op() == Op.NEGATE;
            count = count.plus(isFunction(node.op()) ? new OperationCount(0, 1) : new OperationCount(free ? 0 : 1, 0));
        }
        for (Statement statement : statements) {
            if (statement instanceof Statement.Call call) {
                count = count.plus(new OperationCount(call.operations(), 0));
            } else if (statement instanceof Statement.Loop loop) {
                count = count.plus(of(loop.body()).times(loop.iterations()));
            } else if (statement instanceof Statement.Iterate iterate) {
                OperationCount iteration = of(iterate.test())
                        .plus(iterate.body().map(OperationCount::of).orElse(NONE));
                count = iterate.opening().stream()
                        .map(OperationCount::of)
                        .reduce(count, OperationCount::plus)
                        .plus(iteration.times(iterate.maxIterations()));
            }
        }
        return count;
    }

    private static OperationCount of(Statement.Phase phase) {
        return of(phase.routine().statements());
    }

    /** Whether the operation is one of the runtime's elementary functions. */
    public static boolean isFunction(Op op) {
        return switch (op) {
            case POW, EXP, LOG, SIN, COS, TAN, ASIN, ACOS, ATAN, ATAN2, SINH, COSH, TANH, BESSEL -> true;
            default -> false;
        };
    }

    public OperationCount plus(OperationCount other) {
        return new OperationCount(arithmetic + other.arithmetic, functions + other.functions);
    }

    private OperationCount times(int iterations) {
        return new OperationCount(iterations * arithmetic, iterations * functions);
    }
}
