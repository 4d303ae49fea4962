package sigmaforge.codegen.algorithm.modifier;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import sigmaforge.codegen.algebra.Ldl;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.algebra.Whitening;
import sigmaforge.codegen.algorithm.filter.Modifier;
import sigmaforge.codegen.algorithm.filter.SensorUpdate;
import sigmaforge.codegen.algorithm.form.Uncertainty;
import sigmaforge.codegen.algorithm.moments.Extended;
import sigmaforge.codegen.algorithm.moments.Linear;
import sigmaforge.codegen.algorithm.moments.Transform;
import sigmaforge.codegen.algorithm.rule.UnsuitableException;
import sigmaforge.codegen.program.Routine;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.runtime.Status;

/**
 * The update again and again, each time from the prediction, with the sensor linearised about the last result. With
 * derivatives that is the iterated EKF, and with points iterated posterior linearisation (Särkkä and Svensson 2023,
 * sections 7.4, 7.5 and 10.4).
 *
 * @param tolerance the change, in posterior standard deviations, that ends the iteration early; 0 never does
 */
public record Iteration(int times, double tolerance, Damping damping) implements Modifier.LinearisationStage {
    /** What keeps the Gauss-Newton steps of the iterated EKF from overshooting. */
    public enum Damping {
        NONE(0, 1, 0),
        /** Its damping factor is the paper's λ. */
        LEVENBERG_MARQUARDT(0.1, 10, 0.1),
        /** Its damping factor is the reciprocal of the step's length. */
        LINE_SEARCH(1, 2, 0);

        private final double min;
        private final double growth;
        private final double decay;

        Damping(double min, double growth, double decay) {
            this.min = min;
            this.growth = growth;
            this.decay = decay;
        }
    }

    @Override
    public Routine update(Supplier<SensorUpdate> routines) {
        return new IteratedUpdate(this, routines).routine();
    }

    public boolean isDamped() {
        return damping != Damping.NONE;
    }

    /** The linearisations after the first. A damped step counts only once the cost at its end is known. */
    int repeats() {
        return isDamped() ? times : times - 1;
    }

    /** Twice the negative log posterior, for an offset from the prediction and the residual that the reading has there. */
    static Expr cost(Uncertainty prior, Matrix offset, Scatter noise, Matrix residual) {
        Tape tape = offset.tape();
        Ldl parts = noise.columns().triangularised();
        if (parts.isPositiveDefinite().isZero()) {
            throw new UnsuitableException(
                    "damping compares costs, and an exact reading has none",
                    "give each channel a spread above 0, or use iterated without damping");
        }
        tape.require(parts.isPositiveDefinite(), Status.NOT_POSITIVE_DEFINITE);
        Matrix whitened = Whitening.of(prior.leadingColumns(offset.rows())).applied(offset);
        return Scatter.ofFactor(whitened.transposed())
                .plus(new Scatter.Columns(parts.decorrelated(residual).transposed(), parts.inversePivots()))
                .covariance()
                .get(0, 0);
    }

    /** The damping factor: more after a step that raised the cost, and less after one that did not. A line search starts afresh at 1. */
    Expr nextDamping(Expr last, Expr accepted) {
        Graph graph = last.graph();
        Expr min = graph.constant(damping.min);
        Expr relaxed = damping == Damping.LINE_SEARCH ? min : last.times(damping.decay);
        return accepted.select(relaxed, last.lessThan(min).select(min, last.times(damping.growth)));
    }

    /** The part of the Gauss-Newton step to try. */
    Matrix damped(Matrix step, Uncertainty posterior, Expr factor) {
        return switch (damping) {
            case NONE -> step;
            case LINE_SEARCH -> step.times(factor.reciprocal());
            case LEVENBERG_MARQUARDT -> regularised(step, posterior, factor);
        };
    }

    /**
     * (Y + λ diag Y)⁻¹ Y times the step, for the posterior information Y = (S Sᵀ)⁻¹. Marquardt's diagonal stands for the
     * book's identity, so that units do not matter.
     */
    private static Matrix regularised(Matrix step, Uncertainty posterior, Expr lambda) {
        Matrix factor = posterior.leadingColumns(step.rows());
        Matrix inverse = Whitening.of(factor).inverse();
        List<Expr> penalties = Scatter.ofFactor(inverse.transposed()).covariance().diagonal().stream()
                .map(lambda::times)
                .toList();
        Ldl normal = Scatter.ofFactor(Matrix.identity(step.tape(), step.rows()))
                .plus(new Scatter.Columns(factor.transposed(), penalties))
                .covariance()
                .decomposed();
        return factor.overTransposed(normal.lower())
                .timesDiagonal(normal.inversePivots())
                .times(normal.decorrelated(inverse.times(step)));
    }

    /** 1 if an iteration has moved each state's mean and standard deviation by no more than the tolerance, else 0. */
    Expr hasConverged(Matrix step, Uncertainty before, Uncertainty after) {
        Graph graph = step.tape().graph();
        List<Expr> was = before.covariance().diagonal();
        List<Expr> now = after.covariance().diagonal();
        List<Expr> conditions = new ArrayList<>();
        for (int i = 0; i < step.rows(); i++) {
            Expr sd = Ldl.notNegative(now.get(i)).sqrt();
            conditions.add(step.get(i, 0).abs().atMost(sd.times(tolerance)));
            conditions.add(sd.minus(was.get(i).sqrt()).abs().atMost(sd.times(tolerance)));
        }
        return graph.all(conditions).select(graph.one(), graph.zero());
    }

    /** Refuses damping for a method whose fixed point is not the minimum of the cost. */
    void requireSuits(Transform method) {
        if (isDamped() && !(method instanceof Extended || method instanceof Linear)) {
            throw new UnsuitableException(
                    "damping seeks the most probable state, which only the iterated EKF does",
                    "use ekf with this damping, or this method with iterated alone");
        }
    }
}
