package sigmaforge.codegen.algorithm.function;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.passes.optimise.AffineSplit;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Derivatives;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.graph.Nodes;
import sigmaforge.modeldsl.model.Block;
import sigmaforge.modeldsl.model.Noise;
import sigmaforge.modeldsl.model.Type;
import sigmaforge.modeldsl.model.Variable;

/** Makes a block's {@link RandomFunction}, by sorting its noise into what enters linearly and what must be appended. */
final class NoiseSorter {
    private final Block block;

    private final Tape tape;
    private final Graph graph;
    private final Manifold manifold;
    private final RandomFunction.Domain domain;
    private final List<Expr> errors;

    /** The outputs, in terms of the errors and of a symbol for each component of a noise line. */
    private final List<Expr> value;

    private final Map<Noise, List<Expr>> noiseLines = new LinkedHashMap<>();
    private final Map<Noise, NoiseMoments> moments = new HashMap<>();
    private final List<Expr> noiseSymbols = new ArrayList<>();

    NoiseSorter(Block block, Bindings bindings, Manifold states, List<Expr> mean) {
        this.block = block;

        tape = bindings.tape();
        graph = tape.graph();
        manifold = new Manifold(block.targets());
        domain = new RandomFunction.Domain(states, states.origin(mean), bindings.bounds());
        errors = symbols("error", states.errorSize());
        Bindings moved = bindings.with(Variable.symbols(states.variables()), states.plus(mean, errors));
        Bindings atMean = bindings.with(Variable.symbols(states.variables()), mean);
        for (Noise noise : block.noises()) {
            moments.put(noise, NoiseMoments.of(noise, atMean, moved, errors));
            if (equationOf(noise).isEmpty()) {
                List<Expr> symbols = symbols("noise", noise.variable().symbols().size());
                noiseLines.put(noise, symbols);
                noiseSymbols.addAll(symbols);
                moved = moved.with(noise.variable().symbols(), momentsOf(noise).value(symbols));
            }
        }
        List<Expr> written = moved.resolve(
                block.equations().stream().flatMap(e -> e.value().stream()).toList());
        value = manifold.each(
                written, (i, part) -> kind(i) == Type.Kind.ANGLE ? List.of(Retraction.unwrapped(part.get(0))) : part);
    }

    RandomFunction function(boolean augmented) {
        List<Expr> appended = new ArrayList<>();
        List<LinearNoise> linear = new ArrayList<>();
        Map<Expr, Expr> draws = new HashMap<>();
        List<Expr> added = new ArrayList<>(Collections.nCopies(manifold.errorSize(), graph.zero()));
        for (Noise noise : block.noises()) {
            Matrix covariance = momentsOf(noise).covariance();
            Optional<List<List<Expr>>> gains = augmented ? Optional.empty() : gains(noise);
            List<Expr> draw = Collections.nCopies(covariance.rows(), graph.zero());
            if (gains.isPresent()) {
                linear.add(new LinearNoise(gains.get(), covariance));
            } else {
                List<Expr> unit = symbols("unitNoise", covariance.rows());
                Matrix factor = covariance.decomposed().factor();
                draw = IntStream.range(0, unit.size())
                        .mapToObj(i -> graph.dot(factor.row(i), unit))
                        .toList();
                appended.addAll(unit);
            }
            List<Expr> symbols = noiseLines.get(noise);
            List<Expr> deviation = momentsOf(noise).deviation(draw);
            for (int i = 0; i < draw.size(); i++) {
                if (symbols == null) {
                    added.set(firstOutput(equationOf(noise).orElseThrow()) + i, deviation.get(i));
                } else {
                    draws.put(symbols.get(i), draw.get(i));
                }
            }
        }
        List<Expr> drawn = manifold.plus(graph.substitute(value, draws), added);
        List<Expr> variables = Stream.concat(errors.stream(), appended.stream()).toList();
        List<Expr> centre = graph.substitute(drawn, variables, Collections.nCopies(variables.size(), graph.zero()));
        return new RandomFunction(
                tape,
                manifold,
                domain,
                errors,
                appended,
                centre,
                Retraction.of(manifold, drawn, centre, variables),
                linear);
    }

    /** The columns of the noise's gain, if the outputs are linear in it with a gain that is free of all noise. */
    private Optional<List<List<Expr>>> gains(Noise noise) {
        List<Expr> symbols = noiseLines.get(noise);
        if (symbols == null) {
            int first = firstOutput(equationOf(noise).orElseThrow());
            return Optional.of(momentsOf(noise).addedAt(first, manifold.errorSize()));
        }
        List<Expr> rotations = manifold.each(value, (i, part) -> kind(i) == Type.Kind.QUATERNION ? part : List.of());
        List<AffineSplit> parts = AffineSplit.of(value, symbols);
        if (!parts.stream().allMatch(AffineSplit::isAffine)
                || !Nodes.dependingOn(symbols, rotations).isEmpty()) {
            return Optional.empty();
        }
        List<Expr> linear = manifold.each(
                parts.stream().map(AffineSplit::linear).toList(),
                (i, part) -> kind(i) == Type.Kind.QUATERNION ? part.subList(1, 4) : part);
        List<List<Expr>> gains =
                symbols.stream().map(symbol -> Derivatives.of(linear, symbol)).toList();
        boolean noisy = gains.stream()
                .anyMatch(gain -> !Nodes.dependingOn(noiseSymbols, gain).isEmpty());
        return noisy ? Optional.empty() : Optional.of(gains);
    }

    /** The index of the equation that ends in this noise, if it is a trailing spread. */
    private OptionalInt equationOf(Noise noise) {
        return IntStream.range(0, block.equations().size())
                .filter(i -> block.equations().get(i).added().equals(Optional.of(noise)))
                .findFirst();
    }

    private int firstOutput(int equation) {
        return Variable.errorSize(manifold.variables().subList(0, equation));
    }

    private Type.Kind kind(int equation) {
        return manifold.variables().get(equation).type().kind();
    }

    private NoiseMoments momentsOf(Noise noise) {
        return Objects.requireNonNull(moments.get(noise));
    }

    private List<Expr> symbols(String name, int count) {
        return Stream.generate(() -> graph.symbol(name)).limit(count).toList();
    }
}
