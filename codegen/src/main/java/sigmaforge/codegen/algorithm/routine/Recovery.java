package sigmaforge.codegen.algorithm.routine;

import java.util.ArrayList;
import java.util.List;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.algorithm.form.Correction;
import sigmaforge.codegen.algorithm.form.Uncertainty;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.codegen.algorithm.moments.Moments;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.graph.Op;
import sigmaforge.modeldsl.model.Sensor;
import sigmaforge.modeldsl.model.Type;
import sigmaforge.modeldsl.model.Variable;

/** How a filter that its gate has locked out comes back: it scales its covariance until the reading is plausible. */
public final class Recovery {
    private static final double MAX_INFLATION = 1e12;

    /** In radians. A wider attitude is more than a Gaussian filter can converge from. */
    private static final double MAX_ANGLE_SD = 0.5;

    private Recovery() {}

    static boolean appliesTo(Sensor sensor) {
        return sensor.gate().filter(gate -> gate.recoverAfter().isPresent()).isPresent();
    }

    /**
     * The factor λ on the covariance that brings the NIS down to its expected value. If the state accounts for a share ρ
     * of the NIS, and the sensor's noise for the rest, the NIS falls by 1 + (λ - 1) ρ. For one channel that is exact.
     */
    public static Expr inflation(Correction correction, Moments sensor, Expr expectedNis) {
        Graph graph = expectedNis.graph();
        Expr nis = correction.nis();
        Matrix surprise = correction.weightedInnovation().get();
        Scatter.Columns noise = sensor.residual().through(surprise).columns();
        Expr share = graph.one().minus(noise.covariance().get(0, 0).over(nis));
        Expr needed = nis.over(expectedNis).minus(graph.one()).over(share).plus(1);
        Expr attainable = share.greaterThan(0).and(needed.lessThan(MAX_INFLATION));
        return attainable.select(needed, graph.constant(MAX_INFLATION));
    }

    /** Every variance grows by the same factor, so that positions can correct a wrong velocity. Those of angles are capped. */
    public static Uncertainty inflated(Uncertainty prior, Manifold states, Expr inflation) {
        Graph graph = inflation.graph();
        Matrix covariance = prior.covariance();
        List<Variable> owners = states.errorOwners();
        List<Expr> scales = new ArrayList<>();
        for (int i = 0; i < owners.size(); i++) {
            Type.Kind kind = owners.get(i).type().kind();
            Expr room = graph.apply(
                    Op.MAX,
                    graph.one(),
                    graph.constant(MAX_ANGLE_SD * MAX_ANGLE_SD).over(covariance.get(i, i)));
            boolean angular = kind == Type.Kind.ANGLE || kind == Type.Kind.QUATERNION;
            scales.add((angular ? graph.apply(Op.MIN, inflation, room) : inflation).sqrt());
        }
        Tape tape = covariance.tape();
        return prior.propagated(Moments.affine(Matrix.diagonal(tape, scales), Scatter.none(tape, scales.size())));
    }
}
