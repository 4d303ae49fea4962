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
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.model.Block;
import sigmaforge.modeldsl.model.Flow;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Noise;
import sigmaforge.modeldsl.model.Scenario;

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
    private static final int FEWEST_SUBSTEPS = 8;

    static TrueFlow of(Model model, Flow flow, Scenario scenario, TruthScope frame) {
        if (flow.linear()) {
            return linear(model, flow, frame);
        }
        double substeps = Math.max(FEWEST_SUBSTEPS, Math.ceil(scenario.tick() / flow.substep() * (1 - 1e-9)));
        if (substeps > Flow.MAX_SUBSTEPS) {
            throw new BadInputException(Diagnostic.error(
                    scenario.at(),
                    "a tick of this scenario is past the limit of 1,000,000 substeps of the flow",
                    "shorten the tick, or lengthen the substep"));
        }
        return new TrueFlow(splitStep(model, flow, frame), (int) substeps, Optional.empty(), List.of());
    }

    private static RandomFormula splitStep(Model model, Flow flow, TruthScope frame) {
        Manifold manifold = new Manifold(model.stateVariables());
        Expr h = frame.adopt(List.of(model.dt())).get(0);
        Expr half = h.times(0.5);
        Expr middle = frame.time().plus(half);
        List<Expr> rates = frame.adopt(flow.rates());
        Flow.Rates drift = (state, time) -> at(frame, rates, state, time);

        Sampler sampler = new Sampler(frame);
        Map<Expr, Expr> draws = new HashMap<>();
        flow.diffusion()
                .noises()
                .forEach(noise -> Truth.assign(draws, noise.variable().symbols(), sampler.draw(noise.spread())));
        List<Expr> kick =
                diffusion(flow, frame, draws).stream().map(h.sqrt()::times).toList();

        List<Expr> before = Flow.rungeKutta(manifold.variables(), frame.states(), frame.time(), half, drift);
        List<Expr> after = manifold.plus(before, at(frame, kick, before, middle));
        return sampler.formula(
                "Step", manifold.canonical(Flow.rungeKutta(manifold.variables(), after, middle, half, drift)));
    }

    private static TrueFlow linear(Model model, Flow flow, TruthScope frame) {
        Graph graph = frame.graph();
        List<Expr> rates = frame.adopt(flow.rates());
        int n = rates.size();
        List<List<Expr>> slopes = frame.states().stream()
                .map(state -> Derivatives.of(rates, state))
                .toList();
        List<Expr> density = density(flow, frame);
        List<Expr> entries = Stream.concat(
                        IntStream.range(0, n * n)
                                .mapToObj(i -> slopes.get(i % n).get(i / n)),
                        density.stream())
                .toList();
        List<Integer> places = IntStream.range(0, entries.size())
                .filter(i -> !entries.get(i).isZero())
                .boxed()
                .toList();
        Formula coefficients = frame.function(
                "Coefficients",
                List.of(),
                Stream.concat(rates.stream(), places.stream().map(entries::get)).toList());

        Manifold manifold = new Manifold(model.stateVariables());
        List<Expr> offset = Truth.symbols(graph, "offset", n);
        Formula moved = frame.function("Step", offset, manifold.canonical(manifold.plus(frame.states(), offset)));
        return new TrueFlow(
                new RandomFormula(moved, List.of(), Optional.empty()), 1, Optional.of(coefficients), places);
    }

    /** G Q Gᵀ, by rows. */
    private static List<Expr> density(Flow flow, TruthScope frame) {
        Map<Expr, Expr> white = new HashMap<>();
        List<Expr> symbols = new ArrayList<>();
        for (Noise noise : flow.diffusion().noises()) {
            List<Expr> own = Truth.symbols(
                    frame.graph(), "white", noise.variable().symbols().size());
            Truth.assign(white, noise.variable().symbols(), own);
            symbols.addAll(own);
        }
        return frame.noiseCovariance(flow.diffusion(), diffusion(flow, frame, white), symbols);
    }

    /** G w, for these values of the noises. */
    private static List<Expr> diffusion(Flow flow, TruthScope frame, Map<Expr, Expr> noises) {
        List<Expr> rates = new ArrayList<>();
        for (Block.Equation equation : flow.diffusion().equations()) {
            List<Expr> value = frame.adopt(equation.value(), noises);
            rates.addAll(equation.added()
                    .map(added -> equation.target()
                            .type()
                            .plus(value, frame.adopt(added.variable().symbols(), noises)))
                    .orElse(value));
        }
        return rates;
    }

    private static List<Expr> at(TruthScope frame, List<Expr> expressions, List<Expr> state, Expr time) {
        Map<Expr, Expr> values = new HashMap<>(Map.of(frame.time(), time));
        Truth.assign(values, frame.states(), state);
        return frame.graph().substitute(expressions, values);
    }
}
