package sigmaforge.codegen.algorithm.particle;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Triangle;
import sigmaforge.codegen.algorithm.filter.Design;
import sigmaforge.codegen.algorithm.function.Bindings;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.model.Block;
import sigmaforge.modeldsl.model.Distribution;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.modeldsl.model.Noise;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.runtime.filter.ParticleKernels;

/**
 * What a smoother needs of the particles: where the filter keeps them, and what the next state says of one particle. That is
 * the update with a reading, in which the step is the sensor and the next state is what it read.
 */
public final class BackwardKernel {
    /** What the filter's points are. */
    public enum Kind {
        PARTICLES,
        /** Each is a Kalman filter of the linear states. */
        RAO_BLACKWELLISED,
        /** Of equal weight. */
        ENSEMBLE,
        /** Every joint value of discrete states. */
        DISCRETE
    }

    /**
     * How a filter keeps its points, by columns. The first is that of the weights, unless they are equal.
     *
     * @param first the column at which a point starts
     * @param width how many numbers a point has: its value, and then the triangle of a Gaussian's factor
     * @param undrawn the side of that triangle
     * @param fixed the points by columns, if the filter keeps only their weights
     */
    public record Shape(Kind kind, int count, int first, int width, int undrawn, List<Double> fixed) {}

    /**
     * One point, given the next state.
     *
     * @param log of the density of that state, up to a term that all points share
     * @param peak the most that the log can be for any state, where that is known
     * @param point with its Gaussian conditioned on that state
     * @param isSingular whether the step has fewer sources of noise than states
     */
    public record Given(Expr log, Optional<Expr> peak, List<Expr> point, boolean isSingular) {}

    /** Noise of this size in SI gives every step a density. Where it is the only noise, it picks out the ancestors. */
    private static final double BLUR = 1e-15;

    private final Model model;
    private final Manifold states;
    private final Shape shape;
    private final List<Integer> undrawn;

    private BackwardKernel(ParticleSetFilter filter, Kind kind, int first, List<Integer> undrawn, List<Double> fixed) {
        model = filter.model;
        states = filter.states;
        this.undrawn = undrawn;
        shape = new Shape(
                kind, filter.count, first, states.size() + Triangle.index(undrawn.size(), 0), undrawn.size(), fixed);
    }

    /** That of the design's filter, if it has particles. The design must suit the model. */
    public static Optional<BackwardKernel> of(Model model, Design design) {
        if (design instanceof Design.Particles settings) {
            ParticleFilter filter = new ParticleFilter(model, settings);
            Kind kind = filter.marginalises() ? Kind.RAO_BLACKWELLISED : Kind.PARTICLES;
            return Optional.of(
                    new BackwardKernel(filter, kind, ParticleFilter.WEIGHT_COLUMNS, filter.undrawn(), List.of()));
        }
        if (design instanceof Design.Ensemble settings) {
            return Optional.of(
                    new BackwardKernel(new EnsembleFilter(model, settings), Kind.ENSEMBLE, 0, List.of(), List.of()));
        }
        if (design instanceof Design.Hmm) {
            DiscreteFilter filter = new DiscreteFilter(model);
            List<Double> points = Arrays.stream(filter.points()).boxed().toList();
            return Optional.of(new BackwardKernel(filter, Kind.DISCRETE, 1, List.of(), points));
        }
        return Optional.empty();
    }

    public Shape shape() {
        return shape;
    }

    /** The state that a point's Gaussian has for these draws from N(0, 1). */
    public List<Expr> drawn(Tape tape, List<Expr> point, List<Expr> normals) {
        return states.canonical(Particle.in(tape, states, undrawn, point).at(normals));
    }

