package sigmaforge.codegen.algorithm.function;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import sigmaforge.codegen.algebra.Ldl;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.graph.Nodes;

/**
 * Noise that adds G Q Gᵀ to the outputs.
 *
 * @param gains the columns of G, which may depend on the state's error
 * @param covariance Q
 */
public record LinearNoise(List<List<Expr>> gains, Matrix covariance) {
    /** Independent noises as one. */
    static LinearNoise joined(Tape tape, List<LinearNoise> noises) {
        List<List<Expr>> gains = new ArrayList<>();
        List<Matrix> blocks = new ArrayList<>();
        List<Integer> corners = new ArrayList<>();
        for (LinearNoise noise : noises) {
            blocks.addAll(Collections.nCopies(noise.gains.size(), noise.covariance));
            corners.addAll(Collections.nCopies(noise.gains.size(), gains.size()));
            gains.addAll(noise.gains);
        }
        return new LinearNoise(
                gains,
                Matrix.of(
                        tape,
                        gains.size(),
                        gains.size(),
                        (i, j) -> corners.get(i).equals(corners.get(j))
                                ? blocks.get(i).get(i - corners.get(i), j - corners.get(j))
                                : tape.graph().zero()));
    }

    LinearNoise map(UnaryOperator<List<Expr>> change) {
        return new LinearNoise(gains.stream().map(change).toList(), covariance);
    }

    boolean dependsOn(List<Expr> symbols) {
        return !Nodes.dependingOn(symbols, gains.stream().flatMap(List::stream).toList())
                .isEmpty();
    }

    /** G Q Gᵀ, for gains that are free of the error. */
    Scatter scatter(int outputs) {
        return new Scatter.Whole(covariance)
                .through(Matrix.of(
                        covariance.tape(),
                        outputs,
                        gains.size(),
                        (i, j) -> gains.get(j).get(i)));
    }

    /** The same noise as uncorrelated components, whose gains may depend on the error. */
    public Scatter.Columns independent(int outputs) {
        Graph graph = covariance.tape().graph();
        Ldl parts = covariance.decomposed();
        return new Scatter.Columns(
                Matrix.of(
                        covariance.tape(),
                        outputs,
                        gains.size(),
                        (i, j) -> graph.dot(
                                gains.stream().map(gain -> gain.get(i)).toList(),
                                parts.lower().column(j))),
                parts.pivots());
    }

    /** One entry of G Q Gᵀ, as a function of the error. */
    public Expr entry(int row, int column) {
        Graph graph = covariance.tape().graph();
        List<Expr> left = gains.stream().map(gain -> gain.get(row)).toList();
        List<Expr> weighted = IntStream.range(0, gains.size())
                .mapToObj(j -> graph.dot(left, covariance.column(j)))
                .toList();
        return graph.dot(weighted, gains.stream().map(gain -> gain.get(column)).toList());
    }
}
