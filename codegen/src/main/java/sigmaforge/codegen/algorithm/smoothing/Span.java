package sigmaforge.codegen.algorithm.smoothing;

import java.util.List;
import sigmaforge.codegen.algebra.Ldl;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Packing;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.algebra.Triangle;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;

/**
 * The filtering element (A, b, U, η, Z) of Yaghoobi, Corenflos, Hassan and Särkkä, for a stretch of steps and readings.
 * An array holds the three parts in this order.
 *
 * @param end the states at its end, given its readings and the states at its start
 * @param evidence η, the information vector of its readings about the offset at its start
 * @param information Z, a lower-triangular factor of their information matrix
 */
public record Span(AffineTransition end, Matrix evidence, Matrix information) {
    /** A stretch with nothing in it yet. */
    public static Span at(Tape tape, Manifold states, List<Expr> origin) {
        int n = states.errorSize();
        return new Span(
                AffineTransition.identity(tape, states, origin), Matrix.zero(tape, n, 1), Matrix.zero(tape, n, n));
    }

    public static int size(Manifold states) {
        return AffineTransition.size(states) + states.errorSize() + Triangle.index(states.errorSize(), 0);
    }

    public static Span read(Manifold states, Packing array) {
        int n = states.errorSize();
        return new Span(AffineTransition.read(states, array), array.read(n, 1), array.readLower(n));
    }

    public void write(Packing array) {
        end.write(array).write(evidence).writeLower(information);
    }

    public Span then(AffineTransition step) {
        return new Span(step.of(end).checked(), evidence, information);
    }

    public Span then(Observation observation) {
        Observation.Update update = observation.update(end.atAnchor());
        Matrix observed = observation.jacobian().times(end.gain());
        Expr weight = update.variance().reciprocal();
        return new Span(
                new AffineTransition(
                        update.posterior(), end.gain().minus(update.gain().times(observed)), end.anchor()),
                evidence.plus(observed.transposed().times(update.innovation().times(weight))),
                Gaussian.triangularised(information, observed.transposed().times(weight.sqrt())));
    }

    /** The filter's estimate at the end, from that at the start: the paper's combination with a prefix, whose A is 0. */
    public Gaussian after(Gaussian start) {
        Tape tape = evidence.tape();
        Matrix factor = start.factor();
        Ldl sum = Scatter.ofFactor(factor.transposed().times(information).beside(Matrix.identity(tape, factor.rows())))
                .triangularised();
        Matrix narrowed = factor.overTransposed(sum.lower()).timesDiagonal(sum.inverseRoots());
        Matrix gradient =
                evidence.minus(information.times(information.transposed().times(start.offset())));
        Matrix offset = start.offset().plus(narrowed.times(narrowed.transposed().times(gradient)));
        return end.of(new Gaussian(start.states(), narrowed, start.origin(), offset));
    }
}
