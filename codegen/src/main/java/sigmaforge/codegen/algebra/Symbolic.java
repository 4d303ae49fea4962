package sigmaforge.codegen.algebra;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;

/** A matrix whose entries are each an expression, so that its zeros, ones and repeats are known. */
final class Symbolic extends Matrix {
    private final List<Expr> entries;

    Symbolic(Tape tape, int rows, int columns, Entries source) {
        super(tape, rows, columns);
        entries = IntStream.range(0, rows * columns)
                .mapToObj(index -> source.at(index / columns, index % columns))
                .toList();
    }

    @Override
    public Expr get(int row, int column) {
        return entries.get(row * columns + Objects.checkIndex(column, columns));
    }

    @Override
    public Matrix transposed() {
        return of(tape, columns, rows, (i, j) -> get(j, i));
    }

    @Override
    public Matrix block(int row, int column, int height, int width) {
        return of(tape, height, width, (i, j) -> get(row + i, column + j));
    }

    @Override
    Shape shape() {
        return Stream.of(Shape.LOWER, Shape.UPPER)
                .filter(shape -> IntStream.range(0, size())
                        .allMatch(k -> shape.holds(k / columns, k % columns)
                                || entries.get(k).isZero()))
                .findFirst()
                .orElse(Shape.FULL);
    }

    @Override
    public List<Expr> expressions() {
        return entries;
    }
}
