package sigmaforge.codegen.algebra;

import java.util.List;
import sigmaforge.codegen.program.KernelTable;

/** The operations that choose their pivots at run time, and so are loops at any size. */
public final class Pivoting {
    private Pivoting() {}

    /** A⁻¹ B, which is not finite if A is singular. */
    public static Matrix solved(Matrix a, Matrix b) {
        Matrix system = a.beside(b);
        Stored solved = WorkArrays.fresh(a.tape, system.rows, system.columns);
        a.tape.add(
                WorkArrays.call(KernelTable.ELIMINATE, List.of(system), List.of(solved), system.rows, system.columns));
        return solved.columns(a.columns, system.columns);
    }

    /** A Aᵀ as L D Lᵀ, in which a row of A that is a combination of earlier ones has a pivot of exactly 0. */
    public static Ldl triangularised(Matrix a) {
        Stored lower = WorkArrays.fresh(a.tape, a.rows, a.rows);
        Stored pivots = WorkArrays.fresh(a.tape, a.rows, 1);
        List<Stored> results = List.of(lower, pivots, WorkArrays.fresh(a.tape, a.size(), 1));
        a.tape.add(WorkArrays.call(KernelTable.ORTHOGONALISE_TO_RANK, List.of(a), results, a.rows, a.columns));
        return new Ldl(lower, pivots.column(0));
    }
}
