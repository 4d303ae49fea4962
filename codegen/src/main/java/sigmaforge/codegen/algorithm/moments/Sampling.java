package sigmaforge.codegen.algorithm.moments;

import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.algorithm.function.RandomFunction;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;

/**
 * What the methods with points share. Only what is nonlinear meets the points, and only along the columns of the factor
 * that move it. The rest has its exact Kalman algebra.
 */
final class Sampling {
    private final RandomFunction function;
    private final Transform.Factor factor;
    private final Tape tape;
    private final int n;
    private final int dimension;
    private final Integrand integrand;
    private final Matrix jacobian;

    /** Only points that are exact for affine functions allow the {@code split} of the affine parts. */
    Sampling(RandomFunction function, Transform.Factor factor, boolean split) {
        this.function = function;
        this.factor = factor;
        tape = function.tape();
        n = function.errors().size();
        dimension = function.variables().size();
        integrand = new Integrand(TwistAndSwing.of(function, factor), split);
        jacobian = integrand.exactJacobian().named("jacobian");
    }

    Integrand integrand() {
        return integrand;
    }

    List<Integer> allAxes() {
        return IntStream.range(0, dimension).boxed().toList();
    }

    /** The factor is lower-triangular, so its columns after the last state that matters move none that does. */
    List<Integer> fewestAxes() {
        List<Integer> moved = integrand.variables();
        int lastState = moved.stream().filter(i -> i < n).reduce(-1, Math::max);
        return allAxes().stream()
                .filter(i -> i <= lastState || moved.contains(i))
                .toList();
    }

    /**
     * The function's moments, from a fit along some axes.
     *
     * @param extent of the points, on those axes
     * @param fitter gets a column for each axis: how it moves the integrand's coordinates
     */
    Moments moments(List<Integer> axes, Supplier<Narrowing.Extent> extent, Function<Matrix, Regression> fitter) {
        if (integrand.isEmpty()) {
            return Moments.affine(jacobian, n, function.steadyNoise());
        }
        int stateAxes = (int) axes.stream().filter(i -> i < n).count();
        Matrix columns = factor.leadingColumns(stateAxes);
        Matrix noiseAxes = Matrix.selection(tape, axes.subList(stateAxes, axes.size()), dimension);
        Matrix directions =
                columns.above(Matrix.zero(tape, dimension - n, stateAxes)).beside(noiseAxes.transposed());
        List<Expr> scales = Narrowing.scales(function, integrand.variables(), directions, extent.get());
        Regression fit = fitter.apply(integrand.coordinates().times(directions).timesDiagonal(scales));

        Matrix placement = Matrix.selection(tape, integrand.nonlinearOutputs(), jacobian.rows())
                .transposed();
        Matrix whitenedJacobian = placement.times(fit.jacobian()
                .timesDiagonal(scales.stream().map(Expr::reciprocal).toList()));
        Matrix noiseJacobian = jacobian.plus(
                        whitenedJacobian.columns(stateAxes, axes.size()).times(noiseAxes))
                .columns(n, dimension);
        return new Moments(
                placement
                        .times(Matrix.vector(tape, fit.mean().subList(0, placement.columns())))
                        .column(0),
                jacobian.columns(0, n),
                whitenedJacobian.columns(0, stateAxes),
                fit.residual().through(placement),
                Scatter.ofFactor(noiseJacobian)
                        .plus(integrand.varyingNoise(fit.mean()))
                        .plus(function.steadyNoise()));
    }
}
