package sigmaforge.modeldsl.model;

import java.util.List;
import java.util.Optional;
import sigmaforge.modeldsl.diagnostics.Location;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Op;

/**
 * A model that has passed every check. Its graph is only read from here on: a later stage substitutes the expressions
 * into a graph of its own.
 *
 * @param comment the comment above the {@code model} line
 * @param fingerprint a hash of all that defines the filter but the recipe, and not of comments, layout or scenarios
 * @param prior the covariance of the states' errors, in terms of params
 * @param time the symbol {@code t}
 * @param dt the symbol {@code dt}; where the step has a period, that constant stands in its place
 * @param lets the modeller's names for intermediate values
 */
public record Model(
        String name,
        String comment,
        Location at,
        long fingerprint,
        List<Param> params,
        List<Input> inputs,
        List<State> states,
        Spread prior,
        Step step,
        List<Sensor> sensors,
        Recipe recipe,
        List<Scenario> scenarios,
        Expr time,
        Expr dt,
        List<Let> lets) {

    /** A value that can be set while running. Its bounds hold for each component, and may be infinite. */
    public record Param(Variable variable, List<Double> initial, double min, double max) {}

    /** A value that the caller sets, and that holds until it is set again. */
    public record Input(Variable variable, List<Double> initial) {}

    /**
     * An estimated value, with its prior mean in terms of params. Its bounds hold for each component, and may be infinite.
     *
     * @param choice the prior of a discrete state, which is stored as a one-hot vector
     */
    public record State(Variable variable, List<Expr> mean, double min, double max, Optional<Distribution> choice) {
        public boolean discrete() {
            return choice.isPresent();
        }

        public boolean isBounded() {
            return Double.isFinite(min) || Double.isFinite(max);
        }

        /** The nearest value within the bounds. NaN stays NaN. */
        public List<Expr> clamped(List<Expr> value) {
            return value.stream()
                    .map(component -> limited(limited(component, Op.MAX, min), Op.MIN, max))
                    .toList();
        }

        private static Expr limited(Expr value, Op side, double bound) {
            return Double.isInfinite(bound)
                    ? value
                    : value.graph().apply(side, value, value.graph().constant(bound));
        }
    }

    /** A named intermediate value, with the place of its name in the {@code let} line. */
    public record Let(String name, Location at, List<Expr> value) {}

    public List<Variable> paramVariables() {
        return params.stream().map(Param::variable).toList();
    }

    public List<Variable> inputVariables() {
        return inputs.stream().map(Input::variable).toList();
    }

    public List<Variable> stateVariables() {
        return states.stream().map(State::variable).toList();
    }
}
