package sigmaforge.modeldsl.check;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sigmaforge.modeldsl.diagnostics.Findings;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.graph.Nodes;
import sigmaforge.modeldsl.graph.Op;
import sigmaforge.modeldsl.model.Block;
import sigmaforge.modeldsl.model.Block.Equation;
import sigmaforge.modeldsl.model.Distribution;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Noise;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.modeldsl.syntax.Expression.Name;

/** Finds what is allowed in a model, but probably not meant. */
final class Warnings {
    private Warnings() {}

    static void unused(List<Scope> scopes, Findings findings) {
        for (Scope scope : scopes) {
            scope.bindings.values().stream()
                    .filter(binding -> !binding.used && !binding.kind.equals("state"))
                    .forEach(binding -> unused(binding.kind, binding.name, findings));
            scope.helpers.values().stream()
                    .filter(helper -> !helper.used)
                    .forEach(helper -> unused("helper", helper.line.name(), findings));
        }
    }

    private static void unused(String kind, Name name, Findings findings) {
        findings.warn(name.at(), "the " + kind + " '" + name.text() + "' is unused", "use it, or remove it");
    }

    /** Warns of sensors whose condition is false, or waits for the start of a sensor that waits in its turn. */
    static void neverFused(Model model, Findings findings) {
        List<Sensor> waiting = new ArrayList<>(model.sensors());
        for (int before = -1; before != waiting.size(); ) {
            before = waiting.size();
            List<String> names = waiting.stream().map(Sensor::name).toList();
            waiting.removeIf(sensor ->
                    sensor.when().filter(when -> failsWithout(names, when)).isEmpty());
        }
        for (Sensor sensor : waiting) {
            Sensor.When when = sensor.when().orElseThrow();
            findings.warn(
                    when.at(),
                    "this condition never holds, so every reading of '" + sensor.name() + "' is skipped",
                    when.started().isEmpty()
                            ? ""
                            : "a sensor has started only once one of its readings has been fused");
        }
    }

    private static boolean failsWithout(List<String> sensors, Sensor.When when) {
        List<Expr> roots = List.of(when.holds());
        Graph graph = new Graph(Integer.MAX_VALUE);
        Map<Expr, Expr> leaves = new HashMap<>();
        Nodes.under(roots).stream()
                .filter(node -> node.op() == Op.SYMBOL)
                .forEach(leaf -> leaves.put(leaf, graph.symbol(leaf.name())));
        when.started().forEach((sensor, flag) -> {
            if (sensors.contains(sensor)) {
                leaves.put(flag, graph.zero());
            }
        });
        return graph.substitute(roots, leaves).get(0).isZero();
    }

    /** Warns of states that reach no channel, directly or through any number of steps. */
    static void unobservable(Model model, Findings findings) {
        Map<Expr, List<Expr>> sources = new HashMap<>();
        for (Equation equation : model.step().block().equations()) {
            for (int i = 0; i < equation.value().size(); i++) {
                sources.put(equation.target().symbols().get(i), sources(equation, i));
            }
        }
        traceNoises(model.step().block(), sources);
        Deque<Expr> pending = new ArrayDeque<>();
        for (Sensor sensor : model.sensors()) {
            traceNoises(sensor.block(), sources);
            for (Equation equation : sensor.block().equations()) {
                IntStream.range(0, equation.value().size()).forEach(i -> pending.addAll(sources(equation, i)));
            }
        }
        Set<Expr> seen = new HashSet<>();
        while (!pending.isEmpty()) {
            Expr node = pending.pop();
            if (seen.add(node)) {
                pending.addAll(sources.getOrDefault(node, node.operands()));
            }
        }
        for (Variable state : model.stateVariables()) {
            List<String> hidden = IntStream.range(0, state.type().size())
                    .filter(i -> !seen.contains(state.symbols().get(i)))
                    .mapToObj(state::componentName)
                    .toList();
            if (!hidden.isEmpty()) {
                String names = hidden.size() == state.type().size() ? state.name() : String.join("', '", hidden);
                findings.warn(
                        state.at(),
                        "no sensor can observe '" + names + "'",
                        "no channel depends on it, directly or through the step");
            }
        }
    }

    private static List<Expr> sources(Equation equation, int component) {
        Stream<Expr> drawn = equation
                .added()
                .filter(noise -> noise.distribution().isPresent())
                .stream()
                .map(noise -> noise.variable().symbols().get(component));
        return Stream.concat(Stream.of(equation.value().get(component)), drawn).toList();
    }

    /** A state also shows in the mean and the variance of a distribution. */
    private static void traceNoises(Block block, Map<Expr, List<Expr>> sources) {
        for (Noise noise : block.noises()) {
            List<Expr> mean = noise.distribution().map(Distribution::mean).orElse(List.of());
            for (int i = 0; i < mean.size(); i++) {
                sources.put(
                        noise.variable().symbols().get(i),
                        List.of(mean.get(i), noise.spread().covariance().get(i).get(i)));
            }
        }
    }
}
