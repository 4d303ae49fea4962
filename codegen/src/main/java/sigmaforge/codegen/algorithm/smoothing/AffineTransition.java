package sigmaforge.codegen.algorithm.smoothing;

import java.util.List;
import sigmaforge.codegen.algebra.BackwardGain;
import sigmaforge.codegen.algebra.Ldl;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Packing;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.algorithm.form.Uncertainty;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.codegen.algorithm.moments.Moments;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;

/**
 * The states at one time, given those at another: a Gaussian that moves by gain × (the other states - anchor). Forwards
 * that is a linearised step. Backwards it is the smoothing element of Yaghoobi, Corenflos, Hassan and Särkkä. An array
 * holds the Gaussian, the gain and the anchor.
 */
public record AffineTransition(Gaussian atAnchor, Matrix gain, List<Expr> anchor) {
    /** The one that changes nothing. */
    public static AffineTransition identity(Tape tape, Manifold states, List<Expr> anchor) {
        int n = states.errorSize();
        return new AffineTransition(
                Gaussian.about(states, anchor, Matrix.zero(tape, n, n)), Matrix.identity(tape, n), anchor);
    }

    /** The backward transition of a step that took the estimate from one mean to another. */
    public static AffineTransition back(
            Manifold states, List<Expr> before, Uncertainty uncertainty, Moments step, List<Expr> after) {
        BackwardGain reversal = uncertainty.reversed(step, states.origin(after));
        return new AffineTransition(Gaussian.about(states, before, reversal.factor()), reversal.gain(), after);
    }

    /** The backward transition of multiplying the covariance by 1 or more, which is taken for added noise. */
    public static AffineTransition backFromWidening(
            Manifold states, List<Expr> mean, Uncertainty uncertainty, Expr widening) {
        int n = states.errorSize();
        Expr share = widening.reciprocal();
        Matrix factor = uncertainty
                .leadingColumns(n)
                .times(Ldl.notNegative(share.negated().plus(1)).sqrt());
        return new AffineTransition(
                Gaussian.about(states, mean, factor),
                Matrix.identity(factor.tape(), n).times(share),
                mean);
    }

    public static int size(Manifold states) {
        return Gaussian.size(states) + states.errorSize() * states.errorSize() + states.size();
    }

    public static AffineTransition read(Manifold states, Packing array) {
        int n = states.errorSize();
        return new AffineTransition(
                Gaussian.read(states, array),
                array.read(n, n),
                array.read(states.size(), 1).column(0));
    }

    public Packing write(Packing array) {
        return atAnchor.write(array).write(gain).write(anchor);
    }

    /** The result when the other states are Gaussian too: a prediction, or a step of the Dyer-McReynolds smoother. */
    public Gaussian of(Gaussian other) {
        Matrix own = gainIn(other);
        Matrix toOrigin = Matrix.vector(gain.tape(), other.states().minus(other.origin(), anchor));
        return new Gaussian(
                other.states(),
                Gaussian.triangularised(own.times(other.factor()), atAnchor.factor()),
                atAnchor.origin(),
                atAnchor.offset().plus(own.times(other.offset().plus(toOrigin))));
    }

    /** The gain on the other states' error, which is about the axes of their own origin and not of the anchor. */
    private Matrix gainIn(Gaussian other) {
        return gain.times(other.states()
                .rotation(Matrix.vector(gain.tape(), other.states().minus(other.origin(), anchor))));
    }

    /** The two in one. This is associative, which is what lets a scan run in parallel. */
    public AffineTransition of(AffineTransition inner) {
        return new AffineTransition(of(inner.atAnchor), gainIn(inner.atAnchor).times(inner.gain), inner.anchor);
    }

    /** The same, with another origin for its result. */
    public AffineTransition aimedAt(List<Expr> origin) {
        Matrix rotation = atAnchor.states().rotation(atAnchor.offsetFrom(origin));
        return new AffineTransition(atAnchor.aimedAt(origin), rotation.times(gain), anchor);
    }

    /** The backward transition of this step, from a Gaussian whose origin is the anchor. */
    public AffineTransition reversed(Gaussian before) {
        Manifold states = before.states();
        BackwardGain reversal = BackwardGain.of(
                before.factor(),
                gain.times(before.factor()),
                Scatter.ofFactor(atAnchor.factor()),
                states.origin(atAnchor.origin()));
        Matrix offset = before.offset().minus(reversal.gain().times(of(before).offset()));
        return new AffineTransition(
                new Gaussian(states, reversal.factor(), before.origin(), offset), reversal.gain(), atAnchor.origin());
    }

    /** Refuses the routine unless all is finite. */
    public AffineTransition checked() {
        atAnchor.checked();
        Gaussian.requireModerate(gain);
        return this;
    }
}
