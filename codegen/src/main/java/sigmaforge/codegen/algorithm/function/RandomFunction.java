package sigmaforge.codegen.algorithm.function;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.passes.optimise.AffineSplit;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Derivatives;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.graph.Op;
import sigmaforge.modeldsl.model.Block;

/**
 * A step or a sensor around the estimate: outputs = g(δ, u) + G(δ) w, where δ is the state's error, u is the noise that
 * is appended to the state, scaled to N(0, I), and w is the noise that enters linearly.
 */
public final class RandomFunction {
    /**
     * The states that it is a function of.
     *
     * @param origin their mean in the coordinates of δ
     */
    record Domain(Manifold states, List<Expr> origin, List<Bound> bounds) {}

    private final Tape tape;
    private final Manifold manifold;
    private final Domain domain;
    private final List<Expr> errors;
    private final List<Expr> appended;
    private final List<Expr> centre;
    private final Retraction retraction;
    private final List<LinearNoise> noises;

    RandomFunction(
            Tape tape,
            Manifold manifold,
            Domain domain,
            List<Expr> errors,
            List<Expr> appended,
            List<Expr> centre,
            Retraction retraction,
            List<LinearNoise> noises) {
        this.tape = tape;
        this.manifold = manifold;
        this.domain = domain;
        this.errors = errors;
        this.appended = appended;
        this.centre = centre;
        this.retraction = retraction;
        this.noises = noises;
    }

    /**
     * The block's function about this mean of the states.
     *
     * @param augmented whether even the noise that enters linearly is appended to the state
     */
    public static RandomFunction of(
            Block block, Bindings bindings, Manifold states, List<Expr> mean, boolean augmented) {
        return new NoiseSorter(block, bindings, states, mean).function(augmented);
    }

    public Tape tape() {
        return tape;
    }

    /** The space of the outputs. */
    public Manifold manifold() {
        return manifold;
    }

    /** The estimate in the coordinates of δ, in which a quaternion is 0. */
    public List<Expr> origin() {
        return domain.origin();
    }

    public Manifold states() {
        return domain.states();
    }

    /** Those that the states must keep to wherever the function is evaluated. */
    public List<Bound> bounds() {
        return domain.bounds();
    }

    /** The symbols of δ. */
    public List<Expr> errors() {
        return errors;
    }

    /** The symbols of δ, then those of u. */
    public List<Expr> variables() {
        return Stream.concat(errors.stream(), appended.stream()).toList();
    }

    /** The value with no error and no noise, as it is stored: a quaternion has four components. */
    public List<Expr> centre() {
        return centre;
    }

    /** The function g, in coordinates in which a quaternion is its rotation vector from the centre. */
    public List<Expr> outputs() {
        return retraction.exact();
    }

    /** Equal to {@link #outputs} up to second order at the centre, and differentiable there. */
    public List<Expr> smoothOutputs() {
        return retraction.smooth();
    }

    /** Equal to {@link #outputs} up to this order at the centre, and differentiable there. */
    public List<Expr> smoothOutputs(int order) {
        return retraction.smooth(manifold, order);
    }

    /** How far an output is from another value of it, the short way round where it may have jumped by 2π. */
    public Expr deviation(int output, Expr value, Expr origin) {
        return retraction.cut().get(output) ? value.minus(origin).apply(Op.WRAP) : value.minus(origin);
    }

    /** The expressions with no error and no noise. */
    public List<Expr> atCentre(List<Expr> expressions) {
        List<Expr> variables = variables();
        return tape.graph()
                .substitute(
                        expressions,
                        variables,
                        Collections.nCopies(variables.size(), tape.graph().zero()));
    }

    /** The derivatives of the expressions in δ and u, at the centre. */
    public Matrix jacobian(List<Expr> expressions) {
        List<Expr> variables = variables();
        List<Expr> byColumns = atCentre(variables.stream()
                .flatMap(variable -> Derivatives.of(expressions, variable).stream())
                .toList());
        return Matrix.of(
                tape, expressions.size(), variables.size(), (i, j) -> byColumns.get(j * expressions.size() + i));
    }

    /** G Q Gᵀ of the noises whose gain does not depend on the state. */
    public Scatter steadyNoise() {
        return noises(false).scatter(outputs().size());
    }

    /** The noises whose gain depends on the state. */
    public LinearNoise varyingNoise() {
        return noises(true);
    }

    /** G Q Gᵀ of all the linear noise, with the gain at the mean. */
    public Scatter noiseAtCentre() {
        return LinearNoise.joined(tape, noises)
                .map(this::atCentre)
                .scatter(outputs().size());
    }

    /** Whether the function, with its noise, is the same wherever it is linearised. */
    public boolean isAffine() {
        return !hasVaryingNoise()
                && AffineSplit.of(outputs(), variables()).stream().allMatch(AffineSplit::isAffine);
    }

    public boolean hasVaryingNoise() {
        return noises.stream().anyMatch(noise -> noise.dependsOn(errors));
    }

    private LinearNoise noises(boolean varying) {
        return LinearNoise.joined(
                tape,
                noises.stream()
                        .filter(noise -> noise.dependsOn(errors) == varying)
                        .toList());
    }

    /** The same function in other coordinates of its domain and its range, which agree with these to first order. */
    public RandomFunction between(List<Expr> errorsInOthers, UnaryOperator<List<Expr>> outputsToOthers) {
        UnaryOperator<List<Expr>> inner = values -> tape.graph().substitute(values, errors, errorsInOthers);
        return with(
                outputsToOthers.apply(inner.apply(outputs())),
                smoothOutputs(),
                noises.stream().map(noise -> noise.map(inner)).toList());
    }

    /** The function in which each output that is not present is mere unit noise, and so says nothing of the state. */
    public RandomFunction masked(List<Expr> present) {
        Graph graph = tape.graph();
        int size = present.size();
        UnaryOperator<List<Expr>> mask = values -> IntStream.range(0, size)
                .mapToObj(i -> present.get(i).select(values.get(i), graph.zero()))
                .toList();
        List<LinearNoise> maskedNoises =
                new ArrayList<>(noises.stream().map(noise -> noise.map(mask)).toList());
        maskedNoises.add(new LinearNoise(
                IntStream.range(0, size)
                        .mapToObj(Matrix.identity(tape, size)::column)
                        .toList(),
                Matrix.diagonal(
                        tape,
                        present.stream()
                                .map(is -> is.select(graph.zero(), graph.one()))
                                .toList())));
        return with(mask.apply(outputs()), mask.apply(smoothOutputs()), maskedNoises);
    }

    private RandomFunction with(List<Expr> exact, List<Expr> smooth, List<LinearNoise> otherNoises) {
        Retraction changed = new Retraction(exact, smooth, retraction.cut());
        return new RandomFunction(tape, manifold, domain, errors, appended, centre, changed, otherNoises);
    }
}
