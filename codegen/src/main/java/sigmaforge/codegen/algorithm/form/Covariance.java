package sigmaforge.codegen.algorithm.form;

import java.util.HashMap;
import java.util.Map;
import sigmaforge.codegen.algebra.Ldl;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.algebra.Triangle;
import sigmaforge.codegen.algorithm.moments.Moments;
import sigmaforge.codegen.program.Region;
import sigmaforge.modeldsl.graph.Expr;

/** The Kalman filter's own form. Only one triangle of P is computed and kept, so it is exactly symmetric. */
final class Covariance implements Uncertainty {
    private record Joint(Matrix crossCovariance, Matrix outputCovariance) {}

    private final Matrix covariance;
    private final Expr valid;
    private final Map<Integer, Matrix> factors = new HashMap<>();

    Covariance(Matrix covariance, Expr valid) {
        this.covariance = covariance;
        this.valid = valid;
    }

    @Override
    public Matrix covariance() {
        return covariance;
    }

    @Override
    public Matrix leadingColumns(int count) {
        return factors.computeIfAbsent(
                count,
                k -> covariance
                        .leadingFactor(k)
                        .named("factor")
                        .stage("factor", "Factor the covariance, as far as the points need it."));
    }

    @Override
    public Uncertainty propagated(Moments function) {
        return checked(joint(function).outputCovariance(), function);
    }

    @Override
    public Matrix outputCovariance(Moments function) {
        return joint(function).outputCovariance();
    }

    @Override
    public Uncertainty scaled(Expr scale) {
        return new Covariance(covariance.times(scale), valid);
    }

    @Override
    public Correction corrected(Moments sensor, Matrix innovation) {
        Joint joint = joint(sensor);
        Ldl innovationCovariance =
                joint.outputCovariance().named("innovationCovariance").decomposed();

        // With the channels decorrelated, the gain takes one division a channel.
        Matrix decorrelated = innovationCovariance.decorrelated(innovation);
        Matrix cross = joint.crossCovariance().overTransposed(innovationCovariance.lower());
        Matrix gain = cross.timesDiagonal(innovationCovariance.inversePivots()).named("gain");
        gain.stage("gain", "Find the innovation covariance and the gain.");

        Matrix posterior = covariance.minus(gain.timesSymmetric(cross.transposed()));
        return new Correction(
                gain.times(decorrelated).column(0), checked(posterior, sensor), innovationCovariance, decorrelated);
    }

    /** For the Jacobian A and the whitened Jacobian B: C = P Aᵀ + S Bᵀ, and A C + (A S Bᵀ)ᵀ + B Bᵀ + the residual's covariance. */
    private Joint joint(Moments moments) {
        Matrix jacobian = moments.jacobian();
        Matrix whitened = moments.whitenedJacobian();
        Matrix sampled = leadingColumns(whitened.columns())
                .times(whitened.transposed())
                .stage("correlate", "Find how the state varies with what the points gave.");
        Matrix cross = covariance.times(jacobian.transposed()).plus(sampled).named("crossCovariance");
        Matrix output = jacobian.timesSymmetric(cross)
                .plus(sampled.transposed().timesSymmetric(jacobian.transposed()))
                .plus(Scatter.ofFactor(whitened).plus(moments.residual()).covariance());
        return new Joint(cross, output);
    }

    private static Covariance checked(Matrix result, Moments moments) {
        return new Covariance(
                result,
                moments.residual().mayBeIndefinite()
                        ? result.isPositiveSemidefinite()
                        : result.tape().graph().one());
    }

    @Override
    public Expr valid() {
        return valid;
    }

    /** No entry of a covariance is larger than both of its variances, and a NaN in any term reaches one of them. */
    @Override
    public Expr magnitude() {
        return covariance.tape().graph().sum(covariance.diagonal()).abs();
    }

    @Override
    public void store(Region packed) {
        Triangle.store(
                covariance, covariance.diagonal().stream().map(Ldl::notNegative).toList(), packed);
    }
}