    /** Only a Rao-Blackwellised point keeps its Gaussian. Any other must have been {@link #drawn}. */
    public Given given(Bindings bindings, List<Expr> point, List<Expr> next) {
        Tape tape = bindings.tape();
        Graph graph = tape.graph();
        Particle particle = shape.kind() == Kind.RAO_BLACKWELLISED
                ? Particle.in(tape, states, undrawn, point)
                : Particle.drawn(tape, states, point.subList(0, states.size()));
        List<Expr> checks = new ArrayList<>();
        Given continuous =
                tape.writtenOut(() -> continuous(bindings, particle, next), check -> checks.add(check.condition()));
        Bindings atPoint = bindings.with(Variable.symbols(states.variables()), particle.value());
        List<Expr> chances = states.each(
                next,
                (i, part) -> model.states().get(i).discrete()
                        ? List.of(ParticleDistributions.log(graph.dot(
                                part,
                                atPoint.resolve(
                                        model.step().block().equations().get(i).value()))))
                        : List.of());
        Expr impossible = graph.constant(ParticleKernels.IMPOSSIBLE);
        Expr valid = graph.all(checks);
        return new Given(
                continuous.log().plus(graph.sum(chances)).plus(valid.select(graph.zero(), impossible)),
                continuous.peak(),
                continuous.point(),
                continuous.isSingular());
    }

    private Given continuous(Bindings bindings, Particle particle, List<Expr> next) {
        Tape tape = bindings.tape();
        Graph graph = tape.graph();
        Block block = continuousPart();
        if (block.equations().isEmpty()) {
            return new Given(graph.zero(), Optional.of(graph.zero()), particle.columns(), false);
        }
        Linearity.requireNoDraws(block, "a smoother weighs each point by the step's density. So it");
        Manifold manifold = new Manifold(block.targets());
        List<Expr> seen = states.each(next, (i, part) -> model.states().get(i).discrete() ? List.of() : part);
        int n = manifold.errorSize();
        Likelihood likelihood = new Likelihood(
                new ParticleLoops(tape, 1, 0),
                new Likelihood.Observed(
                        block,
                        bindings,
                        seen,
                        Collections.nCopies(n, graph.one()),
                        value -> Matrix.vector(tape, manifold.minus(seen, value)),
                        Matrix.identity(tape, n).times(graph.constant(BLUR))),
                particle);
        Likelihood.Weighted weighted = likelihood.exact();
        Optional<Expr> peak = Optional.of(weighted.log())
                .filter(log -> block.noises().stream().allMatch(BackwardKernel::peaksAtItsMean))
                .map(log -> graph.substitute(
                                List.of(log), seen, likelihood.channels().value())
                        .get(0));
        return new Given(
                weighted.log(),
                peak,
                weighted.particle().columns(),
                isSingular(likelihood.channels().factor()));
    }

    private Block continuousPart() {
        Block whole = model.step().block();
        List<Variable> discrete = Domains.discrete(model);
        Predicate<Block.Equation> isDiscrete = equation -> discrete.contains(equation.target());
        List<Noise> choices = whole.equations().stream()
                .filter(isDiscrete)
                .flatMap(equation -> equation.added().stream())
                .toList();
        return new Block(
                whole.at(),
                whole.noises().stream()
                        .filter(noise -> !choices.contains(noise))
                        .toList(),
                whole.equations().stream().filter(isDiscrete.negate()).toList(),
                whole.using());
    }

    private static boolean peaksAtItsMean(Noise noise) {
        return noise.distribution()
                .map(law -> law instanceof Distribution.Normal
                        || law instanceof Distribution.Student
                        || law instanceof Distribution.Uniform)
                .orElse(true);
    }

    /** By its zeros alone: some rows cannot each be given a column of their own (Hall's condition). */
    private static boolean isSingular(Matrix factor) {
        int[] owners = new int[factor.columns()];
        Arrays.fill(owners, -1);
        return IntStream.range(0, factor.rows())
                .anyMatch(row -> !findsColumn(factor, row, owners, new boolean[owners.length]));
    }

    private static boolean findsColumn(Matrix factor, int row, int[] owners, boolean[] tried) {
        for (int column = 0; column < owners.length; column++) {
            if (!tried[column] && !factor.get(row, column).isZero()) {
                tried[column] = true;
                if (owners[column] < 0 || findsColumn(factor, owners[column], owners, tried)) {
                    owners[column] = row;
                    return true;
                }
            }
        }
        return false;
    }
}
