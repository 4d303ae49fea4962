package sigmaforge.workbench.smooth.gaussian;

import sigmaforge.codegen.offline.smoother.Operand;
import sigmaforge.codegen.offline.smoother.Task;
import sigmaforge.workbench.rows.Records;

/**
 * Smooths in place. Each node but the last holds its backward transition, and the last the filter's final estimate. Afterwards each
 * holds the smoothed factor, mean and offset from its old origin, and still its gain. Positions count from the last node.
 */
record BackwardSweep(SmootherProgram program, Records nodes) implements Scan.Sweep {
    static void run(SmootherProgram program, Records nodes, int threads) {
        double[] end = new double[program.gainStart()];
        nodes.read(nodes.size() - 1, 0, end);
        Scan.run(new BackwardSweep(program, nodes), nodes.size(), end, threads);
    }

    @Override
    public double[] through(int from, int to, double[] gaussian) {
        SmootherRoutines routines = new SmootherRoutines(program);
        int meanStart = program.meanStart();
        double[] smoothed = new double[program.gainStart()];
        routines.set(Operand.GAUSSIAN, gaussian);
        for (int position = from; position < to; position++) {
            int node = nodeAt(position);
            if (position > 0) {
                nodes.read(node, 0, routines.get(Operand.BACKWARD_TRANSITION));
                routines.run(Task.SMOOTH, node);
            }
            System.arraycopy(routines.get(Operand.GAUSSIAN), 0, smoothed, 0, smoothed.length);
            routines.run(Task.REPORT, node);
            nodes.write(node, 0, routines.get(Operand.GAUSSIAN));
            nodes.write(node, meanStart, routines.get(Operand.MEAN));
            routines.set(Operand.GAUSSIAN, smoothed);
        }
        return routines.get(Operand.GAUSSIAN);
    }

    @Override
    public double[] summary(int from, int to) {
        SmootherRoutines routines = new SmootherRoutines(program);
        nodes.read(nodeAt(from), 0, routines.get(Operand.COMPOSED_BACKWARD));
        for (int position = from + 1; position < to; position++) {
            nodes.read(nodeAt(position), 0, routines.get(Operand.BACKWARD_TRANSITION));
            routines.run(Task.COMPOSE_BACKWARD, nodeAt(position));
        }
        return routines.get(Operand.COMPOSED_BACKWARD);
    }

    @Override
    public double[] across(double[] summary, double[] gaussian) {
        SmootherRoutines routines = new SmootherRoutines(program);
        routines.set(Operand.BACKWARD_TRANSITION, summary);
        routines.set(Operand.GAUSSIAN, gaussian);
        routines.run(Task.SMOOTH, 0);
        return routines.get(Operand.GAUSSIAN);
    }

    private int nodeAt(int position) {
        return nodes.size() - 1 - position;
    }
}
