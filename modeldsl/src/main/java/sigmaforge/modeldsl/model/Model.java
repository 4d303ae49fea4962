package sigmaforge.modeldsl.model;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import sigmaforge.modeldsl.diagnostics.Location;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Nodes;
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
 * @param part present unless every input holds for ever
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
        List<Let> lets,
        Optional<StepPart> part) {

    /**
     * A value that can be set while running. Its bounds hold for each component, and may be infinite.
     *
     * @param known whether tuning leaves it alone
     */
    public record Param(Variable variable, List<Double> initial, double min, double max, boolean known) {}

    /** A value that the caller sets. */
    public record Input(Variable variable, List<Double> initial, Timing timing, Optional<Stale> stale) {
        /** The time that a sample of an input speaks of. */
        public enum Timing {
            /** It holds until the input is set again. */
            HELD,
            /** It is the mean over the interval that ends at the sample. */
            AVERAGED,
            /** It is the amount gained over the interval that ends at the sample. */
            ACCUMULATED
        }

        /**
         * A sample is trusted for {@code after} seconds, and then the input returns to its initial value.
         *
         * @param flag the symbol behind {@code stale(name)}: 1 while the input is stale, and otherwise 0
         */
        public record Stale(double after, Expr flag) {}

        /** Whether it holds for ever. */
        public boolean isPlain() {
            return timing == Timing.HELD && stale.isEmpty();
        }
    }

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

    /** The components of the error that move any of these others, through one step or several. */
    public SortedSet<Integer> errorsDriving(Set<Integer> driven) {
        List<Component> errors = Component.of(stateVariables());
        List<Expr> symbols = Variable.symbols(stateVariables());
        List<Expr> next = step.block().values();
        SortedSet<Integer> drivers = new TreeSet<>();
        for (Deque<Integer> pending = new ArrayDeque<>(driven); !pending.isEmpty(); ) {
            Component target = errors.get(pending.pop());
            Set<Expr> sources = new HashSet<>(Nodes.under(target.of(next)));
            for (int i = 0; i < errors.size(); i++) {
                List<Expr> own = errors.get(i).of(symbols);
                if (!own.equals(target.of(symbols)) && own.stream().anyMatch(sources::contains) && drivers.add(i)) {
                    pending.push(i);
                }
            }
        }
        return drivers;
    }

    public List<Variable> paramVariables() {
        return params.stream().map(Param::variable).toList();
    }

    public List<Variable> inputVariables() {
        return inputs.stream().map(Input::variable).toList();
    }

    /**
     * The inputs that equations may read: the declared ones, and then those that the runtime sets, in its order. These
     * are the two of the {@link #part}, and the flag of each input that can go stale.
     */
    public List<Input> allInputs() {
        List<Input> all = new ArrayList<>(inputs);
        part.ifPresent(
                own -> all.addAll(List.of(hidden("share", own.share(), 1), hidden("share_before", own.before(), 0))));
        for (Input input : inputs) {
            input.stale().ifPresent(stale -> all.add(hidden(input.variable().name() + "_stale", stale.flag(), 0)));
        }
        return List.copyOf(all);
    }

    private Input hidden(String label, Expr symbol, double initial) {
        Variable variable = new Variable(label, Type.SCALAR, Unit.NONE, "", at, List.of(symbol));
        return new Input(variable, List.of(initial), Input.Timing.HELD, Optional.empty());
    }

    public List<Variable> allInputVariables() {
        return allInputs().stream().map(Input::variable).toList();
    }

    /** The model with a step that can cover this part of an interval. */
    public Model with(Step shared, StepPart covered) {
        return new Model(
                name,
                comment,
                at,
                fingerprint,
                params,
                inputs,
                states,
                prior,
                shared,
                sensors,
                recipe,
                scenarios,
                time,
                dt,
                lets,
                Optional.of(covered));
    }

    public List<Variable> stateVariables() {
        return states.stream().map(State::variable).toList();
    }
}
