package sigmaforge.codegen.algorithm.particle;

import java.util.List;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.runtime.Status;

/** The values that states may take: those within bounds, and the vectors of one 1 among zeros of a discrete state. */
final class Domains {
    /** How far from 1 the probabilities that a caller gives may sum. */
    private static final double ROUNDING = 1e-9;

    private Domains() {}

    static List<Variable> discrete(Model model) {
        return model.states().stream()
                .filter(Model.State::discrete)
                .map(Model.State::variable)
                .toList();
    }

    /** The states that may be left undrawn, because any Gaussian error keeps them valid. */
    static List<Variable> free(Model model) {
        return model.states().stream()
                .filter(state -> !state.discrete() && !state.isBounded())
                .map(Model.State::variable)
                .toList();
    }

    static List<Expr> clamped(Model model, List<Expr> value) {
        return new Manifold(model.stateVariables())
                .each(value, (i, part) -> model.states().get(i).clamped(part));
    }

    /**
     * A Gaussian to start from, in which each discrete state is independent, with the covariance that its probabilities
     * give it. The routine is refused where they are no probabilities, or where a given mean is out of bounds.
     */
    static SampleMoments constrained(Model model, SampleMoments gaussian, boolean isPrior) {
        Tape tape = gaussian.covariance().tape();
        Graph graph = tape.graph();
        Manifold states = new Manifold(model.stateVariables());
        List<Expr> probabilities = states.each(gaussian.mean(), (i, part) -> {
            Model.State state = model.states().get(i);
            if (state.discrete()) {
                part.forEach(probability -> tape.require(probability.atLeast(-ROUNDING), Status.OUT_OF_RANGE));
                tape.require(graph.sum(part).plus(-1).abs().lessThan(ROUNDING), Status.OUT_OF_RANGE);
            }
            return part.subList(0, state.variable().type().errorSize());
        });
        List<Expr> clamped = clamped(model, gaussian.mean());
        for (int i = 0; i < clamped.size() && !isPrior; i++) {
            Expr given = gaussian.mean().get(i);
            tape.require(
                    clamped.get(i).equals(given)
                            ? graph.one()
                            : clamped.get(i)
                                    .minus(given)
                                    .abs()
                                    .atMost(given.abs().times(ROUNDING)),
                    Status.OUT_OF_RANGE);
        }
        List<Variable> owners = states.errorOwners();
        List<Variable> discrete = discrete(model);
        return new SampleMoments(clamped, Matrix.of(tape, owners.size(), owners.size(), (i, j) -> {
            if (!discrete.contains(owners.get(i)) && !discrete.contains(owners.get(j))) {
                return gaussian.covariance().get(i, j);
            }
            return owners.get(i).equals(owners.get(j))
                    ? probabilities.get(i).times(graph.constant(i == j ? 1 : 0).minus(probabilities.get(j)))
                    : graph.zero();
        }));
    }
}
