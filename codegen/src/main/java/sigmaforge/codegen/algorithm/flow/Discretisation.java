package sigmaforge.codegen.algorithm.flow;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import sigmaforge.codegen.algebra.DiscreteStep;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.algorithm.flow.VectorField.LinearisedFlow;
import sigmaforge.codegen.algorithm.form.Uncertainty;
import sigmaforge.codegen.algorithm.function.Bindings;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.codegen.algorithm.function.RandomFunction;
import sigmaforge.codegen.algorithm.moments.Moments;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.model.Block;
import sigmaforge.modeldsl.model.Flow;
import sigmaforge.modeldsl.model.Variable;

/**
 * A scheme that turns each substep of a flow into a step, and looks at the covariance only at its start (Särkkä and
 * Svensson 2023, sections 4.3 to 4.6).
 */
public record Discretisation(Mean motion, Noise noise) {
    /** Their Theorem 4.18, which for a linear flow is their Theorem 4.3. */
    public static final Discretisation EXACT_IF_LINEAR = new Discretisation(Mean.LINEARISED, Noise.GRADIENT);

    /** How the state moves without noise. */
    public enum Mean {
        /** x + f(x) h, as in the Euler-Maruyama method. */
        EULER,
        /** Along the solution of dx/dt = f(x), by one Runge-Kutta step. */
        RUNGE_KUTTA,
        /** Exactly as the drift does that is linearised at the start. */
        LINEARISED
    }

    /** What covariance the noise adds. */
    public enum Noise {
        /** Its density times h. */
        PLAIN,
        /** What it would add to a linear flow with the drift's gradient at the start. */
        GRADIENT
    }

    public Substep substep(VectorField field, List<Expr> mean, Uncertainty start, Expr h) {
        LinearisedFlow flow = field.linearised(mean, field.now(), start);
        Scatter.Columns density = flow.density();
        Scatter plain = MomentEquations.weighted(density.matrix(), density, h);
        boolean gradient = noise == Noise.GRADIENT;
        if (motion == Mean.LINEARISED) {
            DiscreteStep exact = DiscreteStep.of(flow.jacobian(), density.covariance(), h);
            Matrix offset = exact.integral().times(Matrix.vector(field.tape(), flow.rate()));
            exact.matrix().named("transition").stage("discretise", "Find the exact step of the linear flow.");
            return new Substep(
                    field.states().plus(mean, offset.column(0)),
                    Moments.affine(exact.matrix(), gradient ? new Scatter.Whole(exact.noise()) : plain));
        }
        RandomFunction step = noiseless(field, mean, h);
        Moments moments = field.method().apply(step, start);
        Scatter added = gradient
                ? new Scatter.Whole(DiscreteStep.of(field.gradient(mean, field.now()), density.covariance(), h)
                        .noise())
                : plain;
        return new Substep(field.states().plus(step.centre(), moments.meanOffset()), moments.withNoise(added));
    }

    /** The step as a function of the state, for the method to take its moments. */
    private RandomFunction noiseless(VectorField field, List<Expr> mean, Expr h) {
        List<Variable> states = field.states().variables().stream()
                .map(state -> new Variable(
                        state.name(),
                        state.type(),
                        state.unit(),
                        "",
                        state.at(),
                        state.symbols().stream()
                                .map(symbol -> h.graph().symbol(symbol.name()))
                                .toList()))
                .toList();
        List<Expr> point = Variable.symbols(states);
        List<Expr> next = motion == Mean.EULER
                ? Flow.euler(states, point, h, field.rates(point, field.now()))
                : Flow.rungeKutta(states, point, field.now(), h, field::rates);
        List<Block.Equation> equations = new ArrayList<>();
        for (Variable state : states) {
            int first = point.indexOf(state.symbols().get(0));
            equations.add(new Block.Equation(
                    field.flow().drift().equations().get(equations.size()).at(),
                    state,
                    next.subList(first, first + state.type().size()),
                    Optional.empty()));
        }
        Block block = new Block(field.flow().drift().at(), List.of(), equations, Optional.empty());
        return RandomFunction.of(block, new Bindings(field.tape()), new Manifold(states), mean, false);
    }
}
