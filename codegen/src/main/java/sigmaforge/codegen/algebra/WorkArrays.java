package sigmaforge.codegen.algebra;

import java.util.List;
import sigmaforge.codegen.program.Buffer;
import sigmaforge.codegen.program.ConstantTable;
import sigmaforge.codegen.program.Kernel;
import sigmaforge.codegen.program.KernelTable;
import sigmaforge.codegen.program.Statement;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;

/** Puts matrices into arrays, by rows. */
final class WorkArrays {
    private WorkArrays() {}

    /** An array for a result. */
    static Stored fresh(Tape tape, int rows, int columns) {
        return new Stored(tape, tape.work(rows * columns), rows, columns);
    }

    /** Calls a kernel. Operands are laid out as it wants them, and results must be {@link #fresh}. */
    static Statement.Call call(Kernel kernel, List<Matrix> operands, List<Stored> results, int... sizes) {
        return kernel.call(
                operands.stream().map(operand -> contiguous(operand).array).toList(),
                results.stream().map(result -> result.array).toList(),
                sizes);
    }

    static Stored contiguous(Matrix matrix) {
        return matrix instanceof Stored stored && stored.isContiguous() ? stored : sideBySide(List.of(matrix));
    }

    /** The parts in one array. Their constants are there from construction, and only the rest is written each time. */
    static Stored sideBySide(List<Matrix> parts) {
        Tape tape = parts.get(0).tape;
        int rows = parts.get(0).rows;
        int stride = parts.stream().mapToInt(Matrix::columns).sum();
        ConstantTable template = template(parts, rows, stride);
        boolean constant = parts.stream().allMatch(Matrix::isConstant);
        Buffer array = constant ? new Buffer.Constant(template) : tape.work(template);
        int corner = 0;
        for (Matrix part : parts) {
            if (part instanceof Stored from) {
                tape.add(KernelTable.COPY.call(
                        List.of(from.array),
                        List.of(array),
                        from.offset,
                        from.rowStride,
                        from.columnStride,
                        corner,
                        stride,
                        rows,
                        part.columns));
            }
            List<Expr> entries = part.expressions();
            for (int i = 0; i < entries.size(); i++) {
                if (!Double.isFinite(entries.get(i).value()) && !constant) {
                    tape.store(array.at(corner + i / part.columns * stride + i % part.columns), entries.get(i));
                }
            }
            corner += part.columns;
        }
        return new Stored(tape, array, rows, stride);
    }

    private static ConstantTable template(List<Matrix> parts, int rows, int stride) {
        double[] known = new double[rows * stride];
        int index = 0;
        for (int i = 0; i < rows; i++) {
            for (Matrix part : parts) {
                for (int j = 0; j < part.columns; j++) {
                    known[index++] = part instanceof Symbolic ? part.get(i, j).value() : Double.NaN;
                }
            }
        }
        return new ConstantTable(known);
    }
}
