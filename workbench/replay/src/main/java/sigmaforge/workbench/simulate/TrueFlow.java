package sigmaforge.workbench.simulate;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.modeldsl.diagnostics.Diagnostic;
import sigmaforge.modeldsl.graph.Derivatives;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.model.Block;
import sigmaforge.modeldsl.model.Flow;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Noise;
import sigmaforge.modeldsl.model.Scenario;
import sigmaforge.workbench.replay.ModelStepping;

/**
 * How the truth follows a flow from one tick to the next, whatever the filter does. A linear flow is drawn from its exact
 * transition. Any other takes short steps, each with its noise between two Runge-Kutta steps of the drift (Strang 1968).
 *
 * @param step one short step or, for a linear flow, the states moved by the extra arguments
 * @param coefficients for a linear flow: the drift, and then the entries of A and of the density that are not zero
 * @param places of those entries, with A and the density laid end to end by rows
 */
record TrueFlow(RandomFormula step, int substeps, Optional<Formula> coefficients, List<Integer> places) {
    /** With so many steps a tick, a variance that noise builds up through an integrator is within 0.4 %. */
    private static final int MIN_SUBSTEPS = 8;

    static TrueFlow of(Model model, Flow flow, Scenario scenario, TruthScope scope) {
        if (flow.linear()) {
            return linear(model, flow, scope);
        }
        double substeps = Math.max(MIN_SUBSTEPS, ModelStepping.of(model).count(0, scenario.tick()));
        if (substeps > Flow.MAX_SUBSTEPS) {
            throw new BadInputException(Diagnostic.error(
                    scenario.at(),
                    "a tick of this scenario is past the limit of 1,000,000 substeps of the flow",
                    "shorten the tick, or lengthen the substep"));
        }
        return new TrueFlow(splitStep(model, flow, scope), (int) substeps, Optional.empty(), List.of());
    }

    private static RandomFormula splitStep(Model model, Flow flow, TruthScope scope) {
        Manifold manifold = new Manifold(model.stateVariables());
        Expr h = scope.adopt(List.of(model.dt())).get(0);
        Expr half = h.times(0.5);
        Expr middle = scope.time().plus(half);
        List<Expr> rates = scope.adopt(flow.rates());
        Flow.Rates drift = (state, time) -> at(scope, rates, state, time);

        Sampler sampler = new Sampler(scope);
        Map<Expr, Expr> draws = new HashMap<>();
        flow.diffusion()
                .noises()
                .forEach(noise -> TruthScope.assign(draws, noise.variable().symbols(), sampler.draw(noise.spread())));
        List<Expr> increment =
                diffusion(flow, scope, draws).stream().map(h.sqrt()::times).toList();

        List<Expr> before = Flow.rungeKutta(manifold.variables(), scope.states(), scope.time(), half, drift);
        List<Expr> after = manifold.plus(before, at(scope, increment, before, middle));
        return sampler.formula(
                "Step", manifold.canonical(Flow.rungeKutta(manifold.variables(), after, middle, half, drift)));
    }

    private static TrueFlow linear(Model model, Flow flow, TruthScope scope) {
        List<Expr> rates = scope.adopt(flow.rates());
        int n = rates.size();
        List<List<Expr>> jacobianColumns = scope.states().stream()
                .map(state -> Derivatives.of(rates, state))
                .toList();
        List<Expr> density = density(flow, scope);
        List<Expr> entries = Stream.concat(
                        IntStream.range(0, n * n)
                                .mapToObj(i -> jacobianColumns.get(i % n).get(i / n)),
                        density.stream())
                .toList();
        List<Integer> places = IntStream.range(0, entries.size())
                .filter(i -> !entries.get(i).isZero())
                .boxed()
                .toList();
        Formula coefficients = scope.function(
                "Coefficients",
                List.of(),
                Stream.concat(rates.stream(), places.stream().map(entries::get)).toList());

        Manifold manifold = new Manifold(model.stateVariables());
        List<Expr> offset = scope.symbols("offset", n);
        Formula moved = scope.function("Step", offset, manifold.canonical(manifold.plus(scope.states(), offset)));
        return new TrueFlow(
                new RandomFormula(moved, List.of(), Optional.empty()), 1, Optional.of(coefficients), places);
    }

    /** G Q Gᵀ, by rows. */
    private static List<Expr> density(Flow flow, TruthScope scope) {
        Map<Expr, Expr> white = new HashMap<>();
        List<Expr> symbols = new ArrayList<>();
        for (Noise noise : flow.diffusion().noises()) {
            symbols.addAll(scope.standIns("white", noise.variable(), white));
        }
        return scope.noiseCovariance(flow.diffusion(), diffusion(flow, scope, white), symbols);
    }

    /** G w, for these values of the noises. */
    private static List<Expr> diffusion(Flow flow, TruthScope scope, Map<Expr, Expr> noises) {
        List<Expr> rates = new ArrayList<>();
        for (Block.Equation equation : flow.diffusion().equations()) {
            List<Expr> value = scope.adopt(equation.value(), noises);
            rates.addAll(equation.added()
                    .map(added -> equation.target()
                            .type()
                            .plus(value, scope.adopt(added.variable().symbols(), noises)))
                    .orElse(value));
        }
        return rates;
    }

    private static List<Expr> at(TruthScope scope, List<Expr> expressions, List<Expr> state, Expr time) {
        Map<Expr, Expr> values = new HashMap<>(Map.of(scope.time(), time));
        TruthScope.assign(values, scope.states(), state);
        return scope.graph().substitute(expressions, values);
    }
}
