package sigmaforge.codegen.algorithm.smoothing;

import java.util.Collections;
import java.util.List;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Packing;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.algebra.Triangle;
import sigmaforge.codegen.algorithm.form.Form;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.runtime.Status;

/**
 * The states as origin + offset + factor × z, with z ~ N(0, I). Smoothers leave the origin alone and work on the offset,
 * so their algebra is linear for angles and quaternions too. An array holds the factor's triangle, the origin and the
 * offset.
 */
public record Gaussian(Manifold states, Matrix factor, List<Expr> origin, Matrix offset) {
    /** Far enough below overflow that a factor which passes it has a finite square. */
    private static final double MAX_MAGNITUDE = 1e150;

    public static Gaussian about(Manifold states, List<Expr> mean, Matrix factor) {
        return new Gaussian(states, factor, mean, Matrix.zero(factor.tape(), factor.rows(), 1));
    }

    public static int size(Manifold states) {
        return Triangle.index(states.errorSize(), 0) + states.size() + states.errorSize();
    }

    static Gaussian read(Manifold states, Packing array) {
        int n = states.errorSize();
        return new Gaussian(
                states, array.readLower(n), array.read(states.size(), 1).column(0), array.read(n, 1));
    }

    public Packing write(Packing array) {
        return array.writeLower(factor).write(origin).write(offset);
    }

    /** As it is reported. */
    List<Expr> mean() {
        return states.canonical(states.plus(origin, offset.column(0)));
    }

    /** With its factor in the axes of its {@link #mean}, as that is reported. */
    Gaussian carriedToMean() {
        return new Gaussian(
                states, Form.SQUARE_ROOT.ofLower(factor).carried(states, offset).root(factor.rows()), origin, offset);
    }

    /** The offset from another origin. */
    Matrix offsetFrom(List<Expr> other) {
        return offset.plus(Matrix.vector(factor.tape(), states.minus(origin, other)));
    }

    /**
     * A Gaussian with no offset, about another origin. A quaternion's density is linearised there, which is what makes
     * the iterated extended smoother Gauss-Newton.
     */
    public Gaussian aimedAt(List<Expr> other) {
        Matrix offsetThere = offsetFrom(other);
        if (states.size() == states.errorSize()) {
            return new Gaussian(states, factor, other, offsetThere);
        }
        Matrix rotated = states.tangent(offsetThere.times(factor.tape().graph().constant(-1)))
                .times(factor);
        return new Gaussian(states, Scatter.ofFactor(rotated).triangularised().factor(), other, offsetThere);
    }

    /** Refuses the routine unless the offset and the factor are finite. */
    public Gaussian checked() {
        requireModerate(factor);
        requireModerate(offset);
        return this;
    }

    static void requireModerate(Matrix matrix) {
        Tape tape = matrix.tape();
        Matrix ones = Matrix.vector(
                tape, Collections.nCopies(matrix.columns(), tape.graph().one()));
        tape.require(tape.graph().sum(matrix.times(ones).column(0)).abs().lessThan(MAX_MAGNITUDE), Status.UNDEFINED);
    }

    /** The lower-triangular T with T Tᵀ = A Aᵀ + B Bᵀ. */
    static Matrix triangularised(Matrix a, Matrix b) {
        return Scatter.ofFactor(a.beside(b)).triangularised().factor();
    }
}
