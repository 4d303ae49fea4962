package sigmaforge.workbench.smooth.gaussian;

import sigmaforge.codegen.algebra.Triangle;
import sigmaforge.codegen.algorithm.function.Manifold;
import sigmaforge.codegen.algorithm.smoothing.AffineTransition;
import sigmaforge.codegen.algorithm.smoothing.Gaussian;
import sigmaforge.codegen.offline.smoother.GeneratedSmoother;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.runtime.Estimator;
import sigmaforge.targets.host.compile.Compilation;

/** A smoother's compiled classes, and the offsets in the arrays that they share. */
record SmootherProgram(GeneratedSmoother generated, Compilation compilation) {
    Model model() {
        return generated.filter().model();
    }

    Estimator newFilter() {
        return compilation.newInstance(generated.filter().source(), Estimator.class);
    }

    Manifold states() {
        return new Manifold(model().stateVariables());
    }

    /** A Gaussian or a backward transition starts with its factor's triangle. Its origin comes here. */
    int meanStart() {
        return Triangle.index(states().errorSize(), 0);
    }

    /** The size of the factor and the origin, after which the offset comes. */
    int gaussianSize() {
        return meanStart() + states().size();
    }

    int gainStart() {
        return Gaussian.size(states());
    }

    int backwardTransitionSize() {
        return AffineTransition.size(states());
    }
}
