package sigmaforge.workbench.simulate;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sigmaforge.codegen.JavaSource;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.modeldsl.diagnostics.Diagnostic;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.model.Block;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Noise;
import sigmaforge.modeldsl.model.Scenario;
import sigmaforge.modeldsl.model.Type;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.workbench.rows.RowLayout;

/**
 * A scenario as generated functions. Those that are random take draws as their extra arguments.
 *
 * @param inputs gives the values of a row up to its truth; those of channels are 0
 * @param step for a flow, that of {@code flow}
 * @param sensors one for each of the scenario's samplings
 * @param loss takes the errors in SI
 */
public record Truth(
        RowLayout layout,
        Scenario scenario,
        RandomFormula start,
        Formula inputs,
        RandomFormula step,
        Optional<TrueFlow> flow,
        List<RandomFormula> sensors,
        Optional<Formula> loss) {

    /** Of the scenario with this name, or else of the model's first. */
    public static Truth of(Model model, @Nullable String name) {
        Scenario scenario = scenario(model, name);
        if (scenario.tick() < 1e-9 || scenario.duration() * 1e9 >= (double) Long.MAX_VALUE) {
            throw new BadInputException(Diagnostic.error(
                    scenario.at(), "a scenario's tick must be at least 1 ns, and its duration under 292 years", ""));
        }
        RowLayout layout = new RowLayout(model);
        TruthScope scope = new TruthScope(layout, scenario);
        List<RandomFormula> sensors = new ArrayList<>();
        for (Scenario.Sampling sampling : scenario.samplings()) {
            Block block = model.sensors().get(sampling.sensor()).block();
            sensors.add(block("Sensor" + sampling.sensor(), block, sampling.faults(), scope));
        }
        Optional<TrueFlow> flow = model.step().flow().map(own -> TrueFlow.of(model, own, scenario, scope));
        return new Truth(
                layout,
                scenario,
                start(model, scenario, scope),
                inputs(layout, scenario, scope),
                flow.map(TrueFlow::step)
                        .orElseGet(() -> block("Step", model.step().block(), List.of(), scope)),
                flow,
                sensors,
                scenario.loss().map(loss -> loss(loss, scope)));
    }

    public List<JavaSource> sources() {
        return formulas().map(Formula::source).toList();
    }

    /** The number of ticks after the start. */
    public long ticks() {
        return Simulation.whole(scenario.duration() / scenario.tick());
    }

    Stream<Formula> formulas() {
        return Stream.of(
                        start.formulas(),
                        Stream.of(inputs),
                        step.formulas(),
                        flow.flatMap(TrueFlow::coefficients).stream(),
                        sensors.stream().flatMap(RandomFormula::formulas),
                        loss.stream())
                .flatMap(formulas -> formulas);
    }

    private static Scenario scenario(Model model, @Nullable String name) {
        if (model.scenarios().isEmpty()) {
            throw new BadInputException(model.at().file() + " has no scenario to simulate. Add one, such as:\n"
                    + "  scenario trial {\n    duration 10 [s]\n    every 0.1 [s]\n  }");
        }
        return model.scenarios().stream()
                .filter(scenario -> name == null || scenario.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new BadInputException(model.at().file() + " has no scenario '" + name + "'; it has "
                        + model.scenarios().stream().map(Scenario::name).collect(Collectors.joining(", "))));
    }

    private static RandomFormula start(Model model, Scenario scenario, TruthScope scope) {
        Sampler sampler = new Sampler(scope);
        List<Expr> errors = sampler.draw(model.prior());
        List<Expr> symbols = Variable.symbols(model.stateVariables());
        Map<Expr, Expr> drawn = new HashMap<>();
        int offset = 0;
        for (Model.State state : model.states()) {
            Type type = state.variable().type();
            List<Expr> value = type.plus(scope.adopt(state.mean()), errors.subList(offset, offset + type.errorSize()));
            TruthScope.assign(
                    drawn,
                    state.variable().symbols(),
                    state.choice().map(sampler::draw).orElse(state.clamped(value)));
            offset += type.errorSize();
        }
        // A true start may be given in terms of those of other states.
        Map<Expr, Expr> fixed = new HashMap<>(drawn);
        for (Expr symbol : symbols) {
            fixed.put(
                    symbol,
                    scope.adopt(List.of(scenario.truth().getOrDefault(symbol, symbol)), fixed)
                            .get(0));
        }
        List<Expr> results = new ArrayList<>();
        for (Variable state : model.stateVariables()) {
            results.addAll(state.type().canonical(scope.adopt(state.symbols(), fixed)));
        }
        return sampler.formula("Start", results);
    }

    private static Formula inputs(RowLayout layout, Scenario scenario, TruthScope scope) {
        List<Double> initial = layout.model().inputs().stream()
                .flatMap(input -> input.initial().stream())
                .toList();
        List<RowLayout.Slot> slots = layout.slots();
        List<Expr> results = new ArrayList<>();
        for (int i = 0; i < layout.truthStart(); i++) {
            RowLayout.Slot slot = slots.get(i);
            Expr given = slot.role() == RowLayout.Role.CHANNEL
                    ? null
                    : scenario.inputs().get(slot.variable().symbols().get(slot.component()));
            results.add(
                    given != null
                            ? scope.adopt(List.of(given)).get(0)
                            : scope.graph().constant(i < initial.size() ? initial.get(i) : 0));
        }
        return scope.function("Inputs", List.of(), results);
    }

    private static RandomFormula block(String name, Block block, List<Scenario.Fault> faults, TruthScope scope) {
        Sampler sampler = new Sampler(scope);
        Map<Expr, Expr> noise = new HashMap<>();
        for (Noise source : block.noises()) {
            TruthScope.assign(noise, source.variable().symbols(), sampler.draw(source));
        }
        List<Expr> results = new ArrayList<>();
        for (int i = 0; i < block.equations().size(); i++) {
            Block.Equation equation = block.equations().get(i);
            Type type = equation.target().type();
            List<Expr> value = scope.adopt(equation.value(), noise);
            if (equation.added().isPresent()) {
                Noise added = equation.added().get();
                List<Expr> draw = scope.adopt(added.variable().symbols(), noise);
                value = added.distribution().isPresent() ? draw : type.plus(value, draw);
            }
            for (Scenario.Fault fault : faults) {
                if (fault.effect() instanceof Scenario.Bias bias && bias.channel() == i) {
                    Expr active = scope.time().atLeast(fault.from());
                    Expr during = Double.isInfinite(fault.to())
                            ? active
                            : active.and(scope.time().lessThan(fault.to()));
                    value = type.plus(
                            value,
                            scope.adopt(bias.error()).stream()
                                    .map(error ->
                                            during.select(error, scope.graph().zero()))
                                    .toList());
                }
            }
            results.addAll(type.canonical(value));
        }
        return sampler.formula(name, results);
    }

    private static Formula loss(Scenario.Loss loss, TruthScope scope) {
        List<Expr> errors = scope.symbols("error", loss.errors().size());
        Map<Expr, Expr> values = new HashMap<>();
        TruthScope.assign(values, loss.errors(), errors);
        return scope.function("Loss", errors, scope.adopt(List.of(loss.condition()), values));
    }
}
