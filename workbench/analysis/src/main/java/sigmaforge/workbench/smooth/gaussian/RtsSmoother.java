package sigmaforge.workbench.smooth.gaussian;

import java.util.function.LongConsumer;
import sigmaforge.codegen.offline.smoother.Operand;
import sigmaforge.codegen.offline.smoother.Task;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.runtime.Estimator;
import sigmaforge.workbench.rows.Records;
import sigmaforge.workbench.rows.StoredRows;
import sigmaforge.workbench.smooth.OrderedReplay;

/** The smoother of Rauch, Tung and Striebel, on the backward transitions that the filter itself computes. */
final class RtsSmoother {
    private RtsSmoother() {}

    static Trajectory smooth(
            SmootherProgram program, Estimator filter, StoredRows rows, int threads, LongConsumer progress) {
        Records nodes = new Records(program.backwardTransitionSize());
        int start = program.generated().backwardTransitionStart();
        ForwardPass pass = new ForwardPass(program, filter, (epoch, routines) -> {
            if (epoch > 0) {
                nodes.write(nodes.add(), 0, routines.get(Operand.AUXILIARY), start, nodes.width());
            }
        });
        OrderedReplay replay = pass.run(rows, progress);
        try {
            pass.last().run(Task.START, nodes.size());
        } catch (RefusedException e) {
            throw new BadInputException(
                    "the filter has no prior, and the log's readings leave a state undetermined; there is nothing to"
                            + " smooth from");
        }
        nodes.add(pass.last().get(Operand.GAUSSIAN));
        try {
            BackwardSweep.run(program, nodes, threads);
        } catch (RefusedException e) {
            throw new BadInputException("the smoother cannot go back past " + e.explained(pass.times));
        }
        return new Trajectory(program, nodes, replay.nodes(), replay.regated());
    }
}
