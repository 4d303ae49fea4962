package sigmaforge.workbench.smooth.gaussian;

import sigmaforge.codegen.algebra.Triangle;
import sigmaforge.workbench.rows.Records;

/** The smoothed estimates at a run of nodes, in SI. Node 0 is at the prior's time, and rows of one time share a node. */
public final class Trajectory {
    private final SmootherProgram program;
    private final Records nodes;
    private final int[] nodeOfRow;
    private final long regated;
    private final int n;
    private final int meanStart;
    private final int gainStart;

    Trajectory(SmootherProgram program, Records nodes, int[] nodeOfRow, long regated) {
        this.program = program;
        this.nodes = nodes;
        this.nodeOfRow = nodeOfRow;
        this.regated = regated;
        n = program.states().errorSize();
        meanStart = program.meanStart();
        gainStart = program.gainStart();
    }

    public int nodes() {
        return nodes.size();
    }

    /** The node of the row with this index, in the order of arrival. */
    public int nodeOf(int row) {
        return nodeOfRow[row];
    }

    public double mean(int node, int index) {
        return nodes.get(node, meanStart + index);
    }

    /** An entry of the covariance's lower Cholesky factor. */
    double factor(int node, int row, int column) {
        return column > row ? 0 : nodes.get(node, Triangle.index(row, column));
    }

    public double covariance(int node, int row, int column) {
        double sum = 0;
        for (int k = 0; k <= Math.min(row, column); k++) {
            sum += factor(node, row, k) * factor(node, column, k);
        }
        return sum;
    }

    /** An entry of the smoother's gain: the Jacobian of this node's error in the next one's. The last node has none. */
    double gain(int node, int row, int column) {
        return nodes.get(node, gainStart + row * n + column);
    }

    /** The covariance of this node's error {@code row} with the next node's error {@code column}. */
    public double crossCovariance(int node, int row, int column) {
        double sum = 0;
        for (int k = 0; k < n; k++) {
            sum += gain(node, row, k) * covariance(node + 1, k, column);
        }
        return sum;
    }

    Records records() {
        return nodes;
    }

    SmootherProgram program() {
        return program;
    }

    long regated() {
        return regated;
    }
}
