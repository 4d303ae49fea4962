package sigmaforge.codegen.algorithm.particle;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.algorithm.form.Correction;
import sigmaforge.codegen.algorithm.form.Form;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.codegen.algorithm.moments.Moments;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.graph.Graph;
import sigmaforge.modeldsl.graph.Op;
import sigmaforge.modeldsl.graph.Quaternion;
import sigmaforge.modeldsl.model.Variable;
import sigmaforge.runtime.Status;

/** The mean and covariance of a set of points. */
record SampleMoments(List<Expr> mean, Matrix covariance) {
    /** Each squaring doubles how far the leading eigenvector stands out. */
    private static final int SQUARINGS = 5;

    /** Of a value at each point. The weights may have any sum. */
    static SampleMoments of(
            ParticleLoops loops, Manifold manifold, Expr weight, List<Expr> value, Optional<List<Expr>> signs) {
        List<Expr> origin = origin(loops, manifold, weight, value, signs);
        ParticleLoops.WeightedMoments deviations = loops.moments(weight, manifold.minus(value, origin));
        return new SampleMoments(manifold.canonical(manifold.plus(origin, deviations.mean())), deviations.covariance());
    }

    /**
     * A value from which the points' deviations do not wrap: 0 for a number, the circular mean of an angle, and the
     * principal axis of a quaternion (Markley et al. 2007).
     *
     * @param signs a value whose quaternions say which of q and -q to take
     */
    static List<Expr> origin(
            ParticleLoops loops, Manifold manifold, Expr weight, List<Expr> value, Optional<List<Expr>> signs) {
        Tape tape = loops.tape();
        Graph graph = tape.graph();
        return manifold.each(value, (index, part) -> switch (manifold.variables()
                .get(index)
                .type()
                .kind()) {
            case ANGLE -> {
                Expr angle = part.get(0);
                yield List.of(graph.apply(
                        Op.ATAN2, loops.mean(weight, List.of(angle.apply(Op.SIN), angle.apply(Op.COS)))));
            }
            case QUATERNION -> {
                List<Expr> axis = principalAxis(loops.mean(
                        weight, Matrix.of(tape, 4, 4, (i, j) -> part.get(i).times(part.get(j)))));
                int first = Variable.size(manifold.variables().subList(0, index));
                yield signs.map(like ->
                                graph.dot(axis, like.subList(first, first + 4)).lessThan(0))
                        .map(opposed -> Lists.select(
                                opposed, axis.stream().map(Expr::negated).toList(), axis))
                        .orElse(axis);
            }
            case SCALAR, VECTOR, MATRIX -> Collections.nCopies(part.size(), graph.zero());
        });
    }

    private static List<Expr> principalAxis(Matrix scatter) {
        Graph graph = scatter.tape().graph();
        Matrix power = scatter;
        for (int i = 0; i < SQUARINGS; i++) {
            power = power.times(power);
        }
        List<Expr> axis = power.column(0);
        Expr largest = power.get(0, 0);
        for (int j = 1; j < 4; j++) {
            axis = Lists.select(largest.lessThan(power.get(j, j)), power.column(j), axis);
            largest = graph.apply(Op.MAX, largest, power.get(j, j));
        }
        return Quaternion.of(axis).normalised().components();
    }

    /** The Kalman update, from the joint covariance of the states and then of the channels without their noise. */
    static SampleMoments ofConditioning(
            Manifold states, List<Expr> mean, Matrix joint, Matrix noise, Matrix innovation) {
        Tape tape = joint.tape();
        int n = states.errorSize();
        Matrix picked = Matrix.selection(tape, Lists.of(noise.rows(), i -> n + i), joint.rows());
        Correction correction =
                Form.COVARIANCE.of(joint).corrected(Moments.affine(picked, new Scatter.Whole(noise)), innovation);
        tape.require(correction.solvable(), Status.NOT_POSITIVE_DEFINITE);
        List<Expr> moved = correction.meanCorrection().subList(0, n);
        Matrix posterior = Form.COVARIANCE
                .of(correction.posterior().covariance().block(0, 0, n, n))
                .carried(states, Matrix.vector(tape, moved))
                .covariance();
        return new SampleMoments(
                states.canonical(states.plus(mean, moved)),
                Matrix.of(tape, n, n, (i, j) -> posterior.get(Math.max(i, j), Math.min(i, j))));
    }

    /** With more covariance, such as that which each point has of its own. */
    SampleMoments plus(Matrix more) {
        return new SampleMoments(mean, covariance.plus(more));
    }
}
