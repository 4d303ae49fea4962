package sigmaforge.codegen.algorithm.particle;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.modeldsl.diagnostics.Diagnostic;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Nodes;
import sigmaforge.modeldsl.model.Block;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Noise;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.modeldsl.model.Type;
import sigmaforge.modeldsl.model.Variable;

/** Finds what a block is linear in, and so what has exact Gaussian algebra at each point and needs no draw. */
final class Linearity {
    private static final int NONLINEAR = 2;

    private Linearity() {}

    /** The Gaussian noise lines in which the block's outputs are affine, all at once. */
    static List<Noise> gaussianLines(Block block) {
        List<Noise> lines = new ArrayList<>();
        for (Noise line : lines(block)) {
            if (ParticleDistributions.isGaussian(line)
                    && isAffine(block, symbols(Lists.joined(lines, List.of(line))))) {
                lines.add(line);
            }
        }
        return lines;
    }

    /** Refuses a block in which some noise would have to be drawn, for a filter that draws nothing. */
    static void requireNoDraws(Block block, String filter) {
        List<Noise> drawn = new ArrayList<>(lines(block));
        drawn.removeAll(gaussianLines(block));
        block.equations().forEach(equation -> solvableLine(block, equation).ifPresent(drawn::remove));
        if (!drawn.isEmpty()) {
            throw new BadInputException(Diagnostic.error(
                    drawn.get(0).variable().at(),
                    filter + " draws nothing, and needs noise that enters linearly",
                    "write the equation with a spread or with '~'"));
        }
    }

    /** The noises that are declared on lines of their own. */
    static List<Noise> lines(Block block) {
        return block.noises().stream()
                .filter(noise ->
                        block.equations().stream().noneMatch(e -> e.added().equals(Optional.of(noise))))
                .toList();
    }

    /**
     * The noise line of another distribution that follows from the channel's reading, if there is one: each component
     * of the channel is affine in its own component of the line, which is its only noise and is in no other channel.
     */
    static Optional<Noise> solvableLine(Block block, Block.Equation channel) {
        List<Noise> used = lines(block).stream()
                .filter(line -> depends(channel.value(), symbols(List.of(line))))
                .toList();
        if (channel.added().isPresent()
                || used.size() != 1
                || ParticleDistributions.isGaussian(used.get(0))
                || isQuaternion(channel)) {
            return Optional.empty();
        }
        List<Expr> symbols = symbols(used);
        boolean oneEach = symbols.size() == channel.value().size()
                && IntStream.range(0, symbols.size())
                        .allMatch(i -> symbols.stream()
                                .filter(symbol ->
                                        depends(List.of(channel.value().get(i)), List.of(symbol)))
                                .toList()
                                .equals(List.of(symbols.get(i))));
        boolean alone =
                block.equations().stream().allMatch(other -> other.equals(channel) || !depends(other.value(), symbols));
        return oneEach && alone && degree(channel.value(), symbols) < NONLINEAR
                ? Optional.of(used.get(0))
                : Optional.empty();
    }

    /**
     * As many as it finds of the candidates which, given the other states, make the whole model linear and Gaussian.
     * Of two that are multiplied, it keeps the one that excludes fewer others.
     */
    static List<Variable> linearStates(Model model, List<Variable> candidates) {
        List<Variable> alone = candidates.stream()
                .filter(state -> areLinear(model, List.of(state)))
                .toList();
        Map<Variable, Long> excluded = new HashMap<>();
        for (Variable state : alone) {
            excluded.put(
                    state,
                    alone.stream()
                            .filter(other -> !areLinear(model, List.of(state, other)))
                            .mapToLong(other -> other.type().size())
                            .sum());
        }
        List<Variable> linear = new ArrayList<>();
        for (Variable state : alone.stream()
                .sorted(Comparator.comparing(s -> excluded.getOrDefault(s, 0L)))
                .toList()) {
            if (areLinear(model, Lists.joined(linear, List.of(state)))) {
                linear.add(state);
            }
        }
        return candidates.stream().filter(linear::contains).toList();
    }

    private static boolean areLinear(Model model, List<Variable> states) {
        List<Expr> symbols = Variable.symbols(states);
        return Stream.concat(
                        Stream.of(model.step().block()),
                        model.sensors().stream().map(Sensor::block))
                .allMatch(block -> isAffine(block, Lists.joined(symbols, symbols(gaussianLines(block))))
                        && !depends(notGaussian(block), symbols));
    }

    /** All that decides a draw or a density of its own: arguments of distributions, but for a Gaussian target's mean. */
    private static List<Expr> notGaussian(Block block) {
        List<Expr> values = new ArrayList<>();
        List<Noise> lines = lines(block);
        for (Noise noise : block.noises()) {
            noise.spread().covariance().forEach(values::addAll);
            values.addAll(noise.spread().magnitudes());
            if (lines.contains(noise) || !ParticleDistributions.isGaussian(noise)) {
                noise.distribution().ifPresent(law -> values.addAll(law.mean()));
            }
        }
        block.equations().stream()
                .filter(e -> solvableLine(block, e).isPresent())
                .forEach(e -> values.addAll(e.value()));
        return values;
    }

    private static boolean isAffine(Block block, List<Expr> symbols) {
        return block.equations().stream().allMatch(e -> degree(e.value(), symbols) < (isQuaternion(e) ? 1 : NONLINEAR));
    }

    private static boolean isQuaternion(Block.Equation equation) {
        return equation.target().type().kind() == Type.Kind.QUATERNION;
    }

    private static boolean depends(List<Expr> values, List<Expr> symbols) {
        return !Nodes.dependingOn(symbols, values).isEmpty();
    }

    private static List<Expr> symbols(List<Noise> noises) {
        return Variable.symbols(noises.stream().map(Noise::variable).toList());
    }

    /** 0, 1 or nonlinear. Unlike a split into parts, this adds nothing to the model's graph. */
    private static int degree(List<Expr> values, List<Expr> symbols) {
        Set<Expr> unknowns = new HashSet<>(symbols);
        return Collections.max(Nodes.<Integer>fold(values, (node, of) -> {
            int highest = of.stream().reduce(unknowns.contains(node) ? 1 : 0, Math::max);
            return switch (node.op()) {
                case SYMBOL, ADD, SUBTRACT, NEGATE -> highest;
                case MULTIPLY -> Math.min(NONLINEAR, of.get(0) + of.get(1));
                case DIVIDE -> of.get(1) == 0 ? highest : NONLINEAR;
                case SELECT -> of.get(0) == 0 ? highest : NONLINEAR;
                default -> highest == 0 ? 0 : NONLINEAR;
            };
        }));
    }
}
