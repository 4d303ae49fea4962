package sigmaforge.codegen.algebra;

import java.util.List;
import sigmaforge.codegen.program.Buffer;
import sigmaforge.codegen.program.Statement;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;

/** A square matrix kept between steps as its lower triangle, by rows. */
public enum Triangle {
    /** The upper triangle mirrors the lower one. */
    SYMMETRIC("unpackSymmetric"),
    /** The upper triangle is zero. */
    LOWER("unpackLower");

    private final String kernel;

    Triangle(String kernel) {
        this.kernel = kernel;
    }

    public static int index(int row, int column) {
        return row * (row + 1) / 2 + column;
    }

    public Matrix load(Tape tape, Buffer packed, int n) {
        if (isLarge(tape, n)) {
            Stored square = WorkArrays.fresh(tape, n, n);
            tape.add(new Statement.Call(kernel, List.of(packed), List.of(square.array), List.of(n), 0));
            return square.shaped(this == LOWER ? Shape.LOWER : Shape.FULL);
        }
        return Matrix.of(
                tape,
                n,
                n,
                (i, j) -> j > i && this == LOWER
                        ? tape.graph().zero()
                        : tape.load(packed.at(index(Math.max(i, j), Math.min(i, j)))));
    }

    /** Stores the matrix, with another diagonal in place of its own. */
    public static void store(Matrix square, List<Expr> diagonal, Buffer packed) {
        Tape tape = square.tape;
        int n = square.rows;
        boolean looped = isLarge(tape, n) || (square instanceof Stored && square.size() > Lowering.FEW);
        if (looped) {
            tape.add(new Statement.Call(
                    "pack", List.of(WorkArrays.contiguous(square).array), List.of(packed), List.of(n), 0));
        }
        // The diagonal goes first: it has been computed for the checks, and holds registers until it is stored.
        for (int i = 0; i < n; i++) {
            if (!looped || !diagonal.get(i).equals(square.get(i, i))) {
                tape.store(packed.at(index(i, i)), diagonal.get(i));
            }
        }
        for (int i = 0; i < n && !looped; i++) {
            for (int j = 0; j < i; j++) {
                tape.store(packed.at(index(i, j)), square.get(i, j));
            }
        }
    }

    private static boolean isLarge(Tape tape, int n) {
        return index(n, 0) > Math.max(tape.straightLineLimit() / 10, 36);
    }
}
