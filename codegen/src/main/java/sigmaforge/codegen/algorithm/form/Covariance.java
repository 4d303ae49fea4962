package sigmaforge.codegen.algorithm.form;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import sigmaforge.codegen.algebra.Ldl;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.algebra.Triangle;
import sigmaforge.codegen.algorithm.moments.Moments;
import sigmaforge.codegen.program.Region;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.runtime.Protection;

/** The Kalman filter's own form. Only one triangle of P is computed and kept, so it is exactly symmetric. */
final class Covariance implements Uncertainty {
    private record Joint(Matrix crossCovariance, Matrix outputCovariance) {}

    /** An innovation's variance of so many times its noise's leaves about ten digits in the posterior's. */
    private static final double MAX_CANCELLATION = 1e6;

    /** A pivot below this share of its diagonal entry has at most three digits left in a matrix of doubles. */
    private static final double MIN_PIVOT = 1e-13;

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
        return factors.computeIfAbsent(count, k -> {
            Matrix factor = covariance.leadingFactor(k).named("factor");
            covariance
                    .tape()
                    .count(
                            Protection.ZERO_PIVOT,
                            SquareRoot.anyLost(
                                    factor.block(0, 0, k, k).diagonal(), covariance.diagonal(), covariance.tape()));
            return factor.stage("factor", "Factor the covariance, as far as it is needed.");
        });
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
    public Uncertainty rotated(Matrix rotation, List<Integer> corners) {
        return new Covariance(rotation.times(covariance.mirrored()).timesSymmetric(rotation.transposed()), valid);
    }

    @Override
    public void countProtections(Uncertainty earlier) {
        Graph graph = covariance.tape().graph();
        covariance
                .tape()
                .count(
                        Protection.CLAMPED_VARIANCE,
                        graph.all(covariance.diagonal().stream()
                                        .map(variance -> variance.lessThan(0).not())
                                        .toList())
                                .not());
    }

    /**
     * The update that is right for any reading. P - K S Kᵀ cancels where a reading is far more precise than its prediction,
     * so the general routine goes through a factor of P.
     */
    Correction correctedPrecisely(Moments sensor, Matrix innovation) {
        Tape tape = covariance.tape();
        List<Expr> noise = sensor.residual().covariance().diagonal();
        List<Expr> total = outputCovariance(sensor).diagonal();
        Expr ordinary = tape.graph()
                .all(IntStream.range(0, noise.size())
                        .filter(i -> !noise.get(i).isZero())
                        .mapToObj(i -> noise.get(i)
                                .times(MAX_CANCELLATION)
                                .lessThan(total.get(i))
                                .not())
                        .toList());
        if (tape.assumes(ordinary)) {
            tape.stage("precision", "Leave a very precise reading to the general routine.", List.of());
            return corrected(sensor, innovation);
        }
        Uncertainty prior = asFactor();
        Correction root = prior.corrected(sensor, innovation);
        root.posterior().countProtections(prior);
        int n = covariance.rows();
        countLostPivots(prior.root(n), covariance);
        return new Correction(
                root.meanCorrection(),
                squared(root.posterior().root(n), root.posterior().valid()),
                root.nis(),
                root.solvable());
    }

    /** The covariance with this lower factor. It is counted if the factor holds what the covariance cannot. */
    static Covariance squared(Matrix factor, Expr valid) {
        Matrix covariance = Scatter.ofFactor(factor).covariance();
        countLostPivots(factor, covariance);
        return new Covariance(covariance, valid);
    }

    private static void countLostPivots(Matrix factor, Matrix square) {
        countLostPivots(factor.diagonal().stream().map(Expr::squared).toList(), square);
    }

    /** Counts a pivot that is lost in the rounding of its diagonal entry. One that the model makes zero is no loss. */
    static void countLostPivots(List<Expr> pivots, Matrix square) {
        List<Expr> diagonal = square.diagonal();
        for (int i = 1; i < pivots.size(); i++) {
            if (!pivots.get(i).isConstant()) {
                square.tape()
                        .count(
                                Protection.ZERO_PIVOT,
                                pivots.get(i).lessThan(diagonal.get(i).times(MIN_PIVOT)));
            }
        }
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
        Matrix sampled = leadingColumns(whitened.columns()).times(whitened.transposed());
        if (whitened.columns() > 0) {
            sampled.stage("correlate", "Find how the state varies with what the points gave.");
        }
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
