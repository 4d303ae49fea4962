package sigmaforge.codegen.algebra;

import java.util.List;
import sigmaforge.codegen.program.Buffer;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;

/** A view of an array that loops fill at run time. */
final class Stored extends Matrix {
    final Buffer array;
    final int offset;
    final int rowStride;
    final int columnStride;
    private final Shape shape;

    Stored(Tape tape, Buffer array, int rows, int columns) {
        this(tape, array, rows, columns, 0, columns, 1, Shape.FULL);
    }

    private Stored(
            Tape tape, Buffer array, int rows, int columns, int offset, int rowStride, int columnStride, Shape shape) {
        super(tape, rows, columns);
        this.array = array;
        this.offset = offset;
        this.rowStride = rowStride;
        this.columnStride = columnStride;
        this.shape = shape;
    }

    /** This matrix, of which the caller knows that it has zeros outside a shape. */
    Stored shaped(Shape known) {
        return new Stored(tape, array, rows, columns, offset, rowStride, columnStride, known);
    }

    @Override
    Shape shape() {
        return shape;
    }

    /** Whether the array starts with just this matrix, by rows, as kernels want it. */
    boolean isContiguous() {
        return offset == 0 && (columns == 1 || columnStride == 1) && (rows == 1 || rowStride == columns);
    }

    @Override
    public Expr get(int row, int column) {
        return shape.holds(row, column)
                ? tape.load(array.at(offset + row * rowStride + column * columnStride))
                : tape.graph().zero();
    }

    @Override
    public Matrix transposed() {
        return new Stored(tape, array, columns, rows, offset, columnStride, rowStride, shape.transposed());
    }

    @Override
    public Matrix block(int row, int column, int height, int width) {
        int corner = offset + row * rowStride + column * columnStride;
        return height * width == 0
                ? zero(tape, height, width)
                : new Stored(
                        tape,
                        array,
                        height,
                        width,
                        corner,
                        rowStride,
                        columnStride,
                        row == column ? shape : Shape.FULL);
    }

    @Override
    public List<Expr> expressions() {
        return List.of();
    }
}
