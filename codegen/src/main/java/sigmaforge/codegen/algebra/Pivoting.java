package sigmaforge.codegen.algebra;

import java.util.List;
import sigmaforge.codegen.program.Buffer;
import sigmaforge.codegen.program.Statement;
import sigmaforge.runtime.filter.InformationKernels;

/** The operations that choose their pivots at run time, and so are loops at any size. */
public final class Pivoting {
    private Pivoting() {}

    /** A⁻¹ B, which is not finite if A is singular. */
    public static Matrix solved(Matrix a, Matrix b) {
        Matrix system = a.beside(b);
        Stored solved = WorkArrays.fresh(a.tape, system.rows, system.columns);
        call("eliminate", system, List.of(solved.array));
        return solved.columns(a.columns, system.columns);
    }

    /** A Aᵀ as L D Lᵀ, in which a row of A that is a combination of earlier ones has a pivot of exactly 0. */
    public static Ldl triangularised(Matrix a) {
        Stored lower = WorkArrays.fresh(a.tape, a.rows, a.rows);
        Stored pivots = WorkArrays.fresh(a.tape, a.rows, 1);
        call("orthogonaliseToRank", a, List.of(lower.array, pivots.array, WorkArrays.fresh(a.tape, a.size(), 1).array));
        return new Ldl(lower, pivots.column(0));
    }

    private static void call(String kernel, Matrix a, List<Buffer> writes) {
        a.tape.add(new Statement.Call(
                InformationKernels.class,
                kernel,
                List.of(WorkArrays.contiguous(a).array),
                writes,
                List.of(a.rows, a.columns),
                2L * a.rows * a.size()));
    }
}
