package sigmaforge.workbench.bound;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import sigmaforge.modeldsl.graph.Derivatives;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.graph.Nodes;
import sigmaforge.modeldsl.graph.Op;
import sigmaforge.modeldsl.model.Block;
import sigmaforge.modeldsl.model.Noise;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.workbench.simulate.Formula;
import sigmaforge.workbench.simulate.TruthScope;

/**
 * A block as a Gaussian density given the state. Its formula gives the Jacobian of the mean, the covariance, and, if
 * that depends on the state, its derivative in each of the state's errors.
 *
 * @param rows the size of the block's error
 * @param columns the size of the state's
 * @param varies whether any of these depends on the state
 */
record LinearisedBlock(Formula formula, int rows, int columns, boolean varies) {
    /** The formula's matrices at one true state. */
    record Matrices(RealMatrix jacobian, RealMatrix covariance, List<RealMatrix> covarianceDerivatives) {}

    static LinearisedBlock of(String name, Block block, List<Variable> states, TruthScope scope) {
        Graph graph = scope.graph();
        Map<Expr, Expr> moved = new HashMap<>();
        List<Expr> deltas = new ArrayList<>();
        for (Variable state : states) {
            List<Expr> delta = scope.symbols("delta", state.type().errorSize());
            TruthScope.assign(moved, state.symbols(), state.type().plus(scope.adopt(state.symbols()), delta));
            deltas.addAll(delta);
        }
        List<Expr> noises = new ArrayList<>();
        for (Noise noise : block.noises()) {
            if (noise.distribution().isPresent()) {
                throw new NoBoundException("it is worked out for Gaussian noise, and the model has a '~'");
            }
            noises.addAll(scope.standIns("noise", noise.variable(), moved));
        }
        Map<Expr, Expr> zeros = new HashMap<>();
        deltas.forEach(delta -> zeros.put(delta, graph.zero()));
        noises.forEach(noise -> zeros.put(noise, graph.zero()));
        List<Expr> error = new ArrayList<>();
        List<Expr> direct = new ArrayList<>();
        for (Block.Equation equation : block.equations()) {
            List<Expr> value = scope.adopt(equation.value(), moved);
            requireRegular(value, deltas, noises);
            List<Expr> change = equation.target().type().minus(value, graph.substitute(value, zeros));
            List<Expr> added = equation.added()
                    .map(noise -> scope.adopt(noise.variable().symbols(), moved))
                    .orElse(null);
            for (int i = 0; i < change.size(); i++) {
                error.add(change.get(i));
                direct.add(added == null ? change.get(i) : change.get(i).plus(added.get(i)));
            }
        }
        List<Expr> covariance = scope.noiseCovariance(block, direct, noises);
        List<Expr> results = new ArrayList<>();
        deltas.forEach(delta -> results.addAll(Derivatives.of(error, delta)));
        results.addAll(covariance);
        List<Expr> covarianceDerivatives = new ArrayList<>();
        deltas.forEach(delta -> covarianceDerivatives.addAll(Derivatives.of(covariance, delta)));
        if (!graph.substitute(covarianceDerivatives, zeros).stream().allMatch(Expr::isZero)) {
            results.addAll(covarianceDerivatives);
        }
        List<Expr> atTruth = graph.substitute(results, zeros);
        boolean varies = !Nodes.dependingOn(scope.states(), atTruth).isEmpty();
        return new LinearisedBlock(scope.function(name, List.of(), atTruth), error.size(), deltas.size(), varies);
    }

    private static void requireRegular(List<Expr> value, List<Expr> deltas, List<Expr> noises) {
        if (Nodes.dependingOn(deltas, value).stream().anyMatch(node -> node.op() == Op.SIGN || node.op() == Op.FLOOR)) {
            throw new NoBoundException("the model jumps with the state");
        }
        for (Expr noise : noises) {
            if (!Nodes.dependingOn(noises, Derivatives.of(value, noise)).isEmpty()) {
                throw new NoBoundException("noise enters the model nonlinearly");
            }
        }
    }

    Matrices sample(BiConsumer<double[], double[]> function, double[] arguments) {
        double[] values = new double[formula.results()];
        function.accept(arguments, values);
        for (double value : values) {
            if (!Double.isFinite(value)) {
                throw new NoBoundException("the model has no derivative at a true state");
            }
        }
        List<RealMatrix> squares = new ArrayList<>();
        for (int at = rows * columns; at < values.length; at += rows * rows) {
            squares.add(matrix(values, at, rows));
        }
        return new Matrices(matrix(values, 0, columns), squares.get(0), squares.subList(1, squares.size()));
    }

    private RealMatrix matrix(double[] byColumns, int start, int width) {
        RealMatrix matrix = MatrixUtils.createRealMatrix(rows, width);
        for (int i = 0; i < rows * width; i++) {
            matrix.setEntry(i % rows, i / rows, byColumns[start + i]);
        }
        return matrix;
    }
}
