package sigmaforge.codegen.algorithm.moments;

import sigmaforge.codegen.algebra.Matrix;
import sigmaforge.codegen.algorithm.function.RandomFunction;
import sigmaforge.codegen.algorithm.rule.Profile;

/** The extended Kalman filter's method: the first-order Taylor series at the mean. */
public record Extended() implements Transform {
    @Override
    public Profile profile() {
        return Profile.withoutPoints(1);
    }

    @Override
    public Moments moments(RandomFunction function, Factor factor) {
        Matrix jacobian = function.jacobian(function.smoothOutputs()).named("jacobian");
        jacobian.stage("linearise", "Differentiate the model at the mean.");
        return Moments.affine(jacobian, function.errors().size(), function.noiseAtCentre());
    }
}
