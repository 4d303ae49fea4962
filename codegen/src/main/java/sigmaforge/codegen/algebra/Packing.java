package sigmaforge.codegen.algebra;

import java.util.List;
import java.util.stream.IntStream;
import sigmaforge.codegen.program.Buffer;
import sigmaforge.codegen.program.KernelTable;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;

/** Matrices one after another in an array, each by rows. It reads or writes them in turn. */
public final class Packing {
    private final Tape tape;
    private final Buffer array;
    private int at;

    public Packing(Tape tape, Buffer array, int offset) {
        this.tape = tape;
        this.array = array;
        at = offset;
    }

    /** The next matrix, as it is now: the array may then be written. */
    public Matrix read(int rows, int columns) {
        int start = skip(rows * columns);
        if (rows * columns <= Lowering.FEW) {
            return Matrix.of(tape, rows, columns, (i, j) -> tape.load(array.at(start + i * columns + j)));
        }
        Stored copy = WorkArrays.fresh(tape, rows, columns);
        tape.add(KernelTable.copy(array.from(start), copy.array.from(0), copy.size()));
        return copy;
    }

    /** The next lower triangle. */
    public Matrix readLower(int n) {
        Matrix packed = read(Triangle.index(n, 0), 1);
        return packed instanceof Stored stored
                ? Triangle.LOWER.load(tape, stored.array.from(0), n)
                : Matrix.of(tape, n, n, (i, j) -> j > i ? tape.graph().zero() : packed.get(Triangle.index(i, j), 0));
    }

    public Packing write(List<Expr> values) {
        tape.store(array, skip(values.size()), values);
        return this;
    }

    public Packing write(Matrix matrix) {
        if (matrix.size() <= Lowering.FEW) {
            IntStream.range(0, matrix.rows).forEach(i -> write(matrix.row(i)));
        } else {
            tape.add(KernelTable.copy(
                    WorkArrays.contiguous(matrix).array.from(0), array.from(skip(matrix.size())), matrix.size()));
        }
        return this;
    }

    public Packing writeLower(Matrix square) {
        int size = Triangle.index(square.rows, 0);
        if (size <= Lowering.FEW) {
            IntStream.range(0, square.rows).forEach(i -> write(square.row(i).subList(0, i + 1)));
            return this;
        }
        Stored packed = WorkArrays.fresh(tape, size, 1);
        Triangle.store(square, square.diagonal(), packed.array.from(0));
        return write(packed);
    }

    private int skip(int size) {
        at += size;
        return at - size;
    }
}
