package sigmaforge.workbench.smooth.gaussian;

import sigmaforge.codegen.algebra.Triangle;
import sigmaforge.workbench.rows.Records;

/** The smoothed estimates at a run of nodes, in SI. Node 0 is at the prior's time, and rows of one time share a node. */
public final class Trajectory {
    private final Program program;
    private final Records nodes;
    private final int[] nodeOfRow;
    private final long rejudged;
    private final int n;
    private final int meanStart;
    private final int gainStart;

    Trajectory(Program program, Records nodes, int[] nodeOfRow, long rejudged) {
        this.program = program;
        this.nodes = nodes;
        this.nodeOfRow = nodeOfRow;
        this.rejudged = rejudged;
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

    /** An entry of the smoother's gain: the slope of this node's error on the next one's. The last node has none. */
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

    Program program() {
        return program;
    }

    long rejudged() {
        return rejudged;
    }
}
