package sigmaforge.codegen.algorithm.flow;

import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algebra.Scatter;
import sigmaforge.codegen.algorithm.function.Bindings;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.codegen.algorithm.function.RandomFunction;
import sigmaforge.codegen.algorithm.moments.Extended;
import sigmaforge.codegen.algorithm.moments.Moments;
import sigmaforge.codegen.algorithm.moments.Transform;
import sigmaforge.codegen.program.Tape;
import sigmaforge.modeldsl.graph.Expr;
import sigmaforge.modeldsl.model.Block;
import sigmaforge.modeldsl.model.Flow;
import sigmaforge.modeldsl.model.Type;
import sigmaforge.modeldsl.model.Variable;

/**
 * A flow in one routine, as a method sees it about any Gaussian at any time.
 *
 * @param start the mean at the start of the substep. Later stages keep as clear of the states' bounds as it asks
 * @param clock the model's symbol for the time
 */
public record VectorField(
        Flow flow,
        Bindings bindings,
        Manifold states,
        List<Expr> start,
        Expr clock,
        BiFunction<RandomFunction, Transform.Factor, Moments> method) {
    /**
     * The linear flow that has the same rates of mean and covariance.
     *
     * @param rate E[f], at which the mean moves
     * @param jacobian A, by which the error δ moves at A δ
     * @param density E[G Q Gᵀ]
     * @param constantDensity whether the density is free of the state
     */
    record LinearisedFlow(List<Expr> rate, Matrix jacobian, Scatter.Columns density, boolean constantDensity) {}

    Tape tape() {
        return bindings.tape();
    }

    Expr now() {
        return bindings.resolve(List.of(clock)).get(0);
    }

    /** By the method's statistical linear regression. */
    LinearisedFlow linearised(List<Expr> mean, Expr time, Transform.Factor factor) {
        RandomFunction drift = function(flow.drift(), mean, time);
        Moments moments = flow.linear() ? new Extended().moments(drift, factor) : method.apply(drift, factor);
        List<Expr> rate = IntStream.range(0, states.errorSize())
                .mapToObj(i -> drift.centre().get(i).plus(moments.meanOffset().get(i)))
                .toList();
        Matrix jacobian =
                moments.whitenedJacobian().columns() == 0 ? moments.jacobian() : moments.wholeJacobian(factor);
        RandomFunction diffusion = function(flow.diffusion(), mean, time);
        boolean constantDensity = !diffusion.hasVaryingNoise();
        Scatter density = constantDensity
                ? diffusion.steadyNoise()
                : method.apply(diffusion, factor).noise();
        return new LinearisedFlow(rate, jacobian.minus(frameRotation(rate)), density.columns(), constantDensity);
    }

    /** The Jacobian of the error's rate, at the mean itself. */
    Matrix gradient(List<Expr> mean, Expr time) {
        RandomFunction drift = function(flow.drift(), mean, time);
        return drift.jacobian(drift.outputs()).minus(frameRotation(drift.centre()));
    }

    /** The drift at a point. */
    List<Expr> rates(List<Expr> state, Expr time) {
        return at(time).with(Variable.symbols(states.variables()), bindings.withinBounds(start, state))
                .resolve(flow.rates());
    }

    private RandomFunction function(Block block, List<Expr> mean, Expr time) {
        return RandomFunction.of(block, at(time), states, bindings.withinBounds(start, mean), false);
    }

    private Bindings at(Expr time) {
        return bindings.with(List.of(clock), List.of(time));
    }

    /** A quaternion's error is about axes that turn with the mean, at ω, so it moves by -ω × δ even with no cause. */
    private Matrix frameRotation(List<Expr> rate) {
        List<Variable> owners = states.errorOwners();
        return Matrix.of(tape(), owners.size(), owners.size(), (i, j) -> {
            Variable owner = owners.get(i);
            if (i == j || owner.type().kind() != Type.Kind.QUATERNION || !owner.equals(owners.get(j))) {
                return tape().graph().zero();
            }
            int first = owners.indexOf(owner);
            Expr third = rate.get(3 * first + 3 - i - j);
            return Math.floorMod(j - i, 3) == 1 ? third.negated() : third;
        });
    }
}
