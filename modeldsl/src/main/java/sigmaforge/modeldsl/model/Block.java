package sigmaforge.modeldsl.model;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import sigmaforge.modeldsl.diagnostics.Location;
import sigmaforge.modeldsl.graph.Expr;

/**
 * The transition of a step, or the measurement model of a sensor: equations, and the noises in them.
 *
 * @param noises in order of declaration: the noise lines, and the spreads that end an equation
 * @param equations one for each state or channel, in the order in which those are declared
 * @param using the method that this block has for itself, whatever the filter's recipe
 */
public record Block(Location at, List<Noise> noises, List<Equation> equations, Optional<Recipe> using) {
    /**
     * A {@code next} line, a {@code der} line or a channel.
     *
     * @param at the start of its line in the model
     * @param value in terms of states, inputs, params, noise lines, t and dt
     * @param added the noise of a trailing spread or of a {@code ~}; it is not in the value, but is added by {@link Type#plus}
     */
    public record Equation(Location at, Variable target, List<Expr> value, Optional<Noise> added) {
        /** An equation that no line states. Its place is that of its target's declaration. */
        public Equation(Variable target, List<Expr> value, Optional<Noise> added) {
            this(target.at(), target, value, added);
        }
    }

    /** The values of all the equations, component by component. */
    public List<Expr> values() {
        return equations.stream().flatMap(equation -> equation.value().stream()).toList();
    }

    /** The block with a Gaussian of the same scale in place of each Student's t that has no variance. */
    public Block withFiniteVariances() {
        UnaryOperator<Noise> finite = noise -> noise.distribution()
                .filter(Distribution::lacksVariance)
                .map(law -> new Noise(noise.variable(), law.withFiniteVariance()))
                .orElse(noise);
        return new Block(
                at,
                noises.stream().map(finite).toList(),
                equations.stream()
                        .map(e -> new Equation(
                                e.at(), e.target(), e.value(), e.added().map(finite)))
                        .toList(),
                using);
    }

    public List<Variable> targets() {
        return equations.stream().map(Equation::target).toList();
    }
}
