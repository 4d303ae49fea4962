package sigmaforge.modeldsl.check;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sigmaforge.modeldsl.graph.Derivatives;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.graph.Nodes;
import sigmaforge.modeldsl.graph.Op;
import sigmaforge.modeldsl.model.Block;
import sigmaforge.modeldsl.model.Block.Equation;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Noise;
import sigmaforge.modeldsl.model.Spread;
import sigmaforge.modeldsl.model.StepPart;
import sigmaforge.modeldsl.model.Type;
import sigmaforge.modeldsl.model.Variable;

/**
 * A part of a linear step, made so that the parts of an interval compose to exactly the whole step.
 *
 * <p>Let T(s) be the affine map of the step as written, over the share s of the interval and of each amount. The part
 * from a to b is then T(b) T(a)⁻¹. Its share of the whole step's noise is taken back from the interval's end by T(b) T(1)⁻¹,
 * which the later parts undo.
 */
final class LinearPart {

    /** The inverses are written out, and their cost is the cube of this. */
    private static final int MAX_STATES = 16;

    /** Taking noise back through a step that forgets more than this would enlarge it, so each part then runs as written. */
    private static final double MIN_PIVOT = 0.5;

    private final Model model;
    private final Block block;
    private final StepPart part;
    private final List<Expr> amounts;
    private final Graph graph;
    private final List<Expr> states;
    private final List<Expr> noises;
    private final int n;
    private final List<Expr> largePivots = new ArrayList<>();

    private LinearPart(Model model, StepPart part, List<Expr> amounts) {
        this.model = model;
        this.part = part;
        this.amounts = amounts;
        block = model.step().block();
        graph = part.share().graph();
        states = Variable.symbols(model.stateVariables());
        noises = Variable.symbols(block.noises().stream().map(Noise::variable).toList());
        n = states.size();
    }

    /**
     * Empty unless the step is linear and Gaussian, and can be undone.
     *
     * @param shared gives a spread's share of what it is for the whole step
     */
    static Optional<Block> of(Model model, StepPart part, List<Expr> amounts, UnaryOperator<Spread> shared) {
        LinearPart linear = new LinearPart(model, part, amounts);
        return linear.suits() ? linear.block(shared) : Optional.empty();
    }

    /** A held input that goes stale cuts intervals of any length, whose parts have different inputs. */
    private boolean suits() {
        return n <= MAX_STATES
                && model.inputs().stream().allMatch(i -> i.isPlain() || i.timing() != Model.Input.Timing.HELD)
                && model.stateVariables().stream()
                        .noneMatch(state -> state.type().kind() == Type.Kind.QUATERNION)
                && block.noises().stream()
                        .allMatch(noise -> noise.distribution().isEmpty())
                && Flows.areAffine(
                        block.values(),
                        Stream.concat(states.stream(), noises.stream()).toList());
    }

    private Optional<Block> block(UnaryOperator<Spread> shared) {
        Expr[][] none = mapOver(graph.zero());
        Expr[][] start = path(part.before(), none);
        Expr isCut = part.before().greaterThan(0);
        Expr[][] end = path(part.before().plus(part.share()), none);
        Expr[][] forward = product(end, inverse(matrix((i, j) -> isCut.select(start[i][j], unit(i, j)))));
        Expr[][] back = product(end, inverse(mapOver(graph.one())));
        Expr composes = graph.all(largePivots);
        List<Expr> atStart = Stream.of(none).flatMap(Stream::of).toList();
        if (composes.isZero() || Nodes.under(atStart).stream().anyMatch(LinearPart::isUndefined)) {
            return Optional.empty();
        }
        Expr[][] written = path(part.share(), none);
        return Optional.of(assembled(
                matrix((i, j) -> composes.select(forward[i][j], written[i][j])),
                matrix((i, j) -> composes.select(back[i][j], unit(i, j))),
                shared));
    }

    private static boolean isUndefined(Expr node) {
        return (node.isConstant() && !Double.isFinite(node.value()))
                || (node.op() == Op.DIVIDE && node.operand(1).isZero());
    }

