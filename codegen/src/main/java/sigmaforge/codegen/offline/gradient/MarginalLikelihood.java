package sigmaforge.codegen.offline.gradient;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import sigmaforge.codegen.program.Buffer;
import sigmaforge.codegen.program.ConstantTable;
import sigmaforge.codegen.program.Kernel;
import sigmaforge.codegen.program.KernelTable;
import sigmaforge.codegen.program.Routine;
import sigmaforge.codegen.program.Slot;
import sigmaforge.codegen.program.Statement;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;

/**
 * The likelihood of a reading under weighted particles, which is the sum that their weights are divided by (Särkkä and
 * Svensson 2023, algorithm 16.16). A Gaussian filter's routines divide no weights, and stay as they are.
 */
final class MarginalLikelihood {
    private static final Buffer GENERATOR = new Buffer.Named("this.generator");

    private static final Kernel LOG_OF_SUM =
            Kernel.of(SensitivityKernels.class, "logOfSum", 2, sizes -> 0, new Kernel.OwnKernel(1, 1));

    private MarginalLikelihood() {}

    /** The update, which now stores its negative log-likelihood. A filter that looks ahead divides twice. */
    static Routine reported(Routine update, Slot term) {
        List<Statement> statements = new ArrayList<>();
        Map<Expr, Slot> slots = new HashMap<>(update.slots());
        List<Expr> logs = new ArrayList<>();
        for (Statement statement : update.statements()) {
            statements.add(statement);
            if (statement instanceof Statement.Call call && call.kernel().equals(KernelTable.NORMALISE)) {
                Graph graph = slots.keySet().iterator().next().graph();
                Buffer sum = new Buffer.Work(ConstantTable.unknown(1), Integer.MAX_VALUE - logs.size());
                List<Buffer> reads = List.of(call.reads().get(0), call.writes().get(0));
                statements.add(LOG_OF_SUM.call(reads, List.of(sum), call.sizes().get(0)));
                Expr log = graph.symbol("load");
                slots.put(log, sum.at(0));
                logs.add(log);
                statements.add(new Statement.Store(term, graph.sum(logs).negated()));
            }
        }
        return new Routine(statements, slots, update.names());
    }

    /** The routine, changed to draw its particles from the caller's seed and not from the recipe's. */
    static Routine reseedable(Routine routine) {
        return routine.with(routine.statements().stream()
                .map(statement -> statement instanceof Statement.Call call
                                && call.draws()
                                && call.reads().get(0) instanceof Buffer.Constant
                        ? call.drawingFrom(GENERATOR)
                        : statement)
                .toList());
    }
}
