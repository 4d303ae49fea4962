package sigmaforge.modeldsl.model;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;

/**
 * Dynamics in continuous time, as the Itô equation dx = f(x, t) dt + G(x, t) dβ. Both blocks have an equation for each
 * state, whose target is the rate of its error: a plain number for an angle, and the body rate for a quaternion.
 *
 * @param drift f, with no noise
 * @param diffusion G w for white noise w, whose spreads are densities
 * @param linear whether f is affine in the state, G is free of it, neither depends on t, and no state is a quaternion
 * @param substep the longest step of an integrator, in seconds
 * @param maxSubsteps how many of them one prediction may take
 */
public record Flow(Block drift, Block diffusion, boolean linear, double substep, int maxSubsteps) {
    /** The most substeps that any model may allow. */
    public static final int MAX_SUBSTEPS = 1_000_000;

    /** The drift as a function of the state and the time. */
    public interface Rates {
        List<Expr> at(List<Expr> state, Expr time);
    }

    /** The components of f. */
    public List<Expr> rates() {
        return drift.values();
    }

    /**
     * The states after one classical Runge-Kutta step of length h, on quaternions in Munthe-Kaas's form (1998).
     * The rates are asked for four times, in order: at the start, twice in the middle, and at the end.
     */
    public static List<Expr> rungeKutta(List<Variable> states, List<Expr> start, Expr time, Expr h, Rates rates) {
        List<Expr> stage = rates.at(start, time);
        List<Expr> sum = stage;
        for (double fraction : new double[] {0.5, 0.5, 1}) {
            List<Expr> offset = scaled(stage, h.times(fraction));
            stage = offsetRates(
                    states, offset, rates.at(retracted(states, start, offset), time.plus(h.times(fraction))));
            sum = plus(sum, scaled(stage, h.graph().constant(1 / fraction)));
        }
        return retracted(states, start, scaled(sum, h.times(1.0 / 6)));
    }

    /** The states after one step of Euler's method. */
    public static List<Expr> euler(List<Variable> states, List<Expr> start, Expr h, List<Expr> rates) {
        return retracted(states, start, scaled(rates, h));
    }

    /** Each state plus its part of an offset in the tangent space. */
    private static List<Expr> retracted(List<Variable> states, List<Expr> start, List<Expr> offset) {
        List<Expr> retracted = new ArrayList<>();
        int error = 0;
        for (Variable state : states) {
            Type type = state.type();
            retracted.addAll(type.plus(
                    start.subList(retracted.size(), retracted.size() + type.size()),
                    offset.subList(error, error + type.errorSize())));
            error += type.errorSize();
        }
        return retracted;
    }

    /** The offset's time derivative. That of a rotation vector θ is ω + θ × ω / 2 + θ × (θ × ω) / 12, to fourth order. */
    private static List<Expr> offsetRates(List<Variable> states, List<Expr> offset, List<Expr> rates) {
        List<Expr> derivative = new ArrayList<>();
        for (Variable state : states) {
            int end = derivative.size() + state.type().errorSize();
            List<Expr> rate = rates.subList(derivative.size(), end);
            if (state.type().kind() == Type.Kind.QUATERNION) {
                Graph graph = rate.get(0).graph();
                List<Expr> rotation = offset.subList(derivative.size(), end);
                List<Expr> once = cross(rotation, rate);
                rate = plus(
                        rate,
                        plus(
                                scaled(once, graph.constant(0.5)),
                                scaled(cross(rotation, once), graph.constant(1.0 / 12))));
            }
            derivative.addAll(rate);
        }
        return derivative;
    }

    private static List<Expr> cross(List<Expr> a, List<Expr> b) {
        return IntStream.range(0, 3)
                .mapToObj(i -> a.get((i + 1) % 3)
                        .times(b.get((i + 2) % 3))
                        .minus(a.get((i + 2) % 3).times(b.get((i + 1) % 3))))
                .toList();
    }

    private static List<Expr> scaled(List<Expr> values, Expr factor) {
        return values.stream().map(factor::times).toList();
    }

    private static List<Expr> plus(List<Expr> a, List<Expr> b) {
        return Type.pairwise(a, b, Expr::plus);
    }
}
