package sigmaforge.codegen.algebra;

import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;

/** A covariance as the terms that it is made of, from which each form of filter takes what it works with. */
public sealed interface Scatter {
    /** The covariance itself. */
    Matrix covariance();

    /** The covariance as weighted columns. */
    Columns columns();

    /** Whether a negative weight could leave the covariance with a negative eigenvalue. */
    boolean mayBeIndefinite();

    static Scatter none(Tape tape, int size) {
        return new Columns(Matrix.zero(tape, size, 0), List.of());
    }

    /** The covariance A Aᵀ. */
    static Columns ofFactor(Matrix factor) {
        return new Columns(
                factor, Collections.nCopies(factor.columns, factor.tape.graph().one()));
    }

    /** The covariance of the sum of two independent terms. */
    default Scatter plus(Scatter other) {
        return new Sum(this, other);
    }

    /** The covariance of the gain times this term. */
    default Scatter through(Matrix gain) {
        return gain.isIdentity() ? this : new Mapped(gain, this);
    }

    /** A diag(weights) Aᵀ. A negative weight is a constant. */
    record Columns(Matrix matrix, List<Expr> weights) implements Scatter {
        public Columns(Ldl decomposed) {
            this(decomposed.lower(), decomposed.pivots());
        }

        @Override
        public Matrix covariance() {
            return matrix.timesDiagonal(weights).timesSymmetric(matrix.transposed());
        }

        @Override
        public Columns columns() {
            return this;
        }

        @Override
        public boolean mayBeIndefinite() {
            return weights.stream().anyMatch(weight -> weight.value() < 0);
        }

        public Ldl triangularised() {
            return matrix.triangularised(weights);
        }

        /** The same covariance in no more columns than rows, which narrows every later triangularisation. */
        public Columns narrowed() {
            return matrix.columns > matrix.rows && !mayBeIndefinite() ? new Columns(triangularised()) : this;
        }
    }

    /** A positive semi-definite matrix as it stands. */
    record Whole(Matrix covariance) implements Scatter {
        @Override
        public Columns columns() {
            return new Columns(covariance.decomposed());
        }

        @Override
        public boolean mayBeIndefinite() {
            return false;
        }
    }

    /** G C Gᵀ. */
    record Mapped(Matrix gain, Scatter source) implements Scatter {
        @Override
        public Matrix covariance() {
            return gain.times(source.covariance()).timesSymmetric(gain.transposed());
        }

        @Override
        public Columns columns() {
            Columns columns = source.columns().narrowed();
            return new Columns(gain.times(columns.matrix()), columns.weights());
        }

        @Override
        public boolean mayBeIndefinite() {
            return source.mayBeIndefinite();
        }
    }

    /** The sum of two covariances. */
    record Sum(Scatter first, Scatter second) implements Scatter {
        @Override
        public Matrix covariance() {
            return first.covariance().plus(second.covariance());
        }

        @Override
        public Columns columns() {
            Columns left = first.columns();
            Columns right = second.columns();
            List<Expr> weights = Stream.concat(left.weights().stream(), right.weights().stream())
                    .toList();
            return new Columns(left.matrix().beside(right.matrix()), weights);
        }

        @Override
        public boolean mayBeIndefinite() {
            return first.mayBeIndefinite() || second.mayBeIndefinite();
        }
    }
}
