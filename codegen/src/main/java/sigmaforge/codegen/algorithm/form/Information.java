package sigmaforge.codegen.algorithm.form;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import sigmaforge.codegen.algebra.Ldl;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.algorithm.moments.Moments;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;

/**
 * The information update, in which a reading adds Hᵀ R⁻¹ H to the inverse of the covariance (Liu, Wörgötter and
 * Markelić). As in that paper, it is the covariance or its factor S that goes from step to step.
 *
 * <p>The sum is taken for z, where the state's error is S z. The prior information is then I, so no P is inverted and a
 * singular one will do. Only the first k components of z, which the reading depends on, take part.
 */
final class Information {
    private Information() {}

    /** Forms the information matrix, and factors it. */
    static Correction summed(Uncertainty prior, Moments sensor, Matrix innovation) {
        Matrix factor = prior.leadingColumns(sensor.jacobian().columns());
        return corrected(
                factor,
                sensor,
                innovation,
                terms -> {
                    Matrix sum = terms.covariance();
                    Ldl parts = sum.decomposed();
                    Covariance.countLostPivots(parts.pivots().subList(0, sensor.observedColumns()), sum);
                    return parts;
                },
                Covariance::squared);
    }

    /** Triangularises the terms of the sum without forming it: the data update of the SRIF (Chin 2023). */
    static Correction triangularised(Uncertainty prior, Moments sensor, Matrix innovation) {
        Matrix factor = prior.leadingColumns(sensor.jacobian().columns());
        return corrected(factor, sensor, innovation, Scatter.Columns::triangularised, SquareRoot::new);
    }

    private interface FromFactor {
        Uncertainty of(Matrix factor, Expr valid);
    }

    private static Correction corrected(
            Matrix factor,
            Moments sensor,
            Matrix innovation,
            Function<Scatter.Columns, Ldl> decomposition,
            FromFactor inForm) {
        Tape tape = factor.tape();
        int k = sensor.observedColumns();
        Matrix observed = factor.columns(0, k);
        // With z in reverse order, the inverse of the sum's factor comes out lower-triangular, as S must stay.
        Matrix reversal = Matrix.selection(
                tape, IntStream.range(0, k).mapToObj(i -> k - 1 - i).toList(), k);
        LeastSquares equations =
                LeastSquares.of(sensor, sensor.onFactor(observed).times(reversal), innovation);
        Ldl sum = decomposition.apply(equations.withPrior(Matrix.identity(tape, k)));
        sum.lower().stage("inform", "Add the reading's information to that of the whitened state.");

        Ldl information = sum.block(0, k);
        Matrix axes = observed.times(reversal).overTransposed(information.lower());
        Matrix step = LeastSquares.solution(sum);
        Matrix posterior = axes.timesDiagonal(information.inverseRoots())
                .times(reversal)
                .beside(factor.columns(k, factor.columns()));
        Expr nis = tape.graph().dot(step.column(0), step.column(0)).plus(equations.residualSquares(step));
        List<Expr> meanCorrection = observed.times(reversal).times(step).column(0);
        return equations.correction(
                meanCorrection, inForm.of(posterior.named("factor"), information.isPositiveDefinite()), nis);
    }
}
