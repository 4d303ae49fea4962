package sigmaforge.codegen.algebra;

import java.util.List;
import sigmaforge.codegen.program.KernelTable;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;

/**
 * A step seen from its end: the error before it is gain × the error after it + factor × z, with z ~ N(0, I). This is the
 * record of the Dyer-McReynolds smoother (Chin 2023), and the gain is that of the RTS smoother.
 *
 * @param factor lower-triangular
 */
public record BackwardGain(Matrix gain, Matrix factor) {
    /**
     * From the array [F S, noise; S, 0]. Neither covariance need have full rank.
     *
     * @param stepped F S
     * @param means for each component of the error after the step, the value that it is added to
     */
    public static BackwardGain of(Matrix factor, Matrix stepped, Scatter noise, List<Expr> means) {
        Tape tape = factor.tape;
        int n = factor.rows;
        Scatter.Columns after = Scatter.ofFactor(stepped).plus(noise).columns();
        int width = after.weights().size();
        Stored shares = WorkArrays.fresh(tape, 2 * n, n);
        Stored rest = WorkArrays.fresh(tape, 2 * n, width);
        List<Matrix> operands = List.of(
                after.matrix().above(factor.widened(width)),
                Matrix.vector(tape, after.weights()),
                Matrix.vector(tape, means));
        tape.add(WorkArrays.call(KernelTable.REGRESS, operands, List.of(shares, rest), n, width));
        return new BackwardGain(
                shares.block(n, 0, n, n),
                rest.block(n, 0, n, width).triangularised(after.weights()).factor());
    }
}
