package sigmaforge.codegen.algorithm.form;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;

/** A lower-triangular factor after its quaternions' errors have been expressed in other axes. */
final class Rotated {
    private Rotated() {}

    /** T S Q, where Q is the three Givens rotations for each quaternion that make T S triangular again. */
    static Matrix factor(Matrix factor, Matrix rotation, List<Integer> corners) {
        Tape tape = factor.tape();
        Matrix mixed = rotation.times(factor);
        Map<Integer, Matrix> blocks = new HashMap<>();
        corners.forEach(corner -> blocks.put(corner, triangularising(mixed.block(corner, corner, 3, 3))));
        Matrix result = mixed.times(Matrix.of(
                tape,
                factor.rows(),
                factor.rows(),
                (i, j) -> corners.stream()
                        .filter(corner -> Math.min(i, j) >= corner && Math.max(i, j) < corner + 3)
                        .findFirst()
                        .map(corner ->
                                Objects.requireNonNull(blocks.get(corner)).get(i - corner, j - corner))
                        .orElse(tape.graph().constant(i == j ? 1 : 0))));
        return result.lower();
    }

    /** The orthogonal Q for which B Q is lower-triangular. */
    private static Matrix triangularising(Matrix block) {
        Matrix first = givens(block, 0, 1, 2);
        Matrix second = first.times(givens(block.times(first), 0, 0, 1));
        return second.times(givens(block.times(second), 1, 1, 2));
    }

    /** Rotates two columns, so that a row's entry in the second becomes zero. */
    private static Matrix givens(Matrix block, int row, int kept, int zeroed) {
        Graph graph = block.tape().graph();
        Expr a = block.get(row, kept);
        Expr b = block.get(row, zeroed);
        Expr square = a.squared().plus(b.squared());
        Expr exists = square.greaterThan(Double.MIN_NORMAL);
        Expr inverse = square.sqrt().reciprocal();
        Expr cos = exists.select(a.times(inverse), graph.one());
        Expr sin = exists.select(b.times(inverse), graph.zero());
        return Matrix.of(block.tape(), 3, 3, (i, j) -> {
            if ((i != kept && i != zeroed) || (j != kept && j != zeroed)) {
                return graph.constant(i == j ? 1 : 0);
            }
            return i == j ? cos : i == zeroed ? sin : sin.negated();
        });
    }
}
