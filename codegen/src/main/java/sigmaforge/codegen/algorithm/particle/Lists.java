package sigmaforge.codegen.algorithm.particle;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;

/** Lists of expressions as vectors. */
final class Lists {
    private Lists() {}

    static <T> List<T> of(int size, IntFunction<T> entry) {
        return IntStream.range(0, size).mapToObj(entry).toList();
    }

    static <T> List<T> joined(List<T> first, List<T> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    static List<Expr> symbols(Graph graph, int count) {
        return of(count, i -> graph.symbol("unit"));
    }

    static List<Expr> times(Matrix matrix, List<Expr> vector) {
        return of(matrix.rows(), i -> matrix.tape().graph().dot(matrix.row(i), vector));
    }

    /** The values where the condition holds, and the others where it does not. */
    static List<Expr> select(Expr condition, List<Expr> values, List<Expr> others) {
        return of(values.size(), i -> condition.select(values.get(i), others.get(i)));
    }

    /** Each value where its own condition holds, and else 0. */
    static List<Expr> masked(List<Expr> conditions, List<Expr> values) {
        return of(
                values.size(),
                i -> conditions
                        .get(i)
                        .select(values.get(i), values.get(i).graph().zero()));
    }

    /** By rows. */
    static List<Expr> lowerTriangle(Matrix square) {
        return IntStream.range(0, square.rows())
                .mapToObj(i -> square.row(i).subList(0, i + 1))
                .flatMap(List::stream)
                .toList();
    }

    /** The matrix with each row that is not present set to zero. */
    static Matrix maskedRows(List<Expr> present, Matrix matrix) {
        Expr zero = matrix.tape().graph().zero();
        return Matrix.of(
                matrix.tape(),
                matrix.rows(),
                matrix.columns(),
                (i, j) -> present.get(i).select(matrix.get(i, j), zero));
    }

    /** Unit variance in each component that is not present, so that it says nothing and divides nothing by zero. */
    static Matrix absences(Tape tape, List<Expr> present) {
        Graph graph = tape.graph();
        return Matrix.diagonal(tape, of(present.size(), i -> present.get(i).select(graph.zero(), graph.one())));
    }

    /** The condition that the values are finite, and that their squares are too. */
    static Expr areModerate(Graph graph, List<Expr> values) {
        return graph.sum(values.stream().map(Expr::abs).toList()).lessThan(1e150);
    }
}