    /** A spread at the end of a line stays there, unless its noise is taken back into other states too. */
    private Block assembled(Expr[][] map, Expr[][] back, UnaryOperator<Spread> shared) {
        Map<Noise, Noise> scaled = new HashMap<>();
        block.noises().forEach(noise -> scaled.put(noise, new Noise(noise.variable(), shared.apply(noise.spread()))));
        List<Expr> whole = over(graph.one(), block.values());
        List<List<Expr>> gains =
                noises.stream().map(noise -> Derivatives.of(whole, noise)).toList();
        List<Expr> added = new ArrayList<>();
        List<Optional<Noise>> staying = new ArrayList<>();
        for (Equation equation : block.equations()) {
            int first = added.size();
            boolean stays = IntStream.range(first, first + equation.value().size())
                    .allMatch(j -> IntStream.range(0, n).allMatch(i -> back[i][j].equals(unit(i, j))));
            staying.add(equation.added().filter(any -> stays).map(scaled::get));
            added.addAll(equation.added()
                    .filter(any -> !stays)
                    .map(noise -> noise.variable().symbols())
                    .orElse(Collections.nCopies(equation.value().size(), graph.zero())));
        }
        List<Expr> noise = IntStream.range(0, n)
                .mapToObj(i -> graph.dot(gains.stream().map(gain -> gain.get(i)).toList(), noises)
                        .plus(added.get(i)))
                .toList();
        List<Expr> values = IntStream.range(0, n)
                .mapToObj(i -> graph.dot(List.of(map[i]).subList(0, n), states)
                        .plus(map[i][n])
                        .plus(graph.dot(List.of(back[i]).subList(0, n), noise)))
                .toList();
        List<Equation> equations = new ArrayList<>();
        int first = 0;
        for (Equation equation : block.equations()) {
            List<Expr> own = values.subList(first, first + equation.value().size());
            equations.add(new Equation(equation.at(), equation.target(), own, staying.get(equations.size())));
            first += own.size();
        }
        return new Block(
                block.at(), block.noises().stream().map(scaled::get).toList(), List.copyOf(equations), block.using());
    }

    /** T(s). What the step does whatever its length, as in {@code next x = 0.9 * x}, is phased in over the interval. */
    private Expr[][] path(Expr share, Expr[][] none) {
        Expr[][] written = mapOver(share);
        Expr rest = graph.one().minus(share);
        return matrix((i, j) -> written[i][j].minus(rest.times(none[i][j].minus(unit(i, j)))));
    }

    /** The step as written, without its noise, as a matrix whose last column is the offset. */
    private Expr[][] mapOver(Expr share) {
        List<Expr> quiet = graph.substitute(block.values(), noises, Collections.nCopies(noises.size(), graph.zero()));
        List<List<Expr>> columns = new ArrayList<>();
        states.forEach(state -> columns.add(over(share, Derivatives.of(quiet, state))));
        columns.add(over(share, graph.substitute(quiet, states, Collections.nCopies(n, graph.zero()))));
        return matrix((i, j) -> i == n ? unit(i, j) : columns.get(j).get(i));
    }

    /** The values for a step from the interval's start over this share of it. */
    private List<Expr> over(Expr share, List<Expr> values) {
        Expr length = model.dt().over(part.share());
        Map<Expr, Expr> meanings = new HashMap<>();
        meanings.put(model.dt(), length.times(share));
        meanings.put(model.time(), model.time().minus(length.times(part.before())));
        amounts.forEach(amount -> meanings.put(amount, amount.times(share)));
        return graph.substitute(values, meanings);
    }

    /** By Gauss-Jordan elimination, which needs no exchange of rows while the pivots are large. */
    private Expr[][] inverse(Expr[][] map) {
        Expr[][] left = matrix((i, j) -> map[i][j]);
        Expr[][] right = matrix(this::unit);
        for (int k = 0; k <= n; k++) {
            largePivots.add(left[k][k].atLeast(MIN_PIVOT));
            Expr scale = left[k][k].reciprocal();
            for (int j = 0; j <= n; j++) {
                left[k][j] = left[k][j].times(scale);
                right[k][j] = right[k][j].times(scale);
            }
            for (int i = 0; i <= n; i++) {
                Expr factor = left[i][k];
                for (int j = 0; j <= n && i != k; j++) {
                    left[i][j] = left[i][j].minus(factor.times(left[k][j]));
                    right[i][j] = right[i][j].minus(factor.times(right[k][j]));
                }
            }
        }
        return right;
    }

    private Expr[][] product(Expr[][] a, Expr[][] b) {
        return matrix((i, j) ->
                graph.dot(List.of(a[i]), Stream.of(b).map(row -> row[j]).toList()));
    }

    private Expr unit(int i, int j) {
        return graph.constant(i == j ? 1 : 0);
    }

    private Expr[][] matrix(BiFunction<Integer, Integer, Expr> entry) {
        return IntStream.rangeClosed(0, n)
                .mapToObj(i -> IntStream.rangeClosed(0, n)
                        .mapToObj(j -> entry.apply(i, j))
                        .toArray(Expr[]::new))
                .toArray(Expr[][]::new);
    }
}
