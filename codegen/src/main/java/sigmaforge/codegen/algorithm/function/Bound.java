package sigmaforge.codegen.algorithm.function;

import java.util.ArrayList;
import java.util.List;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Op;
import sigmaforge.modeldsl.model.Component;
import sigmaforge.modeldsl.model.Model;

/**
 * The bounds of one component of a state. One of them may be infinite.
 *
 * @param value its index in the state
 * @param error its index in the state's error
 */
public record Bound(int value, int error, double min, double max) {
    /** What is kept between a point and a bound, as a fraction of the mean's distance from it. Models are often singular there. */
    public static final double CLEARANCE = 0.1;

    public static List<Bound> of(Model model) {
        List<Bound> bounds = new ArrayList<>();
        List<Component> errors = Component.of(model.stateVariables());
        for (int i = 0; i < errors.size(); i++) {
            Component error = errors.get(i);
            Model.State state = model.states().get(model.stateVariables().indexOf(error.variable()));
            if (state.isBounded() && !state.discrete()) {
                bounds.add(new Bound(error.start() + error.index(), i, state.min(), state.max()));
            }
        }
        return bounds;
    }

    /** The distance to the nearer bound, which is negative outside. */
    public Expr room(Expr at) {
        Expr below = at.plus(-min);
        Expr above = at.negated().plus(max);
        return Double.isInfinite(min)
                ? above
                : Double.isInfinite(max) ? below : at.graph().apply(Op.MIN, below, above);
    }

    public Expr clamped(Expr at) {
        return between(at, at.graph().constant(min), at.graph().constant(max));
    }

    /** The nearest value that keeps its {@link #CLEARANCE}, for an estimate with this mean. */
    public Expr cleared(Expr at, Expr mean) {
        Expr share = clamped(mean).times(CLEARANCE);
        return between(at, share.plus(min * (1 - CLEARANCE)), share.plus(max * (1 - CLEARANCE)));
    }

    /** The nearest value that is inside by the {@link #CLEARANCE} of a standard deviation. */
    public Expr inside(Expr at, Expr sd) {
        Expr margin = (Double.isInfinite(max - min)
                        ? sd
                        : at.graph().apply(Op.MIN, sd, at.graph().constant(max - min)))
                .times(CLEARANCE);
        return between(at, margin.plus(min), margin.negated().plus(max));
    }

    private Expr between(Expr at, Expr low, Expr high) {
        Expr raised = Double.isInfinite(min) ? at : at.graph().apply(Op.MAX, at, low);
        return Double.isInfinite(max) ? raised : at.graph().apply(Op.MIN, raised, high);
    }
}
