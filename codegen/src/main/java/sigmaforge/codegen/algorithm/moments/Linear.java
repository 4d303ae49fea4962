package sigmaforge.codegen.algorithm.moments;

import java.util.List;
import sigmaforge.codegen.algorithm.function.RandomFunction;
import sigmaforge.codegen.algorithm.rule.Profile;
import sigmaforge.codegen.algorithm.rule.UnsuitableException;
import sigmaforge.codegen.passes.optimise.AffineSplit;
import sigmaforge.modeldsl.model.Variable;

/** The Kalman filter's method: exact moments, for a function that is linear. It refuses any other. */
public record Linear() implements Transform {
    @Override
    public Profile profile() {
        return Profile.withoutPoints(1);
    }

    @Override
    public Moments moments(RandomFunction function, Factor factor) {
        List<AffineSplit> parts = AffineSplit.of(function.outputs(), function.variables());
        for (int i = 0; i < parts.size(); i++) {
            if (!parts.get(i).isAffine()) {
                Variable output = function.manifold().errorOwners().get(i);
                throw refusal("the equation of '" + output.name() + "' is nonlinear");
            }
        }
        if (function.hasVaryingNoise()) {
            throw refusal("the gain of a noise depends on the state, which is nonlinear");
        }
        return new Extended().moments(function, factor);
    }

    private static UnsuitableException refusal(String cause) {
        return new UnsuitableException(
                "kf needs a linear model, but " + cause, "use ekf, or the default cqkf(order=2) + sqrt");
    }
}
