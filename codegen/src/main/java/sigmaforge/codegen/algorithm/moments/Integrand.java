package sigmaforge.codegen.algorithm.moments;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.algorithm.function.LinearNoise;
import sigmaforge.codegen.algorithm.function.RandomFunction;
import sigmaforge.codegen.passes.optimise.AffineSplit;
import sigmaforge.codegen.passes.optimise.AngleAddition;
import sigmaforge.codegen.passes.optimise.LinearForms;
import sigmaforge.codegen.passes.optimise.OppositePoints;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.graph.Nodes;

/**
 * What must be evaluated at the points: the nonlinear part of each output, and then each entry of the noise covariance
 * that depends on the state. All are taken as deviations from the centre, so that a large mean loses no digits.
 */
final class Integrand {
    private final RandomFunction function;
    private final Graph graph;
    private final List<Expr> linear = new ArrayList<>();
    private final List<Integer> nonlinearOutputs = new ArrayList<>();
    private final Matrix noise;
    private final List<Expr> varyingEntries;
    private final LinearForms deviations;
    private final List<Integer> variables;

    /** With {@code split}, the affine part of each output is left to exact algebra. */
    Integrand(RandomFunction function, boolean split) {
        this.function = function;
        graph = function.tape().graph();
        List<Expr> all = function.variables();
        List<Expr> outputs = function.outputs();
        List<Expr> values = new ArrayList<>();
        List<AffineSplit> parts = AffineSplit.of(outputs, all);
        for (int i = 0; i < outputs.size(); i++) {
            linear.add(split ? parts.get(i).linear() : graph.zero());
            if (!split || !parts.get(i).isAffine()) {
                nonlinearOutputs.add(i);
                values.add(split ? parts.get(i).nonlinear() : outputs.get(i));
            }
        }
        LinearNoise varying = function.varyingNoise();
        noise = Matrix.of(
                function.tape(),
                outputs.size(),
                outputs.size(),
                (i, j) -> varying.entry(Math.max(i, j), Math.min(i, j)));
        varyingEntries = noise.expressions().stream()
                .filter(entry -> !entry.isZero())
                .distinct()
                .toList();
        values.addAll(varyingEntries);

        List<Expr> centre = function.atCentre(values);
        List<Expr> cheaper = AngleAddition.apply(values, all);
        List<Expr> fromCentre = new ArrayList<>();
        for (int i = 0; i < values.size(); i++) {
            fromCentre.add(
                    i < nonlinearOutputs.size()
                            ? function.deviation(nonlinearOutputs.get(i), cheaper.get(i), centre.get(i))
                            : cheaper.get(i).minus(centre.get(i)));
        }
        deviations = LinearForms.of(fromCentre, all);
        Set<Expr> used = Nodes.dependingOn(all, fromCentre);
        variables = IntStream.range(0, all.size())
                .filter(i -> used.contains(all.get(i)))
                .boxed()
                .toList();
    }

    boolean isEmpty() {
        return deviations.expressions().isEmpty();
    }

    /** The Jacobian of the affine parts, in the state's error and the appended noise. */
    Matrix exactJacobian() {
        return function.jacobian(linear);
    }

    /** The outputs that have a nonlinear part. They are the integrand's first components. */
    List<Integer> nonlinearOutputs() {
        return nonlinearOutputs;
    }

    /** Which of the function's variables it depends on. */
    List<Integer> variables() {
        return variables;
    }

    /** How its own coordinates, a row for each, move with the function's variables. */
    Matrix coordinates() {
        return function.jacobian(deviations.forms());
    }

    /** The deviations, a column for each row of offsets in its {@link #coordinates}. */
    Matrix at(Matrix offsets) {
        return offsets.mapRows(deviations.variables(), deviations.expressions()).transposed();
    }

    /** The sums of the deviations at plus and minus each row of offsets, and under them the differences. */
    Matrix atPairs(Matrix offsets) {
        List<Expr> symbols = deviations.variables();
        return offsets.mapRows(symbols, d -> OppositePoints.sumsAndDifferences(deviations.expressions(), symbols, d))
                .transposed();
    }

    /** E[G Q Gᵀ] of the noise whose gain depends on the state, given the mean of each deviation. */
    Scatter varyingNoise(List<Expr> meanDeviations) {
        if (varyingEntries.isEmpty()) {
            return Scatter.none(function.tape(), noise.rows());
        }
        List<Expr> centre = function.atCentre(varyingEntries);
        Map<Expr, Expr> means = new HashMap<>();
        for (int i = 0; i < varyingEntries.size(); i++) {
            means.put(varyingEntries.get(i), centre.get(i).plus(meanDeviations.get(nonlinearOutputs.size() + i)));
        }
        return new Scatter.Whole(Matrix.of(
                function.tape(),
                noise.rows(),
                noise.rows(),
                (i, j) -> means.getOrDefault(noise.get(i, j), graph.zero())));
    }
}
