package sigmaforge.codegen.algebra;

import java.util.List;
import sigmaforge.codegen.program.Kernel;
import sigmaforge.codegen.program.KernelTable;
import sigmaforge.codegen.program.Region;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;

/** A square matrix kept between steps as its lower triangle, by rows. */
public enum Triangle {
    /** The upper triangle mirrors the lower one. */
    SYMMETRIC(KernelTable.UNPACK_SYMMETRIC),
    /** The upper triangle is zero. */
    LOWER(KernelTable.UNPACK_LOWER);

    @SuppressWarnings("ImmutableEnumChecker") // A kernel is never changed.
    private final Kernel kernel;

    Triangle(Kernel kernel) {
        this.kernel = kernel;
    }

    public static int index(int row, int column) {
        return row * (row + 1) / 2 + column;
    }

    public Matrix load(Tape tape, Region packed, int n) {
        if (isLarge(tape, n)) {
            Stored square = WorkArrays.fresh(tape, n, n);
            Region source = atStartOfArray(tape, packed, n);
            if (!source.equals(packed)) {
                tape.add(KernelTable.copy(packed, source, index(n, 0)));
            }
            tape.add(kernel.call(List.of(source.array()), List.of(square.array), n));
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
    public static void store(Matrix square, List<Expr> diagonal, Region packed) {
        Tape tape = square.tape;
        int n = square.rows;
        boolean looped = isLarge(tape, n) || (square instanceof Stored && square.size() > Lowering.FEW);
        if (looped) {
            Region target = atStartOfArray(tape, packed, n);
            tape.add(KernelTable.PACK.call(List.of(WorkArrays.contiguous(square).array), List.of(target.array()), n));
            if (!target.equals(packed)) {
                tape.add(KernelTable.copy(target, packed, index(n, 0)));
            }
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

    /** Kernels take whole arrays, so a triangle that lies further in goes through a work array. */
    private static Region atStartOfArray(Tape tape, Region packed, int n) {
        return packed.start() == 0 ? packed : tape.work(index(n, 0)).from(0);
    }

    private static boolean isLarge(Tape tape, int n) {
        return index(n, 0) > Math.max(tape.straightLineLimit() / 10, 36);
    }
}
